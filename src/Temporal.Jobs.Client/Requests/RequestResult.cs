using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Client.Requests;

/// <summary>What became of a <see cref="ChangeRequest"/>.</summary>
internal sealed record RequestResult
{
    /// <summary>Why nothing was changed.</summary>
    public string? Error { get; init; }

    /// <summary>One for each statement, in order.</summary>
    public IReadOnlyList<StatementOutcome> Outcomes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What the policy refused. It is recorded in the audit trail even if everything else is rolled back.</summary>
    public IReadOnlyList<Refusal> Refusals { get; init; } = [];

    public int Count { get; init; }
}

/// <summary><see cref="UndefinedJobs"/> are the jobs that the statement's conditions name and that are not defined.</summary>
internal sealed record StatementOutcome(IReadOnlyList<Problem> Problems, IReadOnlyList<string> UndefinedJobs);

internal sealed record Refusal(string? Job, string Reason);

/// <summary>Rolls a request's transaction back, and passes its result to the caller.</summary>
internal sealed class RolledBackException(RequestResult answer) : Exception(answer.Error)
{
    public RequestResult Answer => answer;
}
