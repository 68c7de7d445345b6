using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Loading;

internal sealed record LoadOptions
{
    /// <summary>Who loads, as <c>user@host</c>: the owner of jobs that name none, and the author of overrides.</summary>
    public string? User { get; init; }

    /// <summary>Checks the sender's right to each statement, just before it is applied. Offline there is none.</summary>
    public Policy? Policy { get; init; }

    /// <summary>The files are loaded without an instance, as for <c>check</c>.</summary>
    public bool Offline { get; init; }

    /// <summary>The severity of a name that is not defined. Offline it is a warning, since an instance may define it.</summary>
    public Severity UndefinedSeverity => Offline ? Severity.Warning : Severity.Error;

    /// <summary>
    /// The initial status of new jobs. Members of a new box do not get it, since the box keeps them from running.
    /// </summary>
    public JobStatus? NewJobStatus { get; init; }

    /// <summary>The statements copy AutoSys's definitions: new jobs are on its side, and only these can change them.</summary>
    public bool IsCopy { get; init; }

    /// <summary>Whether to warn of conditions on jobs that are not defined once the whole input is applied.</summary>
    public bool VerifyReferences { get; init; } = true;
}
