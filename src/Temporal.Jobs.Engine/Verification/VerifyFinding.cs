using NodaTime;

namespace Temporal.Jobs.Engine.Verification;

internal enum VerifyFindingKind
{
    /// <summary>The engine would start the job, and the history has no such start.</summary>
    Missing,

    /// <summary>The history has a start that the engine would not make.</summary>
    Extra,
    Late,

    /// <summary>In the history the job starts before something that it has to wait for.</summary>
    Early,

    /// <summary>The engine would end the job otherwise, which changes what starts next.</summary>
    Outcome,
}

/// <summary>One difference between the engine and a history. <see cref="Rule"/> says why the engine decides as it does.</summary>
internal sealed record VerifyFinding(VerifyFindingKind Kind, string Job, string Rule)
{
    public Instant? Expected { get; init; }
    public Instant? Recorded { get; init; }

    /// <summary>The differences that this one caused.</summary>
    public IReadOnlyList<VerifyFinding> Consequences { get; init; } = [];

    public Instant At => Instant.Min(Expected ?? Instant.MaxValue, Recorded ?? Instant.MaxValue);
}

internal sealed record VerifyOptions
{
    /// <summary>How long one start may lag behind its recorded cause.</summary>
    public Duration Tolerance { get; init; } = Duration.FromSeconds(30);

    /// <summary>What lies outside these times is replayed but not compared.</summary>
    public Instant? From { get; init; }
    public Instant? To { get; init; }
}

/// <summary>The result of a verification. <see cref="Findings"/> are the root causes, in order of time.</summary>
internal sealed record VerifyResult(Instant From, Instant To, IReadOnlyList<VerifyFinding> Findings)
{
    /// <summary>Recorded starts that the engine makes too.</summary>
    public int Agreed { get; init; }

    /// <summary>
    /// The job's name for each start that only an operator could have made, in a history without operators' events.
    /// </summary>
    public IReadOnlyList<string> ManualStarts { get; init; } = [];

    /// <summary>
    /// The job's name for each start that could not be compared, because the history has lost the runs in question.
    /// </summary>
    public IReadOnlyList<string> NotJudged { get; init; } = [];
    public int EventsReplayed { get; init; }

    public bool Agrees => Findings.Count == 0 && Agreed > 0;
}
