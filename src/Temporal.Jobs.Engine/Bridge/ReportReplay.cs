using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>
/// Applies what one look at AutoSys found, in order and with the true times. Its statuses trigger the jobs that run here as a
/// local job's would, but raise no alarm and send no mail, since AutoSys does that.
/// </summary>
internal sealed class ReportReplay(Processor processor, ShadowJudge judge)
{
    private const string Source = "In AutoSys.";

    private readonly RuleContext _context = processor.Rules();
    private readonly PriorityQueue<Job, Instant> _timers = new();
    private readonly Dictionary<Job, int> _ends = [];
    private readonly Dictionary<Job, long> _runsBefore = [];

    /// <param name="changes">Those of one job must be in order.</param>
    /// <param name="timed">The jobs elsewhere that have a timer due.</param>
    /// <param name="until">The reports show all that happened up to this time.</param>
    /// <param name="lastLook">When the look before this one began.</param>
    public void Apply(IReadOnlyList<ReportedChange> changes, IEnumerable<Job> timed, Instant until, Instant? lastLook = null)
    {
        _context.AutoSysJobs.LastLook = lastLook;
        foreach (var job in timed) Watch(job);
        foreach (var change in new ChangeOrder(_context.Jobs).Of(changes, time => FireTimers(Instant.Min(time, until))))
        {
            if (change is ReportedGlobal global) Apply(global);
            else if (change is ReportedStatus status && _context.Jobs[status.Job] is { RunsHere: false } job) Apply(job, status);
        }

        FireTimers(until);
        AlarmOfLostTriggers();
    }

    private void Watch(Job job)
    {
        if (job.FirstTimer is { } timer) _timers.Enqueue(job, timer.Due);
    }

    private void FireTimers(Instant until)
    {
        while (_timers.TryPeek(out var job, out var due) && due <= until)
        {
            _timers.Dequeue();
            if (job.FirstTimer?.Due <= until) _context.AutoSysJobs.FireTimer(job, until);
            Watch(job);
        }
    }

    private void Apply(ReportedGlobal change)
    {
        var at = Instant.Min(change.At, _context.Now);
        _context.Estate.Globals[change.Name] = change.Value is { } value ? new(value, at) : null;
        _context.Estate.Events.Add(_context.Recorder.Line(EventKind.SetGlobal, null, at) with
        {
            Text = $"{change.Name}={change.Value ?? SentEvent.DeleteGlobal}",
        });
        if (change.Triggers) Settle(at, () => _context.Triggers.GlobalChanged(change.Name));
    }

    private void Apply(Job job, ReportedStatus change)
    {
        if (change is { IsUndated: true, Triggers: false } or { Status: JobStatus.Activated }
            && (change.Status, change.NoExec) == (job.Status, job.State.NoExec))
            return;

        // AutoSys's clock can put a start ahead of its time here.
        var begins = AutoSysJobs.IsActive(change.Status) && !AutoSysJobs.IsActive(job.Status);
        if (begins && job.State.OwedAt is null && job.NextStart - change.At <= ShadowJudge.ClockTolerance)
            _context.AutoSysJobs.FireTimer(job, change.At);

        if (change.Triggers) judge.Judge(job, change);
        if (change is { Triggers: true } && change.Status.HasEnded()) CountEnd(job);

        var (before, at) = (job.Status, Instant.Min(change.At, _context.Now));
        _context.Estate.LastRun = Math.Max(_context.Estate.LastRun, change.Run);
        _context.Update(job, state => After(state, change, at));
        if (begins) _context.Timers.Cancel(job, timer => timer.Kind == TimerKind.WindowOpens);
        if (change.Status.HasEnded() && before == JobStatus.Running) RecordTry(job, change.Status);

        Settle(at, () =>
        {
            _context.SetStatus(job, change.Status, Source, at, change.Triggers);
            if (change.Triggers) EvaluateAfter(job, before);
        });
    }

    private JobState After(JobState state, ReportedStatus change, Instant at)
    {
        state = state with { Run = change.Run, Try = change.Try, NoExec = change.NoExec };
        if (change.LastRun.End is { } end && end != state.LastEnd && !change.Status.HasEnded())
            state = state with { LastStart = change.LastRun.Start, LastEnd = end, EndTurn = _context.NextSequence() };
        return change.Status switch
        {
            JobStatus.Running => state with { LastStart = at, ExitCode = null, OwedAt = null, StartPending = false },
            var status when AutoSysJobs.IsActive(status) => state with { OwedAt = null, StartPending = false },
            var status when status.HasEnded() => state with
            {
                LastEnd = change is { IsUndated: true, Triggers: false } ? state.LastEnd : at,
                EndTurn = change is { IsUndated: true, Triggers: false } ? state.EndTurn : _context.NextSequence(),
                ExitCode = change.ExitCode,
                BoxRunOutcome = status,
                StartPending = state.StartPending && state.Status != JobStatus.OnHold,
            },
            JobStatus.OnHold => state with { StartPending = state.StartPending || state.OwedAt is not null, OwedAt = null },
            JobStatus.OnIce => state with { StartPending = false, OwedAt = null },
            JobStatus.Activated => state with { ExitCode = null, BoxRunOutcome = null },
            _ => state,
        };
    }

    /// <summary>Evaluates the jobs that the change may start, other than its dependants.</summary>
    private void EvaluateAfter(Job job, JobStatus before)
    {
        if (job.IsBox && job.Status == JobStatus.Running && before != JobStatus.Running)
        {
            Activate(job);
            foreach (var member in _context.Jobs.MembersOf(job)) _context.Triggers.EvaluateLater(member);
        }
        else if (job.IsBox && !AutoSysJobs.IsActive(job.Status))
        {
            foreach (var member in _context.Jobs.MembersOf(job).Where(member => member.State.OwedAt is not null))
                _context.Update(member, state => state with { OwedAt = null });
        }

        var isReleased = before == JobStatus.OnHold && job.Status == JobStatus.Inactive;
        if (isReleased && _context.Boxes.IsInRun(job)) _context.Update(job, state => state with { Status = JobStatus.Activated });
        if (job.Status == JobStatus.Activated || (isReleased && (job.Definition.Condition is not null || job.State.StartPending)))
            _context.Triggers.EvaluateLater(job);
    }

    /// <summary>A look seldom catches members as ACTIVATED, but conditions must not see their old statuses meanwhile.</summary>
    private void Activate(Job box)
    {
        foreach (var member in _context.Jobs.DescendantsOf(box))
        {
            if (member.Status.IsSetAside() || member.Status == JobStatus.Activated || AutoSysJobs.IsActive(member.Status)
                || member.State.LastStart > box.State.LastStart)
                continue;
            _context.Update(member, state => state with { ExitCode = null, BoxRunOutcome = null });
            _context.SetStatus(member, JobStatus.Activated, Source, box.State.LastStart);
        }
    }

    private void RecordTry(Job job, JobStatus status)
    {
        var id = $"{_context.Estate.TryIdPrefix}{_context.NextSequence()}";
        _context.Estate.Tries[id] = new(id, job.Id, job.Name, job.State.Run, job.State.Try)
        {
            Status = status,
            StartedAt = job.State.LastStart,
            EndedAt = job.State.LastEnd,
            ExitCode = job.State.ExitCode,
        };
    }

    private void Settle(Instant at, Action change)
    {
        _context.AutoSysJobs.CauseAt = at;
        change();
        _context.Settle();
        _context.AutoSysJobs.CauseAt = null;
    }

    private void CountEnd(Job job)
    {
        _ends[job] = _ends.GetValueOrDefault(job) + 1;
        foreach (var dependant in DependantsHere(job)) _runsBefore.TryAdd(dependant, dependant.State.Run);
    }

    /// <summary>
    /// Ends that were minutes apart are applied together, so a job that the first starts is busy for the others.
    /// </summary>
    private void AlarmOfLostTriggers()
    {
        foreach (var (job, count) in _ends.Where(ends => ends.Value > 1))
        {
            foreach (var dependant in DependantsHere(job).Where(each => each.IsBusy && each.State.Run != _runsBefore[each]))
            {
                _context.Recorder.Alarm(
                    dependant, Alarm.ExternalDependencyError,
                    $"{job.Name} ended {count} times in AutoSys between two looks, and {dependant.Name} has started "
                    + "once for them.");
            }
        }
    }

    private IEnumerable<Job> DependantsHere(Job job) =>
        _context.Jobs.DependantsOfJob(job.Name, _context.Instance).Where(dependant => dependant.RunsHere);
}
