using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>A line of <c>autorep -d</c>, or a row of <c>eventvu</c>. Run and try are 0 where the source has none.</summary>
internal sealed record RecordedLine(string? Job, Instant At, EventKind Kind)
{
    public JobStatus? Status { get; init; }
    public long Run { get; init; }
    public int Try { get; init; }
    public int? ExitCode { get; init; }
    public string? Text { get; init; }

    /// <summary>Its source holds every event that operators sent.</summary>
    public bool IsFromEventLog { get; init; }

    /// <summary>AutoSys sends itself a STARTJOB for each start time, with this text.</summary>
    public bool IsScheduled => Text?.Contains("Scheduled based on Job Definition", StringComparison.OrdinalIgnoreCase) == true;
}

/// <summary>
/// A try in another scheduler's history. <see cref="Start"/> is the first sign that the scheduler had decided on it.
/// </summary>
internal sealed record RecordedTry(string Job, long Run, int Number, Instant Start)
{
    public Instant? RunningAt { get; init; }
    public Instant? End { get; init; }
    public JobStatus? Status { get; init; }
    public int? ExitCode { get; init; }
    public bool IsFromEventLog { get; init; }

    /// <summary>Its times have no seconds, as in a summary report of AutoSys 4.5.</summary>
    public bool IsCoarse { get; init; }
}

/// <summary>A job's row in a report of <c>autorep -J</c>.</summary>
internal sealed record JobRow(string Job, JobStatus Status, long Run, int Try)
{
    public Instant? LastStart { get; init; }
    public Instant? LastEnd { get; init; }
    public int? ExitCode { get; init; }
    public bool IsCoarse { get; init; }

    /// <summary>For ON_NOEXEC: the status that later releases show beside the mode.</summary>
    public JobStatus? StatusBesideMode { get; init; }

    public IReadOnlyList<RecordedLine> Lines { get; init; } = [];

    public IEnumerable<Instant> Times => Lines.Select(line => line.At).Concat(new[] { LastStart, LastEnd }.OfType<Instant>());
}

internal sealed record RecordedGlobal(string Name, string Value, Instant SetAt);

/// <summary>Another scheduler's history as the files give it. The reports in it may overlap.</summary>
internal sealed class Recording
{
    public List<RecordedLine> Lines { get; } = [];
    public List<RecordedTry> Tries { get; } = [];
    public List<RecordedGlobal> Globals { get; } = [];

    /// <summary>The rows of each report of <c>autorep -J</c>. One report's rows were all true at the same moment.</summary>
    public List<IReadOnlyList<JobRow>> Captures { get; } = [];

    public bool HasTables => Lines.Count + Tries.Count > 0;
}

/// <summary>An event to replay. One that <see cref="IsDeduced"/> stands for a status whose cause is not on record.</summary>
internal sealed record ReplayedEvent(Instant At, SentEvent Event, bool IsDeduced = false);
