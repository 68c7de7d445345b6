using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>Something that happened in AutoSys, at its time there.</summary>
internal abstract record ReportedChange(Instant At);

internal sealed record ReportedGlobal(Instant At, string Name, string? Value, bool Triggers) : ReportedChange(At);

internal sealed record ReportedStatus(Instant At, string Job, JobStatus Status) : ReportedChange(At)
{
    public long Run { get; init; }
    public int Try { get; init; }
    public int? ExitCode { get; init; }
    public bool NoExec { get; init; }

    /// <summary>False for a status that only says how things stand, such as one that a job had before the first look.</summary>
    public bool Triggers { get; init; } = true;

    /// <summary>The last run's times, for a status that is not that run's start or end.</summary>
    public (Instant? Start, Instant? End) LastRun { get; init; }

    /// <summary>The report has no time for it, so <see cref="ReportedChange.At"/> is a guess.</summary>
    public bool IsUndated { get; init; }
}

/// <summary>
/// What AutoSys's reports have shown of a job so far. Reports blank a job's times in some statuses and show them again later, so
/// the times here are the latest that were ever shown. It is stored as JSON: only add to it.
/// </summary>
internal sealed record SeenJob
{
    public JobStatus Status { get; init; } = JobStatus.Inactive;
    public bool NoExec { get; init; }
    public long Run { get; init; }
    public int Try { get; init; }
    public Instant? LastStart { get; init; }
    public Instant? LastEnd { get; init; }

    /// <summary>The run and try that began at <see cref="LastStart"/>. They tell two runs in one second apart.</summary>
    public long StartedRun { get; init; }

    public int StartedTry { get; init; }

    /// <summary>Whether a try may have ended in a status that the row no longer shows.</summary>
    public bool MayHideEnd(JobRow row)
    {
        var status = StatusOf(row);
        return !status.HasEnded() && !AutoSysJobs.IsActive(status) && row.Status != JobStatus.OnNoExec
            && ((row.LastEnd is not null && row.LastEnd != LastEnd) || (row.Run, row.Try) != (Run, Try)
                || Status.CountsAsRunning());
    }

    /// <summary>What this is after the row, and the changes that lead there, in order.</summary>
    public (SeenJob Seen, List<ReportedStatus> Changes) After(JobRow row, Instant now)
    {
        var (status, noExec) = (StatusOf(row), row.Status == JobStatus.OnNoExec);
        var begins = row.LastStart is not null && (status.HasEnded() || status.CountsAsRunning())
            && (row.LastStart != LastStart || IsRunAtSameTime(row, now));
        var hasNewStart = begins || (row.LastStart is not null && row.LastStart != LastStart);
        var ends = status.HasEnded()
            && (begins || (row.LastEnd is not null && row.LastEnd != LastEnd) || (status != Status && !Status.IsSetAside()));

        var changes = new List<ReportedStatus>();
        if (begins && Status.IsSetAside()) Add(JobStatus.Inactive, row.LastStart);
        if (begins) Add(JobStatus.Running, row.LastStart);
        if (ends)
            Add(status, begins || row.LastEnd != LastEnd ? row.LastEnd : null);
        else if (status != (begins ? JobStatus.Running : Status) || (!begins && noExec != NoExec))
            Add(status, null, triggers: !status.HasEnded() && status != Status);

        var seen = new SeenJob
        {
            Status = status,
            NoExec = noExec,
            Run = row.Run,
            Try = row.Try,
            LastStart = row.LastStart ?? LastStart,
            LastEnd = row.LastEnd ?? LastEnd,
            StartedRun = hasNewStart ? row.Run : StartedRun,
            StartedTry = hasNewStart ? row.Try : StartedTry,
        };
        return (seen, changes);

        void Add(JobStatus added, Instant? at, bool triggers = true) => changes.Add(new(at ?? now, row.Job, added)
        {
            Run = row.Run,
            Try = row.Try,
            ExitCode = added.HasEnded() ? row.ExitCode : null,
            NoExec = noExec,
            Triggers = triggers,
            IsUndated = at is null,
            LastRun = at is null ? (row.LastStart, row.LastEnd) : default,
        });
    }

    /// <summary>A report of release 4.5 has only minutes, so a short job can run twice with the same times.</summary>
    private bool IsRunAtSameTime(JobRow row, Instant now) => LastStart >= LastEnd && now - LastStart < Duration.FromMinutes(3)
        && (row.Run, row.Try) != (StartedRun, StartedTry);

    /// <summary>Where a report shows no-exec in place of the status, only a new end tells that the job was bypassed.</summary>
    private JobStatus StatusOf(JobRow row) =>
        row.Status != JobStatus.OnNoExec ? row.Status
        : row.StatusBesideMode ?? (row.LastEnd is not null && (row.LastEnd != LastEnd || Status == JobStatus.Success)
            ? JobStatus.Success
            : JobStatus.Inactive);
}
