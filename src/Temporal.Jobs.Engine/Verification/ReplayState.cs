using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>
/// Makes an estate follow a history. The engine decides as always, but each start that it wants is only noted as due, and jobs
/// start and end when the history says. So one difference does not shift all later times.
/// </summary>
internal sealed class ReplayState
{
    private readonly Processor _processor;
    private readonly DueStarts _due;
    private readonly Differences _differences;
    private readonly Dictionary<Job, Instant> _skipped = [];
    private string _cause = "";
    private Job? _allowed;
    private bool _mayBeDuplicate;
    private long _sent;

    public ReplayState(Processor processor, DueStarts due, Differences differences)
    {
        (_processor, _due, _differences) = (processor, due, differences);
        processor.StartGate = AllowsStart;
    }

    /// <summary>Timed jobs whose start time came before the history began, and may or may not have been used.</summary>
    public HashSet<Job> PerhapsPending { get; } = [];

    private JobIndex Jobs => _processor.Estate.Jobs;

    public void AdvanceTo(Instant time)
    {
        while (Jobs.FirstDueBy(time) is { NextTimer: { } timer } job)
        {
            MoveClockTo(timer.Due);
            if (job.NextTimer != timer) continue;
            if (timer.Kind == TimerKind.StartTime)
            {
                PerhapsPending.Remove(job);
                if (job is { IsBusy: true, Saved.BoxName: null }) _skipped[job] = timer.Due;
                if (_due[job] is { } unused && unused.Due < timer.Due && !_due.MustWait(unused)) GiveUp(unused);
            }
            var cause = timer.Kind switch
            {
                TimerKind.StartTime => "Its start time came",
                TimerKind.WindowOpens => "Its run_window opened",
                _ => $"{job.Name} ran out of time",
            };
            Apply(cause, () => _processor.FireTimerDueBy(timer.Due));
        }
        MoveClockTo(time);
    }

    public void GiveUp(DueStart start)
    {
        _due.GiveUp(start);
        if (start.Job.Status == JobStatus.Restart) SetStatus(start.Job, JobStatus.Failure);
    }

    public void Send(SentEvent sent, string cause) => Apply(cause, () => _processor.Apply(sent, ++_sent, _processor.Now));

    /// <summary>
    /// If the job has the status already, the line may be an operator's event, which triggers dependants again, or a late
    /// duplicate, which does not.
    /// </summary>
    public void SetStatus(Job job, JobStatus status)
    {
        _mayBeDuplicate = job.Status == status;
        Send(new(EventKind.ChangeStatus) { Job = job.Name, Status = status }, $"{job.Name} became {status.AutoSysName()}");
        _mayBeDuplicate = false;
    }

    public void ApplyRecorded(string instance, string job, JobStatus status) => Apply(
        $"{job}^{instance} became {status.AutoSysName()}",
        () => _processor.ApplyExternal(
            instance, job, new(status, _processor.Now, status.HasEnded() ? _processor.Now : null, 0, null), true));

    public void Start(Job job)
    {
        _due.Remove(job);
        PerhapsPending.Remove(job);
        _allowed = job;
        Send(new(EventKind.ForceStartJob) { Job = job.Name }, $"{job.Name} started");
        _allowed = null;
        _due.Started(job);
    }

    /// <summary>Ends the job's try in the recorded status, whatever the engine would make of its exit code.</summary>
    public void End(Job job, JobStatus status, int? exitCode)
    {
        _due.Freeing(job);
        if (job.State.TryId is not { } id || !status.HasEnded())
        {
            SetStatus(job, status);
            return;
        }

        var cause = $"{job.Name} ended in {status.AutoSysName()}";
        Apply(cause, () => _processor.Apply(id, OutcomeComparer.For(job, status, exitCode)));
    }

    private void MoveClockTo(Instant time)
    {
        if (time <= _processor.Now) return;
        foreach (var start in _due.OverdueAt(time)) GiveUp(start);
        _processor.Now = time;
    }

    /// <summary>A trigger in the same second as a job's end may or may not have found it still running.</summary>
    private bool HasJustEnded(Job job) => job.State.LastEnd == _processor.Now && job.Saved.BoxName is null;

    private bool AllowsStart(Job job, bool forced)
    {
        if (job == _allowed)
        {
            _allowed = null;
            return true;
        }
        var rule = job.Definition.Condition is { } condition && !forced
            ? $"{_cause}, and its condition holds: {ConditionText.Format(condition)}."
            : $"{_cause}.";
        _due.Add(new(job, _processor.Now, _differences.NextSequence(), rule)
        {
            IsForced = forced,
            IsOptional = !forced && (_mayBeDuplicate || PerhapsPending.Contains(job) || HasJustEnded(job)),
        });
        return false;
    }

    private void Apply(string cause, Action input)
    {
        _cause = cause;
        input();
        _due.RetestFreed();
        var estate = _processor.Estate;
        while (estate.Events.Count + estate.Orders.Count > 0)
        {
            var (lines, orders) = (estate.Events.ToArray(), estate.Orders.ToArray());
            estate.AcceptChanges();
            foreach (var line in lines.Where(line => line.IsStatusChange)) OnStatusChange(line);
            foreach (var issued in orders) Answer(issued.Order);
        }
    }

    private void OnStatusChange(LedgerEvent line)
    {
        if (Jobs[line.Job!] is not { } job) return;
        if (job.IsBox && line.Status?.HasEnded() == true) _due.BoxEnded(job);
        if (HasJustEnded(job) && _skipped.Remove(job, out var skipped) && skipped == _processor.Now)
            _due.Add(new(job, skipped, _differences.NextSequence(), "Its start time came.") { IsOptional = true });
        if (job.State.Timers.FirstOrDefault(timer => timer.Kind == TimerKind.Retry) is not { } retry) return;

        Jobs.Set(job, job.State with { Timers = [.. job.State.Timers.Where(timer => timer != retry)] });
        var rule = $"Its try {job.State.Try} failed at {_processor.Now.ToText(_processor.Zone)}, and it has tries left.";
        _due.Add(new(job, retry.Due, _differences.NextSequence(), rule));
    }

    /// <summary>
    /// Answers a work order as an agent would. Kills go unanswered, since the history says how the process ended.
    /// </summary>
    private void Answer(WorkOrder order)
    {
        if (order is ProbeOrder probe) _processor.Apply(probe, new("replayed", IdlePercent: 100));
        else if (order is ChooseOrder choice) _processor.Apply(choice, Agents.Local, error: null);
        else if (order is StartOrder start)
            _processor.Apply(new TryProgress(start.Ticket.Id, ProgressKind.Started, _processor.Now.ToDateTimeOffset()));
    }
}
