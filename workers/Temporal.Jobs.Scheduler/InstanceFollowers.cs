using Serilog;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Scheduler;

/// <summary>Keeps one follower going for each other instance that a condition names.</summary>
internal sealed class InstanceFollowers(Ledger ledger, IReadOnlyDictionary<string, string> databases, ILogger log)
{
    public Task RunAsync(CancellationToken stop) => Persistence.KeepAtAsync(
        "follow other instances",
        async () =>
        {
            using var listener = new Listener(ledger.Database, ledger.Database.CatalogChannel);
            while (true)
            {
                var watched = FollowedInstances.Watched(listener.Sql)
                    .Where(job => !job.Instance.Equals(ledger.Database.Instance, StringComparison.OrdinalIgnoreCase));
                using var redefined = CancellationTokenSource.CreateLinkedTokenSource(stop);
                var followers = watched.GroupBy(job => job.Instance)
                    .Select(jobs => FollowAsync(jobs.Key, [.. jobs], redefined.Token)).ToList();
                var change = listener.WaitAsync(TimeSpan.MaxValue, redefined.Token);
                var first = await Task.WhenAny([change, .. followers]);
                await redefined.CancelAsync();
                await Task.WhenAll([change, .. followers]).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await first;
            }
        },
        log,
        stop);

    private async Task FollowAsync(string instance, List<WatchedJob> jobs, CancellationToken stop)
    {
        await Task.Yield();
        var address = databases.FirstOrDefault(pair => pair.Key.Equals(instance, StringComparison.OrdinalIgnoreCase)).Value;
        await new InstanceFollower(ledger, instance, address, jobs, log).RunAsync(stop);
    }
}
