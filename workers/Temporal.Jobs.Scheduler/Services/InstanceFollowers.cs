using Serilog;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>Keeps one follower going for each other instance that a condition names.</summary>
internal sealed class InstanceFollowers(
    Ledger ledger, IReadOnlyDictionary<string, string> databases, LoopSupervisor supervisor, ILogger log)
{
    public async Task RunAsync(CancellationToken stop)
    {
        using var listener = new Listener(ledger.Database, ledger.Database.CatalogChannel);
        while (true)
        {
            var watched = FollowedInstances.Watched(listener.Sql)
                .Where(job => !job.Instance.Equals(ledger.Database.Instance, StringComparison.OrdinalIgnoreCase));
            using var redefined = CancellationTokenSource.CreateLinkedTokenSource(stop);
            var followers = watched.GroupBy(job => job.Instance)
                .Select(jobs => FollowAsync(jobs.Key, [.. jobs], redefined.Token)).ToList();
            try
            {
                await listener.WaitAsync(TimeSpan.MaxValue, stop);
            }
            finally
            {
                await redefined.CancelAsync();
                await Task.WhenAll(followers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private Task FollowAsync(string instance, List<WatchedJob> jobs, CancellationToken stop)
    {
        var address = databases.FirstOrDefault(pair => pair.Key.Equals(instance, StringComparison.OrdinalIgnoreCase)).Value;
        return supervisor.RunAsync(
            $"follow the instance {instance}",
            () => new InstanceFollower(ledger, instance, address, jobs, log).RunAsync(stop),
            stop);
    }
}
