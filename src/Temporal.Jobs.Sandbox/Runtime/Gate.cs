namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>The one lock over all state, with the alarms and long polls that run under it.</summary>
internal sealed class Gate : IDisposable
{
    // Alarms are wall-clock times and the timer is not, so it looks again after a suspend or a clock step.
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(5);

    private readonly Lock state = new();
    private readonly SortedDictionary<(DateTime Due, long Order), Action> alarms = [];
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Timer timer;
    private long order;

    public Gate() => timer = new Timer(_ => Ring());

    public Lock.Scope Enter() => state.EnterScope();

    /// <summary>Runs the action under the lock when due, unless disposed first. Alarms ring in order.</summary>
    public IDisposable At(DateTime due, Action action)
    {
        var key = (due, order++);
        alarms.Add(key, action);
        Sleep();
        return new Undo(() => alarms.Remove(key));
    }

    /// <summary>Probes under the lock at every pulse until there is an answer. Null means that patience ran out.</summary>
    public async Task<T?> UntilAsync<T>(Pulse pulse, Func<T?> probe, TimeSpan patience, CancellationToken ct)
        where T : class
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(ct);
        var expired = Task.Delay(patience, waiting.Token);
        try
        {
            do
            {
                Task changed;
                lock (state)
                {
                    // A probe may take a task, which a caller who has left would never run.
                    ct.ThrowIfCancellationRequested();
                    if (closed.Task.IsCompleted)
                        throw Errors.Unavailable("The Sandbox is stopping.");
                    if (probe() is { } answer)
                        return answer;
                    changed = pulse.Next;
                }

                await Task.WhenAny(changed, expired, closed.Task);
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
        lock (state)
        {
            closed.TrySetResult();
            alarms.Clear();
            timer.Dispose();
        }
    }

    private void Ring()
    {
        lock (state)
        {
            while (alarms.Count > 0 && alarms.First() is var (key, action) && key.Due <= DateTime.UtcNow)
            {
                alarms.Remove(key);
                action();
            }

            Sleep();
        }
    }

    private void Sleep()
    {
        if (alarms.Count == 0 || closed.Task.IsCompleted)
            return;

        var wait = Math.Ceiling((alarms.First().Key.Due - DateTime.UtcNow).TotalMilliseconds);
        timer.Change((long)Math.Clamp(wait, 0, LongestSleep.TotalMilliseconds), Timeout.Infinite);
    }
}
