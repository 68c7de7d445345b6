using NodaTime;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>Compares each recorded start and end with what the engine wants at that moment, and then applies it.</summary>
internal sealed class StartComparer(
    Processor processor, ReplayState state, DueStarts due, Differences differences, RecordedHistory history, Duration tolerance)
{
    private const int MaxReasons = 3;

    private readonly Dictionary<Job, RecordedTry> _running = [];

    public List<RecordedTry> ManualStarts { get; } = [];

    private JobIndex Jobs => processor.Estate.Jobs;

    public bool IsRunning(Job job, RecordedTry recorded) => ReferenceEquals(_running.GetValueOrDefault(job), recorded);

    public bool Expects(Job job) =>
        !_running.ContainsKey(job) && due[job] is { } start && (!due.MustWait(start) || due.Reprioritized.Contains(job))
        && (start.IsForced || due.RunningRival(job) is null);

    public static bool CountsAsManual(Job job, RecordedTry recorded) => !recorded.IsFromEventLog && !job.IsBusy
        && job.Definition is { BoxName: null, Condition: null, Dates: null or { SetsStartTimes: false } };

    public void Start(Job job, RecordedTry recorded)
    {
        var isAgreed = Expects(job) || ConsumeUpcomingStartTime(job);
        var jumpsQueue = due.Reprioritized.Remove(job) || due[job]?.IsForced == true;
        if (!isAgreed && due[job] is null && CountsAsManual(job, recorded)) ManualStarts.Add(recorded);
        else if (!isAgreed) AddUnexpectedStart(job, recorded);

        if (_running.TryGetValue(job, out var earlier))
        {
            if (earlier.End is not null) return;
            state.SetStatus(job, JobStatus.Inactive);
        }
        _running[job] = recorded;
        state.Start(job);

        if (isAgreed && !jumpsQueue && due.Overtaken(job) is { } other)
            Add(VerifyFindingKind.Early, job,
                $"{other.Name} was waiting for the same machine with a better priority, and goes first.");
        else if (isAgreed)
            differences.Agree(job.Name, processor.Now);
    }

    public void End(Job job, RecordedTry recorded)
    {
        if (!IsRunning(job, recorded)) return;
        _running.Remove(job);
        var status = recorded.Status!.Value;
        if (job.IsBox)
        {
            EndBox(job, recorded, status);
            return;
        }
        if (recorded.ExitCode is { } code && !OutcomeComparer.Fits(job, status, code))
        {
            var ours = status == JobStatus.Success ? JobStatus.Failure : JobStatus.Success;
            Add(VerifyFindingKind.Outcome, job,
                $"It ended in {status.AutoSysName()} with exit code {code}, which its definition makes {ours.AutoSysName()}.");
        }
        state.End(job, status, recorded.ExitCode);
    }

    private void EndBox(Job box, RecordedTry recorded, JobStatus status)
    {
        var ours = box.Status == JobStatus.Restart ? JobStatus.Failure : box.Status;
        if (ours == status)
        {
            for (var outer = box; outer is not null; outer = Jobs.BoxOf(outer))
                due.Renew(Jobs.DependantsOfJob(outer.Name, processor.Instance));
            return;
        }

        var members = Jobs.DescendantsOf(box);
        var wasStopped = status == JobStatus.Inactive
            || (status == JobStatus.Terminated && (!recorded.IsFromEventLog || box.Definition.TermRunTime is not null));
        if (!wasStopped && !ours.IsSetAside())
        {
            var rule = $"The box ended in {status.AutoSysName()}, but here it is {ours.AutoSysName()}.";
            if (box.IsBusy) rule += $" {Describe(Explainer.Explain(processor, box, maxDepth: 2), withHeadline: false)}";
            foreach (var start in members.Select(member => due[member]).OfType<DueStart>().ToList()) due.GiveUp(start);
            Add(VerifyFindingKind.Outcome, box, rule,
                isUnseen: members.Exists(member => !history.Coverage.Covers(member.Name, processor.Now)));
        }
        if (!ours.IsSetAside()) state.SetStatus(box, status);
    }

    /// <summary>The clock of the machine that recorded the start may be a little behind the scheduler's.</summary>
    private bool ConsumeUpcomingStartTime(Job job)
    {
        if (job.NextStart is not { } next || next - processor.Now > tolerance) return false;
        var reason = Explainer.Explain(processor, job, maxDepth: 1);
        if (reason is not { Kind: ReasonKind.Waiting, Causes: [{ Kind: ReasonKind.StartTime }] }) return false;

        var timers = job.State.Timers.Where(timer => timer.Kind != TimerKind.StartTime).ToList();
        if (processor.TimetableOf(job)?.NextStartAfter(next) is { } later) timers.Add(new(TimerKind.StartTime, later));
        Jobs.Set(job, job.State with { Timers = [.. timers.OrderBy(timer => (timer.Due, timer.Kind))] });
        return true;
    }

    private void AddUnexpectedStart(Job job, RecordedTry recorded)
    {
        if (due[job] is not null && !_running.ContainsKey(job))
        {
            var capacity = due.Capacity;
            Add(VerifyFindingKind.Early, job, due.RunningRival(job) is { } rival
                ? $"{rival.Name} was running, and the two name each other in notrunning()."
                : string.Join(' ', capacity.ResourceShortage(job).Concat(capacity.LoadShortage(job)).Select(lack => lack.Text)));
            return;
        }

        var reason = Explainer.Explain(processor, job, maxDepth: 1);
        var upstream = differences.Upstream(job).ToList();
        var unknown =
            upstream.Where(other => other.State.StatusAt is null && due[other] is null).Select(other => other.Name).ToList();
        var hint =
            unknown.Count == 0 ? "" : $" The history has no earlier status of {string.Join(", ", unknown.Take(MaxReasons))}.";
        var waitsForWork = reason.Causes.Any(cause => cause.Kind == ReasonKind.Condition) && upstream.Exists(other =>
            other != Jobs.BoxOf(job) && HasRunAhead(other));
        Add(
            waitsForWork ? VerifyFindingKind.Early : VerifyFindingKind.Extra,
            job,
            Describe(reason, withHeadline: reason.Kind != ReasonKind.Waiting) + hint,
            isUnseen: (recorded.Number > 1 && !history.Coverage.Covers(job.Name, recorded.Start - Duration.Epsilon))
                || upstream.Exists(other => !history.Coverage.Covers(other.Name, processor.Now)));
    }

    /// <summary>Whether the history has a run of the job that is under way or yet to come in this run of its box.</summary>
    private bool HasRunAhead(Job job) => _running.ContainsKey(job) || (BoxEndOf(job) is { } end
        && history.TriesOf(job.Name).Any(each => each.Start >= processor.Now && each.Start <= end));

    private Instant? BoxEndOf(Job job) =>
        Jobs.BoxOf(job) is { } box && _running.TryGetValue(box, out var run) ? run.End ?? Instant.MaxValue : null;

    private static string Describe(Reason reason, bool withHeadline)
    {
        var sentences = reason.Causes.Take(MaxReasons).SelectMany(cause => cause.All().Take(2)).Select(cause => cause.Text);
        return string.Join(' ', withHeadline ? sentences.Prepend(reason.Text) : sentences);
    }

    private void Add(VerifyFindingKind kind, Job job, string rule, bool isUnseen = false) =>
        differences.Add(new(kind, job.Name, rule) { Recorded = processor.Now }, differences.NextSequence(), isUnseen);
}
