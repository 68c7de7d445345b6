using Temporalio.Api.TaskQueue.V1;

namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>A namespace's workflow or activity queues. A task starts only when a live poll takes it.</summary>
internal sealed class TaskQueues<TTask>(StateLock gate)
    where TTask : class, new()
{
    private static readonly TimeSpan PollerMemory = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan StickyTimeout = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, QueueState> _lines = [];

    /// <summary>Queues a task. <paramref name="start"/> gets the poller's identity, and may decline with null.</summary>
    public IDisposable Offer(string queue, Func<string, TTask?> start)
    {
        var line = LineOf(queue);
        var node = line.Backlog.AddLast(start);
        line.Offered.Fire();
        return new DisposeAction(() => node.List?.Remove(node));
    }

    public async Task<TTask> PollAsync(string queue, string identity, TimeSpan patience, CancellationToken ct)
    {
        QueueState line;
        using (gate.Enter())
        {
            line = LineOf(queue);
            line.OpenPolls++;
            line.Pollers[identity] = DateTime.UtcNow;
        }

        try
        {
            return await gate.UntilAsync(line.Offered, () => line.Take(identity), patience, ct) ?? new TTask();
        }
        finally
        {
            using (gate.Enter())
            {
                line.OpenPolls--;
                line.LastPollEnded = DateTime.UtcNow;
            }
        }
    }

    /// <summary>Whether a sticky queue's worker still seems to be there.</summary>
    public bool IsAttended(string queue) =>
        _lines.TryGetValue(queue, out var line)
        && !line.Retired
        && (line.OpenPolls > 0 || DateTime.UtcNow - line.LastPollEnded < StickyTimeout);

    public void Retire(string queue) => _lines.GetValueOrDefault(queue)?.Retired = true;

    public IEnumerable<PollerInfo> Pollers(string queue)
    {
        ForgetIdle();
        return _lines.GetValueOrDefault(queue)?.Pollers
            .Select(poller => new PollerInfo { Identity = poller.Key, LastAccessTime = poller.Value.ToWire() }) ?? [];
    }

    private QueueState LineOf(string queue)
    {
        if (_lines.TryGetValue(queue, out var line))
            return line;

        // Every worker brings a sticky queue of its own, so old ones must go.
        ForgetIdle();
        return _lines[queue] = new QueueState();
    }

    private void ForgetIdle()
    {
        var horizon = DateTime.UtcNow - PollerMemory;
        foreach (var (name, line) in _lines)
        {
            foreach (var (identity, _) in line.Pollers.Where(poller => poller.Value < horizon))
                line.Pollers.Remove(identity);
            if (line is { OpenPolls: 0, Backlog.Count: 0, Pollers.Count: 0 })
                _lines.Remove(name);
        }
    }

    private sealed class QueueState
    {
        public LinkedList<Func<string, TTask?>> Backlog { get; } = [];

        public Dictionary<string, DateTime> Pollers { get; } = [];

        public ChangeSignal Offered { get; } = new();

        public int OpenPolls { get; set; }

        public DateTime LastPollEnded { get; set; }

        public bool Retired { get; set; }

        public TTask? Take(string identity)
        {
            while (Backlog.First is { Value: var start })
            {
                Backlog.RemoveFirst();
                if (start(identity) is { } task)
                    return task;
            }

            return null;
        }
    }
}
