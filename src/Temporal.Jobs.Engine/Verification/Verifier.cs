using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>Replays a history through the engine, and finds where the two differ.</summary>
internal sealed class Verifier
{
    private readonly Processor _processor;
    private readonly Differences _differences;
    private readonly DueStarts _due;
    private readonly ReplayState _state;
    private readonly StartComparer _comparer;
    private readonly EventReplay _events;

    private Verifier(Processor processor, RecordedHistory history, Duration tolerance)
    {
        _processor = processor;
        _differences = new(Jobs);
        _due = new(processor, _differences, history.Coverage, tolerance);
        _state = new(processor, _due, _differences);
        _events = new(processor, _state, _due);
        _comparer = new(processor, _state, _due, _differences, history, tolerance);
    }

    private JobIndex Jobs => _processor.Estate.Jobs;

    /// <summary>The time at which to load the jobs for <see cref="Verify"/>. The history must have a try.</summary>
    public static Instant LoadTime(RecordedHistory history, VerifyOptions options) =>
        Instant.Min(options.From ?? Instant.MaxValue, Span(history).First - ToleranceFor(history, options));

    public static VerifyResult Verify(Processor processor, RecordedHistory history, VerifyOptions options)
    {
        var (first, last) = Span(history);
        var (from, to) = (options.From ?? processor.Now, options.To ?? last);
        var verifier = new Verifier(processor, history, ToleranceFor(history, options));
        verifier.Prepare(first);
        verifier.Replay(history, Instant.Max(last, to));
        var manualStarts = verifier._comparer.ManualStarts.Where(each => each.Start >= from && each.Start <= to);
        return verifier._differences.Between(from, options.To ?? Instant.MaxValue) with
        {
            From = options.From ?? first,
            To = to,
            ManualStarts = [.. manualStarts.Select(each => each.Job)],
            EventsReplayed = verifier._events.Count,
        };
    }

    private static Duration ToleranceFor(RecordedHistory history, VerifyOptions options) =>
        options.Tolerance + Duration.FromMinutes(history.Tries.Any(each => each.IsCoarse) ? 1 : 0);

    private static (Instant First, Instant Last) Span(RecordedHistory history)
    {
        var times = history.Tries.SelectMany(each => new[] { each.Start, each.End ?? each.Start })
            .Concat(history.Events.Where(each => !each.IsDeduced).Select(each => each.At)).ToList();
        return (times.Min(), times.Max());
    }

    private void Prepare(Instant first)
    {
        foreach (var job in Jobs.All())
        {
            // When such a job starts can be verified, though it cannot run here.
            if (job.Saved.Type == JobType.Unsupported) Jobs.Redefine(job, job.Saved with { Type = JobType.Command }, job.State);

            // An export of jobs has neither their types nor their input, and the history says how each try ended.
            if (job.Saved.UserType is not null || BlobReference.In(job.Saved.StdIn) is not null)
                Jobs.Redefine(job, job.Saved with { UserType = null, StdIn = null }, job.State);

            // A start time shortly before the history may still be waiting for the job's box or condition.
            if (job.Definition is { BoxName: null, Condition: null } || job.NextStart is not { } next || next <= first) continue;
            var since = Instant.Max(first - (next - first), job.State.LastStart ?? Instant.MinValue);
            if (!(_processor.TimetableOf(job)?.NextStartAfter(since) < _processor.Now)) continue;
            Jobs.Set(job, job.State with { StartPending = true });
            _state.PerhapsPending.Add(job);
        }
    }

    private void Replay(RecordedHistory history, Instant until)
    {
        var defined = history.Tries.ToLookup(each => Jobs[each.Job] is not null);
        foreach (var undefined in defined[false])
        {
            var finding = new VerifyFinding(VerifyFindingKind.Extra, undefined.Job, "The JIL does not define it.")
            {
                Recorded = undefined.Start,
            };
            _differences.Add(finding, _differences.NextSequence());
        }

        var items = defined[true].SelectMany(ItemsOf)
            .Concat(history.Events.Select(each => new ReplayItem(each.At, null, each, null)));
        foreach (var together in items.Where(item => item.At <= until).GroupBy(item => item.At).OrderBy(group => group.Key))
        {
            _state.AdvanceTo(together.Key);
            Take([.. together.GroupBy(item => item.Job?.Name, (_, queue) => new Queue<ReplayItem>(queue))]);
        }
        _state.AdvanceTo(until);
        foreach (var start in _due.OverdueAt(Instant.MaxValue)) _due.GiveUp(start);
    }

    private IEnumerable<ReplayItem> ItemsOf(RecordedTry recorded)
    {
        yield return new(recorded.Start, Jobs[recorded.Job], null, recorded);
        if (recorded.End is { } end)
            yield return new(Instant.Max(end, recorded.Start), Jobs[recorded.Job], null, recorded, IsEnd: true);
    }

    /// <summary>
    /// Replays the items of one instant. Each job's items keep their order, and so do the events. Otherwise a history's whole
    /// seconds give no order, so what the engine most expects goes first.
    /// </summary>
    private void Take(List<Queue<ReplayItem>> queues)
    {
        while (queues.Count > 0)
        {
            var ending = queues.Select(queue => queue.Peek()).Where(item => item.IsEnd).Select(item => item.Job!).ToHashSet();
            var best = queues.Min(queue => Rank(queue.Peek(), ending));
            var chosen = queues.FindAll(queue => Rank(queue.Peek(), ending) == best);
            foreach (var queue in best <= ReplayRank.DependantEndsToo ? chosen : chosen[..1])
            {
                if (Rank(queue.Peek(), ending) <= best) Take(queue.Dequeue());
            }
            queues.RemoveAll(queue => queue.Count == 0);
        }
    }

    private ReplayRank Rank(ReplayItem item, HashSet<Job> ending) => item switch
    {
        { Job: null } => ReplayRank.Event,
        { IsEnd: true, Job: { IsBox: true } box } =>
            box.Status == JobStatus.Running ? ReplayRank.BoxStillRuns : ReplayRank.Ready,
        { IsEnd: true, Job: var job } =>
            Jobs.DependantsOfJob(job.Name, _processor.Instance).Any(other => !other.IsBox && ending.Contains(other))
            ? ReplayRank.DependantEndsToo
            : ReplayRank.Ready,
        { Job: var job } when _comparer.Expects(job) => ReplayRank.Ready,
        { Job: var job } when StartComparer.CountsAsManual(job, item.Try!) => ReplayRank.Manual,
        { Job: var job } => _differences.Upstream(job).Any(other => _due[other] is not null || other.IsBusy && !other.IsBox)
            ? ReplayRank.CauseIsPending
            : ReplayRank.Unexpected,
    };

    private void Take(ReplayItem item)
    {
        if (item.Event is { } recorded) _events.Take(recorded);
        else if (!Jobs.Contains(item.Job!)) return;
        else if (item.IsEnd) _comparer.End(item.Job!, item.Try!);
        else if (item.Job!.IsBox || !_processor.IsBypassed(item.Job)) _comparer.Start(item.Job, item.Try!);
    }

    /// <summary>The order in which the items of one instant are replayed.</summary>
    private enum ReplayRank { Ready, DependantEndsToo, Event, Manual, CauseIsPending, Unexpected, BoxStillRuns }

    /// <summary>An event, or the start or the end of a try.</summary>
    private sealed record ReplayItem(Instant At, Job? Job, ReplayedEvent? Event, RecordedTry? Try, bool IsEnd = false);
}
