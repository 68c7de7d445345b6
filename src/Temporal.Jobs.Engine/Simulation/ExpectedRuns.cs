using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>A run that a forecast expects. <see cref="End"/> is null if it was not seen to end, as a box may not.</summary>
internal sealed record ExpectedRun(Job Job, Instant Start, string? Machine)
{
    public Instant? End { get; set; }

    public JobStatus Status { get; set; } = JobStatus.Running;

    /// <summary>It had started before the forecast was made.</summary>
    public bool IsUnderWay { get; init; }
}

/// <summary>Turns a simulated history into runs, in order of start, and holds each back only until its end is known.</summary>
internal sealed class ExpectedRuns(Func<string, Job?> wanted, Instant from, Instant to)
{
    /// <summary>How long after the period a run's end is still waited for.</summary>
    public static readonly Duration Overrun = Duration.FromDays(1);

    /// <summary>A box that never ends must not keep all later runs of a long period in memory.</summary>
    private static readonly Duration LongestWait = Duration.FromDays(8);

    private readonly Queue<ExpectedRun> _started = new();
    private readonly Dictionary<Job, ExpectedRun> _open = [];

    public void Add(ExpectedRun run)
    {
        if (_open.TryAdd(run.Job, run)) _started.Enqueue(run);
    }

    /// <summary>The runs that start in the period, or are still going when it begins.</summary>
    public IEnumerable<ExpectedRun> In(IEnumerable<LedgerEvent> history)
    {
        foreach (var line in history)
        {
            if (line.At > to && _open.Count == 0) break;
            if (line is { IsStatusChange: true, Status: { } status, Job: { } name } && wanted(name) is { } job)
            {
                if (status == JobStatus.Running && line.At <= to) Add(new(job, line.At, job.IsBox ? null : line.Machine));
                else if (Ends(status) && _open.Remove(job, out var ended)) (ended.End, ended.Status) = (line.At, status);
            }
            while (_started.TryPeek(out var first)
                && (first.End is not null || line.At - Instant.Max(first.Start, from) > LongestWait))
            {
                if (Overlaps(_started.Dequeue())) yield return first;
            }
        }
        foreach (var run in _started.Where(Overlaps)) yield return run;
    }

    private static bool Ends(JobStatus status) => status.HasEnded() || status is JobStatus.Inactive or JobStatus.Restart;

    private bool Overlaps(ExpectedRun run) => run.Start >= from || !(run.End <= from) || (run.IsUnderWay && run.End == from);
}
