using NodaTime;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Services;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>
/// Applies the sent events and timers that are due, of every workflow and in the order of their times. So a sender's events keep
/// their order whichever workflow steps first, and after an outage a hold comes before the start that it was meant to stop.
/// </summary>
internal sealed class DueInputs(LedgerChange change, InputGuard guard)
{
    private const int MaxEvents = 200;
    private const int MaxTimers = 1000;

    private AccessRules? _rules;
    private int _timersFired;
    private bool _drained;
    private bool _stopped;

    /// <summary>
    /// Applies every due event, however many there are. That must come before a try's end: its successor has to see a global
    /// that the job set as its last act, and a hold that an operator sent while the job still showed as running.
    /// </summary>
    public void ApplyAllEvents()
    {
        while (ApplyEvents()) _timersFired = 0;
    }

    /// <summary>Applies as much as keeps the transaction short, and returns whether some is left.</summary>
    public bool Apply() => ApplyEvents() || (!_stopped && !FireTimers(change.Row.Now));

    /// <summary>Returns whether some are left.</summary>
    private bool ApplyEvents()
    {
        if (_stopped || _drained) return false;
        change.Writes.Send();
        var due = Inbox.Due(change.Sql, change.Row.Now, MaxEvents);
        var earliestLeft = due.ConvertAll(sent => sent.DueAt);
        foreach (var sent in Inbox.InPriorityOrder(due))
        {
            if (!FireTimers(earliestLeft[0])) return true;
            earliestLeft.Remove(sent.DueAt);
            if (Apply(sent) != EventKind.StopDemon) continue;
            change.NotifySchedulers(SignalDispatcher.StopMessage);
            _stopped = true;
            return false;
        }
        _drained = due.Count < MaxEvents;
        return !_drained;
    }

    private EventKind? Apply(DueEvent due)
    {
        EventKind? kind = null;
        guard.Apply(
            $"Event {due.Id}",
            () =>
            {
                var sent = Json.Read<SentEvent>(due.Payload);
                if (Refuses(due, sent)) return;
                Inbox.Finish(change.Writes, due.Id, change.Processor.Apply(sent, due.Id, due.DueAt));
                kind = sent.Kind;
            },
            cause =>
            {
                Inbox.Finish(change.Writes, due.Id, cause);
                guard.Alarm($"Event {due.Id} from {due.Sender.Name} failed: {cause}");
            });
        return kind;
    }

    /// <summary>The decisive permission check, against the access rules in force when the event comes due.</summary>
    private bool Refuses(DueEvent due, SentEvent sent)
    {
        var policy = new Policy(_rules ??= AccessTable.Read(change.Sql), due.Sender, change.Processor.Estate.Jobs);
        if (policy.WhyCannotSend(sent) is not { } reason) return false;
        var text = $"{sent.Kind.AutoSysName()} was refused: {reason}";
        Inbox.Finish(change.Writes, due.Id, text);
        AccessTable.RecordRefusal(change.Sql, due.Sender, sent.Job, text);
        change.Processor.Raise(Alarm.EventHandlerError, sent.Job, $"{text}.");
        return true;
    }

    /// <summary>Returns whether all that were due have fired.</summary>
    private bool FireTimers(Instant time)
    {
        var processor = change.Processor;
        while (processor.Estate.Jobs.FirstDueBy(time) is { } job)
        {
            if (++_timersFired > MaxTimers) return false;
            guard.Apply(
                $"The {job.NextTimer!.Kind} timer of {job.Name}",
                () => processor.FireTimerDueBy(time),
                cause => processor.DropTimer(job, cause),
                cause =>
                {
                    // The job's own alarm was refused too.
                    var events = processor.Estate.Events;
                    var first = events.Count;
                    processor.DropTimer(job, cause);
                    events[first] = new(EventKind.Alarm, processor.Now)
                    {
                        Alarm = Alarm.EventHandlerError,
                        Text = $"{job.Name}: {events[first].Text}",
                    };
                });
        }
        return true;
    }
}
