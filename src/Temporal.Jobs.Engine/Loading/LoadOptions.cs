using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Loading;

internal sealed record LoadOptions
{
    /// <summary>Who loads, as <c>user@host</c>: the owner of jobs that name none, and the author of overrides.</summary>
    public string? User { get; init; }

    /// <summary>Judges each statement in its turn. Offline there is none.</summary>
    public Policy? Policy { get; init; }

    /// <summary>The files stand alone, as for <c>check</c>.</summary>
    public bool Offline { get; init; }

    /// <summary>Offline, what the files merely lack is a warning, since an instance may have it.</summary>
    public Severity Lacking => Offline ? Severity.Warning : Severity.Error;

    /// <summary>The status of new jobs, except members of a new box, which that box keeps from running.</summary>
    public JobStatus? NewJobStatus { get; init; }

    /// <summary>Whether to warn of conditions on jobs that are not defined once the whole input is applied.</summary>
    public bool VerifyReferences { get; init; } = true;
}
