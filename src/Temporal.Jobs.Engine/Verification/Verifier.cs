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
    private readonly ReplayState _mirror;
    private readonly StartComparer _judge;
    private readonly EventReplay _events;

    private Verifier(Processor processor, RecordedHistory history, Duration tolerance)
    {
        _processor = processor;
        _differences = new(Jobs);
        _due = new(processor, _differences, history.Coverage, tolerance);
        _mirror = new(processor, _due, _differences);
        _events = new(processor, _mirror, _due);
        _judge = new(processor, _mirror, _due, _differences, history, tolerance);
    }

    private JobIndex Jobs => _processor.Estate.Jobs;

    /// <summary>When the jobs must be loaded for <see cref="Verify"/>. The history must have a try.</summary>
    public static Instant LoadTime(RecordedHistory history, VerifyOptions options) =>
        Instant.Min(options.From ?? Instant.MaxValue, Span(history).First - ToleranceFor(history, options));

    public static VerifyResult Verify(Processor processor, RecordedHistory history, VerifyOptions options)
    {
        var (first, last) = Span(history);
        var (from, to) = (options.From ?? processor.Now, options.To ?? last);
        var verifier = new Verifier(processor, history, ToleranceFor(history, options));
        verifier.Prepare(first);
        verifier.Replay(history, Instant.Max(last, to));
        return verifier._differences.Between(from, options.To ?? Instant.MaxValue) with
        {
            From = options.From ?? first,
            To = to,
            ManualStarts =
                [.. verifier._judge.ManualStarts.Where(each => each.Start >= from && each.Start <= to).Select(each => each.Job)],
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

            // A start time shortly before the history may still be waiting for the job's box or condition.
            if (job.Definition is { BoxName: null, Condition: null } || job.NextStart is not { } next || next <= first) continue;
            var since = Instant.Max(first - (next - first), job.State.LastStart ?? Instant.MinValue);
            if (!(_processor.TimetableOf(job)?.NextStartAfter(since) < _processor.Now)) continue;
            Jobs.Set(job, job.State with { StartPending = true });
            _mirror.PerhapsPending.Add(job);
        }
    }

    private void Replay(RecordedHistory history, Instant until)
    {
        var defined = history.Tries.ToLookup(each => Jobs[each.Job] is not null);
        foreach (var stranger in defined[false])
        {
            var finding =
                new VerifyFinding(VerifyFindingKind.Extra, stranger.Job, "The JIL does not define it.") { Recorded = stranger.Start };
            _differences.Add(finding, _differences.NextTurn());
        }

        var steps = defined[true].SelectMany(StepsOf).Concat(history.Events.Select(each => new ReplayStep(each.At, null, each, null)));
        foreach (var together in steps.Where(step => step.At <= until).GroupBy(step => step.At).OrderBy(group => group.Key))
        {
            _mirror.AdvanceTo(together.Key);
            Take([.. together.GroupBy(step => step.Job?.Name, (_, line) => new Queue<ReplayStep>(line))]);
        }
        _mirror.AdvanceTo(until);
        foreach (var start in _due.OverdueAt(Instant.MaxValue)) _due.GiveUp(start);
    }

    private IEnumerable<ReplayStep> StepsOf(RecordedTry recorded)
    {
        yield return new(recorded.Start, Jobs[recorded.Job], null, recorded);
        if (recorded.End is { } end)
            yield return new(Instant.Max(end, recorded.Start), Jobs[recorded.Job], null, recorded, IsEnd: true);
    }

    /// <summary>
    /// Takes the steps of one instant. Each job's keep their order, and so do the events; for the rest a history's whole seconds
    /// give no order, so the one that the engine finds most natural goes first.
    /// </summary>
    private void Take(List<Queue<ReplayStep>> lines)
    {
        while (lines.Count > 0)
        {
            var ending = lines.Select(line => line.Peek()).Where(step => step.IsEnd).Select(step => step.Job!).ToHashSet();
            var best = lines.Min(line => Rank(line.Peek(), ending));
            var chosen = lines.FindAll(line => Rank(line.Peek(), ending) == best);
            foreach (var line in best <= Naturalness.Awaited ? chosen : chosen[..1])
            {
                if (Rank(line.Peek(), ending) <= best) Take(line.Dequeue());
            }
            lines.RemoveAll(line => line.Count == 0);
        }
    }

    private Naturalness Rank(ReplayStep step, HashSet<Job> ending) => step switch
    {
        { Job: null } => Naturalness.Event,
        { IsEnd: true, Job: { IsBox: true } box } =>
            box.Status == JobStatus.Running ? Naturalness.BoxStillRuns : Naturalness.Ready,
        { IsEnd: true, Job: var job } =>
            Jobs.DependantsOfJob(job.Name, _processor.Instance).Any(other => !other.IsBox && ending.Contains(other))
            ? Naturalness.Awaited
            : Naturalness.Ready,
        { Job: var job } when _judge.Expects(job) => Naturalness.Ready,
        { Job: var job } when StartComparer.CountsAsManual(job, step.Try!) => Naturalness.Manual,
        { Job: var job } => _differences.Upstream(job).Any(other => _due[other] is not null || other.IsBusy && !other.IsBox)
            ? Naturalness.NextToCause
            : Naturalness.Unexpected,
    };

    private void Take(ReplayStep step)
    {
        if (step.Event is { } recorded) _events.Take(recorded);
        else if (!Jobs.Contains(step.Job!)) return;
        else if (step.IsEnd) _judge.End(step.Job!, step.Try!);
        else if (step.Job!.IsBox || !_processor.IsBypassed(step.Job)) _judge.Start(step.Job, step.Try!);
    }

    private enum Naturalness { Ready, Awaited, Event, Manual, NextToCause, Unexpected, BoxStillRuns }

    private sealed record ReplayStep(Instant At, Job? Job, ReplayedEvent? Event, RecordedTry? Try, bool IsEnd = false);
}
