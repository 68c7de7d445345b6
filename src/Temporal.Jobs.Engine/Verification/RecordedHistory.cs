using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>A <see cref="Recording"/> without its overlaps: each try and each event once, in order of time.</summary>
internal sealed class RecordedHistory
{
    /// <summary>
    /// An operator's CHANGE_STATUS can be recorded twice within this time: as it was sent, and as it took effect.
    /// </summary>
    private static readonly Duration DuplicateWindow = Duration.FromSeconds(5);

    private readonly ILookup<string, RecordedTry> _byJob;

    /// <summary>Leaves out what had happened when the <paramref name="initial"/> reports were made.</summary>
    public RecordedHistory(Recording recording, Recording? initial = null)
    {
        var known = initial?.Captures.SelectMany(capture => capture).ToLookup(row => row.Job);
        var knownUntil = known?.SelectMany(rows => rows).SelectMany(row => row.Times).Max(time => (Instant?)time);
        var rows = recording.Captures.SelectMany(capture => capture).ToList();
        var lines = recording.Lines.Concat(rows.SelectMany(row => row.Lines)).DistinctBy(IdentityOf).ToList();
        var loose = new List<RecordedLine>();
        var folded = TryAssembly.Fold(lines.Where(line => line.Kind == EventKind.ChangeStatus), loose);
        Tries = TryAssembly.Merge(folded.Concat(recording.Tries).Concat(rows.SelectMany(TryOf)))
            .FindAll(each => !(each.Start < knownUntil) && known?[each.Job].Any(row => Shows(row, each)) != true);
        _byJob = Tries.ToLookup(each => each.Job);

        var kept = WithoutDuplicates(loose).ToHashSet();
        List<ReplayedEvent> events =
        [
            .. lines.Where(line => line.Kind != EventKind.ChangeStatus || kept.Contains(line)).SelectMany(EventOf),
            .. recording.Globals.Distinct().Select(global => new ReplayedEvent(
                global.SetAt, new(EventKind.SetGlobal) { Global = global.Name, Value = global.Value }, IsDeduced: true)),
            .. rows.SelectMany(HoldOf),
        ];
        events.RemoveAll(each => each.At <= knownUntil && each.At > Instant.MinValue);
        Events = [.. events.Concat(HoldsBeforeReleases(events)).OrderBy(each => each.At)];
        Coverage = new(recording);
    }

    public IReadOnlyList<RecordedTry> Tries { get; }

    /// <summary>An event that stands for a state from before the history began is at <see cref="Instant.MinValue"/>.</summary>
    public IReadOnlyList<ReplayedEvent> Events { get; }

    public Coverage Coverage { get; }

    public IEnumerable<RecordedTry> TriesOf(string job) => _byJob[job];

    /// <summary>Gives each job its recorded durations in order; the last repeats.</summary>
    public Func<string, Duration?> NewDurations()
    {
        var left = Tries.Where(each => each.End is not null).GroupBy(each => each.Job)
            .ToDictionary(tries => tries.Key, tries => new Queue<RecordedTry>(tries));
        return job =>
        {
            if (!left.TryGetValue(job, out var tries)) return null;
            var next = tries.Count > 1 ? tries.Dequeue() : tries.Peek();
            return Duration.Max(Duration.Zero, next.End!.Value - (next.RunningAt ?? next.Start));
        };
    }

    private static bool Shows(JobRow row, RecordedTry recorded) =>
        recorded.Run > 0 ? row.Run == recorded.Run && row.Try >= recorded.Number : row.LastStart >= recorded.Start;

    /// <summary>
    /// A key for finding duplicates. It ignores an operator's event's run, since a report lists it under the latest run.
    /// </summary>
    private static RecordedLine IdentityOf(RecordedLine line) => line.Kind == EventKind.ChangeStatus
        ? line with { ExitCode = null, Text = null, IsFromEventLog = false }
        : line with { Run = 0, Try = 0, IsFromEventLog = false, Text = line.Kind == EventKind.SetGlobal ? line.Text : null };

    private static IEnumerable<RecordedTry> TryOf(JobRow row)
    {
        if (row.LastStart is not { } start || row.Status == JobStatus.OnNoExec) yield break;
        var end = row.LastEnd >= start && row.Status != JobStatus.Running ? row.LastEnd : null;
        var status = row.Status.HasEnded() ? row.Status : row.ExitCode is null or 0 ? JobStatus.Success : JobStatus.Failure;
        if (row.Lines.Any(line => line.Kind == EventKind.ChangeStatus)) yield break;
        yield return new(row.Job, row.Run, row.Try, start)
        {
            RunningAt = start,
            End = end,
            Status = end is null ? null : status,
            ExitCode = end is null ? null : row.ExitCode,
            IsCoarse = row.IsCoarse,
        };
    }

    private static IEnumerable<RecordedLine> WithoutDuplicates(List<RecordedLine> loose) => loose
        .GroupBy(line => line.Job)
        .Select(lines => lines.OrderBy(line => line.At).ToList())
        .SelectMany(lines => lines.Where((line, at) =>
            at == 0 || !line.Status!.Value.HasEnded() || line.Status != lines[at - 1].Status
                || line.At - lines[at - 1].At > DuplicateWindow));

    private static IEnumerable<ReplayedEvent> EventOf(RecordedLine line)
    {
        var sent = new SentEvent(line.Kind) { Job = line.Job, Status = line.Status };
        return line.Kind switch
        {
            EventKind.ChangeStatus when line.Status is JobStatus.Activated or JobStatus.Restart or JobStatus.OnNoExec => [],
            EventKind.ChangeStatus => [new(line.At, sent, IsDeduced: true)],
            EventKind.SetGlobal when line.Text?.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value] =>
                [new(line.At, new(EventKind.SetGlobal) { Global = name, Value = value })],

            // The starts that AutoSys makes by itself are what is being verified.
            EventKind.StartJob when line.IsScheduled => [],
            EventKind.Alarm or EventKind.Comment or EventKind.StopDemon or EventKind.SendSignal => [],
            EventKind.Alert or EventKind.Bypass or EventKind.ReplyResponse or EventKind.SuspendJob or EventKind.ResumeJob => [],
            EventKind.RestartJob when line.Job is not null => [new(line.At, sent with { Kind = EventKind.ForceStartJob })],
            _ => line.Job is null ? [] : [new(line.At, sent)],
        };
    }

    /// <summary>A report shows that a job is held, but not always since when, so the earliest possible time is assumed.</summary>
    private static IEnumerable<ReplayedEvent> HoldOf(JobRow row) =>
        row.Status == JobStatus.OnNoExec ? [Deduced(row.Job, row.Status, Instant.MinValue)]
        : row.Status.IsSetAside() ? [Deduced(row.Job, row.Status, row.Times.DefaultIfEmpty(Instant.MinValue).Max())]
        : [];

    private static ReplayedEvent Deduced(string job, JobStatus status, Instant at) =>
        new(at, new(EventKind.ChangeStatus) { Job = job, Status = status }, IsDeduced: true);

    /// <summary>
    /// If the history shows a job's release but no hold before it, the job is assumed held since the end of its last run.
    /// </summary>
    private IEnumerable<ReplayedEvent> HoldsBeforeReleases(List<ReplayedEvent> events) => events
        .Where(each => each.Event.Kind is EventKind.OnHold or EventKind.OffHold or EventKind.OnIce or EventKind.OffIce
            || each.Event.Status?.IsSetAside() == true)
        .GroupBy(each => each.Event.Job!, (_, ofJob) => ofJob.MinBy(each => each.At)!)
        .Where(first => first.Event.Kind is EventKind.OffHold or EventKind.OffIce)
        .Select(release => Deduced(
            release.Event.Job!,
            release.Event.Kind == EventKind.OffHold ? JobStatus.OnHold : JobStatus.OnIce,
            TriesOf(release.Event.Job!).Where(each => each.End < release.At).Max(each => each.End) ?? Instant.MinValue));
}
