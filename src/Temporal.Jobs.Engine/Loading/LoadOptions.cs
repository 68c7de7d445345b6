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

/// <summary>What became of one statement. The reader's own problems with it are not repeated.</summary>
internal sealed class StatementResult(JilStatement statement)
{
    private List<Problem>? _problems;

    public JilStatement Statement => statement;

    public IReadOnlyList<Problem> Problems => _problems ?? [];

    public bool IsRefused => statement.IsRefused || Problems.Any(problem => problem.Severity == Severity.Error);

    public void Add(IEnumerable<Problem> problems)
    {
        foreach (var problem in problems) (_problems ??= []).Add(problem);
    }

    /// <summary>The problem is placed at <paramref name="attribute"/> if the statement has it.</summary>
    public void Add(Severity severity, string code, string message, string? attribute = null) =>
        Add([new(severity, attribute is null ? statement.Position : statement.PositionOf(attribute), code, message)]);

    public void Refuse(string code, string message, string? attribute = null) => Add(Severity.Error, code, message, attribute);

    public void Warn(string code, string message, string? attribute = null) => Add(Severity.Warning, code, message, attribute);
}
