namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>The one lock over all state, with the alarms and long polls that run under it.</summary>
internal sealed class StateLock : IDisposable
{
    // Alarms are wall-clock times and the timer is not, so it looks again after a suspend or a clock step.
    private static readonly TimeSpan MaxSleep = TimeSpan.FromSeconds(5);

    private readonly Lock _state = new();
    private readonly SortedDictionary<(DateTime Due, long Order), Action> _alarms = [];
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Timer _timer;
    private long _order;

    public StateLock() => _timer = new Timer(_ => Ring());

    public Lock.Scope Enter() => _state.EnterScope();

    /// <summary>Runs the action under the lock when due, unless disposed first. Alarms ring in order.</summary>
    public IDisposable At(DateTime due, Action action)
    {
        var key = (due, _order++);
        _alarms.Add(key, action);
        Sleep();
        return new DisposeAction(() => _alarms.Remove(key));
    }

    /// <summary>Probes under the lock at every pulse until there is an answer. Null means that patience ran out.</summary>
    public async Task<T?> UntilAsync<T>(ChangeSignal pulse, Func<T?> probe, TimeSpan patience, CancellationToken ct)
        where T : class
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(ct);
        var expired = Task.Delay(patience, waiting.Token);
        try
        {
            do
            {
                Task changed;
                lock (_state)
                {
                    // A probe may take a task, which a caller who has left would never run.
                    ct.ThrowIfCancellationRequested();
                    if (_closed.Task.IsCompleted)
                        throw Errors.Unavailable("The Sandbox is stopping.");
                    if (probe() is { } answer)
                        return answer;
                    changed = pulse.Next;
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
            _alarms.Clear();
            _timer.Dispose();
        }
    }

    private void Ring()
    {
        lock (_state)
        {
            while (_alarms.Count > 0 && _alarms.First() is var (key, action) && key.Due <= DateTime.UtcNow)
            {
                _alarms.Remove(key);
                action();
            }

            Sleep();
        }
    }

    private void Sleep()
    {
        if (_alarms.Count == 0 || _closed.Task.IsCompleted)
            return;

        var wait = Math.Ceiling((_alarms.First().Key.Due - DateTime.UtcNow).TotalMilliseconds);
        _timer.Change((long)Math.Clamp(wait, 0, MaxSleep.TotalMilliseconds), Timeout.Infinite);
    }
}
