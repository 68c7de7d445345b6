using System.Runtime.ExceptionServices;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client;

/// <summary>
/// Lets any number of callers wait for an instance's history to grow, over one connection. It is open only while
/// someone waits.
/// </summary>
internal sealed class SharedListener(Database database) : IDisposable
{
    /// <summary>One notification wakes every waiter, and their queries must not take the whole connection pool.</summary>
    private const int MaxConcurrentQueries = 4;

    /// <summary>Changes come by notification. This check only detects a connection that died silently.</summary>
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(30);

    private readonly SemaphoreSlim _queries = new(MaxConcurrentQueries);
    private readonly Lock _lock = new();
    private Subscription? _current;

    /// <summary>Runs the query now and after each notification, until it gives a result.</summary>
    public async Task<T> UntilAsync<T>(Func<Sql, T?> query, CancellationToken cancel) where T : class
    {
        var subscription = Join();
        try
        {
            // Listening begins before the first query, so that nothing falls between the two.
            var notification = subscription.Started;
            while (true)
            {
                await notification.WaitAsync(cancel).ConfigureAwait(false);
                notification = subscription.NextNotification();
                await _queries.WaitAsync(cancel).ConfigureAwait(false);
                try
                {
                    subscription.ThrowIfEnded();
                    if (database.Use(query) is { } found) return found;
                }
                finally
                {
                    _queries.Release();
                }
            }
        }
        finally
        {
            Leave(subscription);
        }
    }

    /// <summary>Ends the waits that are under way, with an <see cref="ObjectDisposedException"/>.</summary>
    public void Dispose()
    {
        lock (_lock) _current?.Stop();
    }

    private Subscription Join()
    {
        lock (_lock)
        {
            if (_current is null or { HasEnded: true }) _current = new(database);
            _current.Waiters++;
            return _current;
        }
    }

    private void Leave(Subscription subscription)
    {
        lock (_lock)
        {
            if (--subscription.Waiters > 0) return;
            subscription.Stop();
            subscription.Dispose();
            if (_current == subscription) _current = null;
        }
    }

    /// <summary>One listening connection. If it fails, all who wait on it get the failure.</summary>
    private sealed class Subscription : IDisposable
    {
        private readonly CancellationTokenSource _stop = new();
        private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private volatile ExceptionDispatchInfo? _end;

        public Subscription(Database database)
        {
            Started = _next.Task;
            var stop = _stop.Token;
            _ = Task.Run(() => ListenAsync(database, stop), CancellationToken.None);
        }

        public int Waiters { get; set; }

        /// <summary>Completes once it listens, or has failed to.</summary>
        public Task Started { get; }

        public bool HasEnded => _end is not null;

        /// <summary>Take it before <see cref="ThrowIfEnded"/>: an end that comes in between then completes it.</summary>
        public Task NextNotification() => Volatile.Read(ref _next).Task;

        public void ThrowIfEnded() => _end?.Throw();

        public void Stop() => _stop.Cancel();

        public void Dispose() => _stop.Dispose();

        private async Task ListenAsync(Database database, CancellationToken stop)
        {
            try
            {
                using var listener = new Listener(database, database.HistoryChannel);
                while (true)
                {
                    stop.ThrowIfCancellationRequested();
                    WakeWaiters();
                    if (await listener.WaitAsync(CheckInterval, stop).ConfigureAwait(false) is [])
                        History.LastPosition(listener.Sql);
                }
            }
            catch (Exception error)
            {
                _end = ExceptionDispatchInfo.Capture(
                    stop.IsCancellationRequested ? new ObjectDisposedException(nameof(JobsClient)) : error);
                WakeWaiters();
            }
        }

        private void WakeWaiters() =>
            Interlocked.Exchange(ref _next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }
}
