namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>A run's history, and the events that wait while a workflow task is in flight.</summary>
internal sealed class EventLog
{
    // Serialized, so that the size that the limits count is close to the memory held.
    private readonly List<byte[]> _events = [];
    private readonly List<HistoryEvent> _buffered = [];

    public int Count => _events.Count;

    public long Bytes { get; private set; }

    public bool HasBuffered => _buffered.Count > 0;

    public bool BufferOverflows =>
        _buffered.Count > Limits.BufferedEvents || _buffered.Sum(e => e.CalculateSize()) > Limits.BufferedBytes;

    public HistoryEvent this[long eventId] => HistoryEvent.Parser.ParseFrom(_events[(int)eventId - 1]);

    /// <summary>Gives an event the type that its attributes imply, and a time if it has none.</summary>
    public static HistoryEvent Stamp(HistoryEvent e, long eventId = 0)
    {
        e.EventId = eventId;
        e.EventType = Enum.Parse<EventType>(e.AttributesCase.ToString()[..^"EventAttributes".Length]);
        e.EventTime ??= DateTime.UtcNow.ToWire();
        return e;
    }

    public HistoryEvent Append(HistoryEvent e)
    {
        _events.Add(Stamp(e, Count + 1).ToByteArray());
        Bytes += _events[^1].Length;
        return e;
    }

    public void Buffer(HistoryEvent e) => _buffered.Add(Stamp(e));

    /// <summary>
    /// Removes the buffered firing of a timer that the workflow has cancelled. Returns the id of its started event.
    /// </summary>
    public long? RemoveBufferedFiring(string timerId)
    {
        var fired = _buffered.Find(e => e.TimerFiredEventAttributes?.TimerId == timerId);
        _buffered.RemoveAll(e => ReferenceEquals(e, fired));
        return fired?.TimerFiredEventAttributes.StartedEventId;
    }

    /// <summary>
    /// Appends the buffered events, with activity outcomes last as Temporal does. Returns whether there were any.
    /// </summary>
    public bool Flush()
    {
        if (!HasBuffered)
            return false;

        var startedIds = new Dictionary<long, long>();
        foreach (var e in _buffered.OrderBy(IsActivityOutcome))
        {
            if (e.ActivityTaskCompletedEventAttributes is { } completed)
                completed.StartedEventId = startedIds.GetValueOrDefault(completed.ScheduledEventId);
            else if (e.ActivityTaskFailedEventAttributes is { } failed)
                failed.StartedEventId = startedIds.GetValueOrDefault(failed.ScheduledEventId);
            else if (e.ActivityTaskTimedOutEventAttributes is { } timedOut)
                timedOut.StartedEventId = startedIds.GetValueOrDefault(timedOut.ScheduledEventId);
            else if (e.ActivityTaskCanceledEventAttributes is { } canceled)
                canceled.StartedEventId = startedIds.GetValueOrDefault(canceled.ScheduledEventId);

            if (Append(e).ActivityTaskStartedEventAttributes is { } started)
                startedIds[started.ScheduledEventId] = e.EventId;
        }

        _buffered.Clear();
        return true;
    }

    public void DropBuffered() => _buffered.Clear();

    private static bool IsActivityOutcome(HistoryEvent e) => e.EventType is
        EventType.ActivityTaskCompleted or EventType.ActivityTaskFailed
        or EventType.ActivityTaskTimedOut or EventType.ActivityTaskCanceled;
}
