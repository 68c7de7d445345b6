namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>The one lock over all state, with the timed callbacks and long polls that run under it.</summary>
internal sealed class StateLock : IDisposable
{
    // Due times are by the wall clock and the timer is not, so it wakes this often in case of a suspend or a clock change.
    private static readonly TimeSpan MaxSleep = TimeSpan.FromSeconds(5);

    private readonly Lock _state = new();
    private readonly SortedDictionary<(DateTime Due, long Order), Action> _callbacks = [];
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Timer _timer;
    private long _order;

    public StateLock() => _timer = new Timer(_ => RunDueCallbacks());

    public Lock.Scope Enter() => _state.EnterScope();

    /// <summary>
    /// Runs the action under the lock when due, unless the result is disposed first. Actions run in order of time.
    /// </summary>
    public IDisposable At(DateTime due, Action action)
    {
        var key = (due, _order++);
        _callbacks.Add(key, action);
        ResetTimer();
        return new DisposeAction(() => _callbacks.Remove(key));
    }

    /// <summary>
    /// Calls <paramref name="check"/> under the lock each time <paramref name="signal"/> fires, until it has an answer. Returns
    /// null on timeout.
    /// </summary>
    public async Task<T?> UntilAsync<T>(ChangeSignal signal, Func<T?> check, TimeSpan timeout, CancellationToken ct)
        where T : class
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(ct);
        var expired = Task.Delay(timeout, waiting.Token);
        try
        {
            do
            {
                Task changed;
                lock (_state)
                {
                    // A check may dequeue a task, which a caller that has disconnected would never run.
                    ct.ThrowIfCancellationRequested();
                    if (_closed.Task.IsCompleted)
                        throw Errors.Unavailable("The Sandbox is stopping.");
                    if (check() is { } answer)
                        return answer;
                    changed = signal.Next;
                }

                await Task.WhenAny(changed, expired, _closed.Task);
            }
            while (!expired.IsCompletedSuccessfully);
            return null;
        }
        finally
        {
            await waiting.CancelAsync();
        }
    }

    public void Dispose()
    {
        lock (_state)
        {
            _closed.TrySetResult();
            _callbacks.Clear();
            _timer.Dispose();
        }
    }

    private void RunDueCallbacks()
    {
        lock (_state)
        {
            while (_callbacks.Count > 0 && _callbacks.First() is var (key, action) && key.Due <= DateTime.UtcNow)
            {
                _callbacks.Remove(key);
                action();
            }

            ResetTimer();
        }
    }

    private void ResetTimer()
    {
        if (_callbacks.Count == 0 || _closed.Task.IsCompleted)
            return;

        var wait = Math.Ceiling((_callbacks.First().Key.Due - DateTime.UtcNow).TotalMilliseconds);
        _timer.Change((long)Math.Clamp(wait, 0, MaxSleep.TotalMilliseconds), Timeout.Infinite);
    }
}
