namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>Part of a history, and the token for the rest, which holds the next event id and the last one wanted.</summary>
internal sealed record HistoryPage(History History, ByteString NextToken)
{
    /// <summary>As the last event id, this asks for all events until the run closes.</summary>
    public const long UntilClosed = long.MaxValue;

    private const int DefaultSize = 1_000;

    public static HistoryPage Read(Run run, long first, long last, int size = 0)
    {
        var history = new History();
        var written = Math.Min(last, run.Log.Count);
        var next = Math.Max(first, 1);
        for (; next <= written; next++)
        {
            // Pages break between workflow tasks, so that no worker sees a task without all its commands.
            var e = run.Log[next];
            if (history.Events.Count >= (size > 0 ? size : DefaultSize) && e.EventType == EventType.WorkflowTaskScheduled)
                break;
            history.Events.Add(e);
        }

        if (next <= written || (last == UntilClosed && run.IsOpen))
            return new(history, new Token(run.Execution.RunId, next, last).ToWire());

        history.Events.Add(run.Tasks.TransientEvents.Where(e => e.EventId >= next && e.EventId <= last));
        return new(history, ByteString.Empty);
    }
}
