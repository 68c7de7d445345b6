namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>A run's pending timers.</summary>
internal sealed class Timers(Run run)
{
    private readonly Dictionary<string, (long StartedId, IDisposable Callback)> _pending = [];

    public void Start(HistoryEvent started)
    {
        var timer = started.TimerStartedEventAttributes;
        var due = started.EventTime.ToDateTime() + timer.StartToFireTimeout.IfSet().GetValueOrDefault();
        _pending[timer.TimerId] = (started.EventId, run.Namespace.StateLock.At(due, () =>
        {
            var fired = new TimerFiredEventAttributes { TimerId = timer.TimerId, StartedEventId = started.EventId };
            if (_pending.Remove(timer.TimerId))
                run.Deliver(new() { TimerFiredEventAttributes = fired });
        }));
    }

    /// <summary>Returns the id of the timer's started event.</summary>
    public long Cancel(string timerId)
    {
        if (!_pending.Remove(timerId, out var timer))
            return run.Log.RemoveBufferedFiring(timerId).GetValueOrDefault();

        timer.Callback.Dispose();
        return timer.StartedId;
    }

    public void CancelAll()
    {
        foreach (var timerId in _pending.Keys.ToList())
            Cancel(timerId);
    }
}
