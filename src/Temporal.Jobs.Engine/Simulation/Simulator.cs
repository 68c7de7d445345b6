using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>Drives a loaded <see cref="Processor"/> on a virtual clock, from the processor's present time.</summary>
internal sealed class Simulator(Processor processor, TryPlanner planner)
{
    private const int MaxTriesInAnInstant = 1000;

    private readonly SimulatedAgents _agents = new(processor, planner);
    private readonly Queue<WorkOrder> _orders = new();
    private Dictionary<string, int> _triesInInstant = [];
    private long _eventsSent;

    /// <summary>Jobs whose timers are dropped instead of fired.</summary>
    public Predicate<Job>? LeavesOut { get; init; }

    /// <summary>
    /// Yields the history up to and including <paramref name="until"/>, lazily and without keeping it. At one instant tries end
    /// first, then timers fire, then <paramref name="events"/> are sent, which must be in order of time.
    /// </summary>
    public IEnumerable<LedgerEvent> Run(IEnumerable<TimedEvent> events, Instant until)
    {
        var estate = processor.Estate;
        using var toSend = events.GetEnumerator();
        var next = toSend.MoveNext() ? toSend.Current : null;
        while (true)
        {
            foreach (var line in estate.Events) yield return line;
            foreach (var issued in estate.Orders) _orders.Enqueue(issued.Order);
            estate.AcceptChanges();

            if (AnswerOrder() || EndTryOrFireTimer(next?.At < until ? next.At : until)) continue;
            if (next is null || next.At > until) yield break;
            Send(next);
            next = toSend.MoveNext() ? toSend.Current : null;
        }
    }

    /// <summary>Runs the simulation for its final state, and discards the history.</summary>
    public void RunTo(IEnumerable<TimedEvent> events, Instant until)
    {
        _ = Run(events, until).LastOrDefault();
        AdvanceTo(until);
    }

    /// <summary>Takes over the tries that real agents have, and the orders that they have yet to answer.</summary>
    public void Adopt(IEnumerable<JobTry> tries, IEnumerable<WorkOrder> orders)
    {
        foreach (var order in orders) _orders.Enqueue(order);
        foreach (var open in tries) _agents.Adopt(open);
    }

    private bool AnswerOrder()
    {
        if (!_orders.TryDequeue(out var order)) return false;
        if (order is StartOrder { Ticket.Job: var job }
            && (_triesInInstant[job] = _triesInInstant.GetValueOrDefault(job) + 1) > MaxTriesInAnInstant)
        {
            throw new SimulationException(
                $"{job} started {MaxTriesInAnInstant} times at {processor.Now}: it is in a circle of jobs that take no time");
        }
        _agents.Answer(order);
        return true;
    }

    private bool EndTryOrFireTimer(Instant limit)
    {
        while (LeavesOut is not null && processor.Estate.Jobs.FirstDueBy(limit) is { } job && LeavesOut(job))
            processor.Estate.Jobs.Set(job, job.State with { Timers = [] });

        var timerDue = processor.Estate.Jobs.FirstDueBy(limit)?.NextTimer!.Due;
        if (_agents.NextEnd is { } end && end <= (timerDue ?? limit))
        {
            AdvanceTo(end);
            _agents.EndNext();
            return true;
        }
        if (timerDue is not { } due) return false;
        AdvanceTo(due);
        return processor.FireTimerDueBy(due);
    }

    private void Send(TimedEvent timed)
    {
        AdvanceTo(timed.At);
        ForgetTries();
        processor.Apply(timed.Event, ++_eventsSent, processor.Now);
    }

    private void AdvanceTo(Instant time)
    {
        if (time <= processor.Now) return;
        processor.Now = time;
        ForgetTries();
    }

    private void ForgetTries()
    {
        if (_triesInInstant.Count > 0) _triesInInstant = [];
    }
}
