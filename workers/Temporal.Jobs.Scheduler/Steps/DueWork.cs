using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>An event or timer made the engine throw. The step is rolled back and made again without it.</summary>
internal sealed class PoisonException(string input, Exception cause) : Exception($"{input}: {cause.Message}", cause)
{
    public string Input => input;
}

/// <summary>
/// Applies the sent events and timers that are due, of every lane and in the order of their times. So a sender's events keep
/// their order whichever workflow steps first, and after an outage a hold comes before the start that it was meant to stop.
/// </summary>
internal sealed class DueWork(LedgerChange change, IReadOnlyList<PoisonException> poisons)
{
    private const int MostEvents = 200;
    private const int MostTimers = 1000;

    /// <summary>An end is dated by its agent's clock, and an event by the database's.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(5);

    private int _timersFired;

    /// <summary>
    /// Returns whether some is left. The agents' reports are taken after the events that were sent by <paramref name="lastEnd"/>,
    /// so that a global which a job sets as its last act is there when its successor starts.
    /// </summary>
    public bool Apply(DateTimeOffset? lastEnd, Action takeReports)
    {
        var due = Inbox.Due(change.Sql, change.Row.Now, MostEvents);
        var earlier = due.Count(sent => sent.DueAt.ToDateTimeOffset() - ClockSlack <= lastEnd);
        var cutShort = Apply(due[..earlier]);
        takeReports();
        return cutShort ?? Apply(due[earlier..]) ?? (due.Count == MostEvents || !FireTimers(change.Row.Now));
    }

    /// <summary>Null if it got through them all; otherwise whether the next step should follow at once.</summary>
    private bool? Apply(List<DueEvent> due)
    {
        var earliestLeft = due.Select(sent => sent.DueAt).ToList();
        foreach (var sent in Inbox.InTurn(due))
        {
            if (!FireTimers(earliestLeft[0])) return true;
            earliestLeft.Remove(sent.DueAt);
            if (Apply(sent) == EventKind.StopDemon)
            {
                change.NotifySchedulers(Dispatcher.StopMessage);
                return false;
            }
        }
        return null;
    }

    private EventKind? Apply(DueEvent due)
    {
        EventKind? kind = null;
        Guarded(
            $"Event {due.Id}",
            () =>
            {
                var sent = Json.Read<SentEvent>(due.Payload);
                Inbox.Finish(change.Writes, due.Id, change.Processor.Apply(sent, due.Id, due.DueAt));
                kind = sent.Kind;
            },
            cause =>
            {
                Inbox.Finish(change.Writes, due.Id, cause);
                change.Processor.Raise(Alarm.EventHandlerError, null, $"Event {due.Id} from {due.Sender} failed: {cause}");
            });
        return kind;
    }

    /// <summary>Returns whether all that were due have fired.</summary>
    private bool FireTimers(Instant time)
    {
        var processor = change.Processor;
        while (processor.Estate.Jobs.FirstDueBy(time) is { } job)
        {
            if (++_timersFired > MostTimers) return false;
            Guarded(
                $"The {job.NextTimer!.Kind} timer of {job.Name}",
                () => processor.FireTimerDueBy(time), cause => processor.DropTimer(job, cause));
        }
        return true;
    }

    private void Guarded(string input, Action apply, Action<string> setAside)
    {
        if (poisons.FirstOrDefault(poison => poison.Input == input) is { } known)
        {
            setAside(known.InnerException!.Message);
            return;
        }
        try
        {
            apply();
        }
        catch (Exception error) when (!Persistence.IsOutage(error) && error is not OutOfMemoryException)
        {
            throw new PoisonException(input, error);
        }
    }
}
