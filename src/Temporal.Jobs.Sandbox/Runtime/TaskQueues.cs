using Temporalio.Api.TaskQueue.V1;

namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>A namespace's workflow or activity queues. A task starts only when a live poll takes it.</summary>
internal sealed class TaskQueues<TTask>(StateLock stateLock)
    where TTask : class, new()
{
    private static readonly TimeSpan PollerMemory = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan StickyTimeout = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, QueueState> _queues = [];

    /// <summary>Queues a task. <paramref name="start"/> gets the poller's identity, and may decline with null.</summary>
    public IDisposable Offer(string queue, Func<string, TTask?> start)
    {
        var state = StateOf(queue);
        var node = state.Backlog.AddLast(start);
        state.Offered.Fire();
        return new DisposeAction(() => node.List?.Remove(node));
    }

    public async Task<TTask> PollAsync(string queue, string identity, TimeSpan timeout, CancellationToken ct)
    {
        QueueState state;
        using (stateLock.Enter())
        {
            state = StateOf(queue);
            state.OpenPolls++;
            state.Pollers[identity] = DateTime.UtcNow;
        }

        try
        {
            return await stateLock.UntilAsync(state.Offered, () => state.Take(identity), timeout, ct) ?? new TTask();
        }
        finally
        {
            using (stateLock.Enter())
            {
                state.OpenPolls--;
                state.LastPollEnded = DateTime.UtcNow;
            }
        }
    }

    /// <summary>Whether a sticky queue's worker still seems to be polling.</summary>
    public bool HasPoller(string queue) =>
        _queues.TryGetValue(queue, out var state)
        && !state.Retired
        && (state.OpenPolls > 0 || DateTime.UtcNow - state.LastPollEnded < StickyTimeout);

    public void Retire(string queue) => _queues.GetValueOrDefault(queue)?.Retired = true;

    public IEnumerable<PollerInfo> Pollers(string queue)
    {
        ForgetIdle();
        return _queues.GetValueOrDefault(queue)?.Pollers
            .Select(poller => new PollerInfo { Identity = poller.Key, LastAccessTime = poller.Value.ToWire() }) ?? [];
    }

    private QueueState StateOf(string queue)
    {
        if (_queues.TryGetValue(queue, out var state))
            return state;

        // Every worker creates a sticky queue of its own, so idle queues must be removed.
        ForgetIdle();
        return _queues[queue] = new QueueState();
    }

    private void ForgetIdle()
    {
        var cutoff = DateTime.UtcNow - PollerMemory;
        foreach (var (name, state) in _queues)
        {
            foreach (var (identity, _) in state.Pollers.Where(poller => poller.Value < cutoff))
                state.Pollers.Remove(identity);
            if (state is { OpenPolls: 0, Backlog.Count: 0, Pollers.Count: 0 })
                _queues.Remove(name);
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
