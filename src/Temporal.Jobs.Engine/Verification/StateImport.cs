using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>A job that was kept from running here, as <paramref name="Was"/>, and that the import lets run.</summary>
internal sealed record EndedHold(JobDefinition Job, JobStatus Was, Instant? NextStart);

/// <summary>A global that was set here, to another value, later than the report's value was.</summary>
internal sealed record NewerGlobal(RecordedGlobal Recorded, GlobalValue Here);

/// <summary>Gives jobs and globals the state that another scheduler's reports show. Nothing is triggered.</summary>
internal sealed class StateImport
{
    private readonly Processor _processor;
    private readonly long _highestRun;
    private readonly Dictionary<Job, Instant?> _nextStarts = [];

    /// <summary>
    /// Plans the import; <see cref="Apply"/> makes it. Of several reports on a job, the one with the latest run counts, and of
    /// equal ones the last.
    /// </summary>
    public StateImport(Processor processor, Recording recording, ImportSelection? selection = null, bool keepsNewer = false)
    {
        _processor = processor;
        var rows = recording.Captures.SelectMany(capture => capture)
            .GroupBy(row => row.Job, (_, ofJob) => ofJob.OrderBy(row => (row.Run, row.Try, row.LastEnd)).Last()).ToList();
        _highestRun = rows.Select(row => row.Run).DefaultIfEmpty().Max();
        foreach (var row in rows.Where(row => selection?.Includes(row.Job) != false))
        {
            if (processor.Estate.Jobs[row.Job] is not { } job) Undefined.Add(row.Job);
            else if (AutoSysJobs.WhyNotHere(job.Name, job.State.Side, "leave it") is { } elsewhere) Objections.Add(elsewhere);
            else if (!IsAtRest(row.Status)) Unfinished.Add(row);
            else if (ObjectionTo(job, row) is { } objection) Objections.Add(objection);
            else Plan(job, row);
        }
        NotCaptured = [.. (selection?.Jobs ?? []).Select(job => job.Name).Except(rows.Select(row => row.Job))];
        foreach (var global in recording.Globals.GroupBy(each => each.Name, (_, all) => all.OrderBy(each => each.SetAt).Last()))
        {
            if (selection?.IncludesGlobal(global.Name) == false) OtherJobsGlobals.Add(global.Name);
            else Plan(global, keepsNewer);
        }
        foreach (var global in Globals)
        {
            var sent = new SentEvent(EventKind.SetGlobal) { Global = global.Name, Value = global.Value };
            if (sent.ValidationError() is { } error) Objections.Add($"the global {global.Name}: {error}");
        }
    }

    public List<JobRow> Jobs { get; } = [];
    public List<RecordedGlobal> Globals { get; } = [];
    public List<EndedHold> EndedHolds { get; } = [];
    public List<NewerGlobal> NewerGlobals { get; } = [];

    /// <summary>Globals that are left out, because only jobs outside the selection name them.</summary>
    public List<string> OtherJobsGlobals { get; } = [];

    /// <summary>Selected jobs that no report shows.</summary>
    public List<string> NotCaptured { get; }

    /// <summary>Jobs that are in the middle of a run under the other scheduler, which cannot be carried over.</summary>
    public List<JobRow> Unfinished { get; } = [];
    public List<string> Undefined { get; } = [];

    /// <summary>Why the import would do harm here.</summary>
    public List<string> Objections { get; } = [];

    public void Apply(bool leavesComments = true)
    {
        var estate = _processor.Estate;
        estate.LastRun = Math.Max(estate.LastRun, _highestRun);

        // A look-back of 0 compares sequence numbers, so these are given out in the order of the ends.
        foreach (var row in Jobs.OrderBy(row => (row.LastEnd, row.LastStart)))
        {
            var job = estate.Jobs[row.Job]!;
            var isNoExec = row.Status == JobStatus.OnNoExec;
            estate.Jobs.Set(job, job.State with
            {
                Status = !isNoExec ? row.Status
                    : row.LastEnd is null || row.StatusBesideMode == JobStatus.Inactive ? JobStatus.Inactive
                    : JobStatus.Success,
                NoExec = isNoExec,
                StatusAt = row.LastEnd ?? _processor.Now,
                LastStart = row.LastStart,
                LastEnd = row.LastEnd,
                EndTurn = row.LastEnd is null ? 0 : ++estate.LastSequence,
                Run = row.Run,
                Try = row.Try,
                ExitCode = row.ExitCode,
                BoxRunOutcome = null,

                // The start times that passed while the job was held here were served by the other scheduler.
                StartPending = false,
                Timers = _nextStarts[job] is { } next ? [new(TimerKind.StartTime, next)] : [],
            });
            if (leavesComments) Comment($"Its status {row.Status.AutoSysName()} was imported.", job);
        }
        foreach (var global in Globals)
        {
            estate.Globals[global.Name] = new(global.Value, global.SetAt);
            if (leavesComments) Comment($"The global {global.Name} was imported.", null);
        }
    }

    public static bool KeepsFromRunning(JobStatus status) => status.IsSetAside() || status == JobStatus.OnNoExec;

    private static bool IsAtRest(JobStatus status) =>
        status.HasEnded() || status.IsSetAside() || status is JobStatus.Inactive or JobStatus.OnNoExec;

    private void Plan(Job job, JobRow row)
    {
        Jobs.Add(row);

        // While no scheduler runs, a start time that passes on hold stays due, and would make a run once the hold has ended.
        _nextStarts[job] = job.NextStart < _processor.Now && IsKeptFromRunning(job)
            ? _processor.TimetableOf(job)?.NextStartAfter(_processor.Now)
            : job.NextStart;
        if (KeepsFromRunning(job.ShownStatus) && !KeepsFromRunning(row.Status))
            EndedHolds.Add(new(job.Saved, job.ShownStatus, _nextStarts[job]));
    }

    private void Plan(RecordedGlobal global, bool keepsNewer)
    {
        if (_processor.Estate.Globals[global.Name] is { } here && here.SetAt > global.SetAt && here.Value != global.Value)
        {
            NewerGlobals.Add(new(global, here));
            if (keepsNewer) return;
        }
        Globals.Add(global);
    }

    private bool IsKeptFromRunning(Job job) =>
        KeepsFromRunning(job.ShownStatus) || (_processor.Estate.Jobs.BoxOf(job) is { } box && IsKeptFromRunning(box));

    private string? ObjectionTo(Job job, JobRow row)
    {
        if (job.IsBusy || job.Status == JobStatus.Activated || _processor.Estate.Jobs.BoxOf(job)?.IsBusy == true)
            return $"{job.Name} is in a run here; wait for it to end";
        return job.State.LastStart is { } here && here - (row.LastStart ?? Instant.MinValue) >= Duration.FromMinutes(1)
            ? $"{job.Name} ran here at {here.ToText(_processor.Zone)}, later than the report shows; "
                + "take it out of the report, or select the others with -J, -I or -B"
            : null;
    }

    private void Comment(string text, Job? job) => _processor.Estate.Events.Add(new(EventKind.Comment, _processor.Now)
    {
        JobId = job?.Id,
        Job = job?.Name,
        Run = job?.State.Run ?? 0,
        Try = job?.State.Try ?? 0,
        Text = text,
    });
}
