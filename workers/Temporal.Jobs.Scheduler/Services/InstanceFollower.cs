using Serilog;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>
/// Reads another instance's history from a cursor that commits with its effects, so each status change there counts once here,
/// however long either side was away. The other instance needs to know nothing of this one.
/// </summary>
internal sealed class InstanceFollower(Ledger ledger, string instance, string? address, List<WatchedJob> watched, ILogger log)
{
    private const int EventsAtOnce = 20_000;
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, WatchedJob> _jobs = watched.ToDictionary(job => job.Job);

    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            try
            {
                using var other =
                    address is null ? ledger.Database.OpenOtherInstance(instance) : Database.Open(address, instance);
                using var listener = new Listener(other, other.HistoryChannel);
                await FollowAsync(other, listener, stop);
            }
            catch (Exception error) when (DatabaseFailures.IsDatabaseError(error) && !FailureCause.IsRefusedData(error))
            {
                // If the database that failed is this instance's own, this call throws too, and so raises no false alarm.
                await ledger.ChangeAsync(change => NoteUnavailable(change, error.Message), stop);
                await Task.Delay(OutageRetry.Pause, stop);
            }
        }
    }

    private async Task FollowAsync(Database other, Listener listener, CancellationToken stop)
    {
        string[] names = [.. _jobs.Keys];
        var position = ledger.Database.Use(sql => FollowedInstances.Progress(sql, instance)).Position
            ?? other.Use(sql => FollowedInstances.PositionAt(sql, watched.Min(job => job.Since)));
        long? catalog = null;
        while (true)
        {
            var page = other.Read(sql =>
            {
                var row = InstanceRow.Read(sql);
                var upTo = Math.Min(row.LastPosition, position + EventsAtOnce);

                // The watched jobs' statuses at the cursor are read again only when the other's definitions have changed.
                var standing = row.CatalogRevision == catalog
                    ? null
                    : names.ToDictionary(name => name, name => FollowedInstances.FactsAt(sql, name, position));
                return new Page(row, position, upTo, standing, FollowedInstances.Changes(sql, names, position, upTo));
            });
            if (page.Standing is not null || page.Changes.Count > 0 || page.UpTo < position)
                await ledger.ChangeAsync(change => Apply(change, page), stop);
            (position, catalog) = (page.UpTo, page.Row.CatalogRevision);
            if (position == page.Row.LastPosition) await listener.WaitAsync(CheckInterval, stop);
        }
    }

    private void Apply(LedgerChange change, Page page)
    {
        var processor = change.Processor;
        var (stored, wasUnavailable) = FollowedInstances.Progress(change.Sql, instance);

        // Another scheduler may have got further; or the other instance was restored from a backup, and its history is shorter.
        var applied = stored > page.Row.LastPosition && page.UpTo < page.After ? page.UpTo : stored ?? page.After;
        foreach (var (name, facts) in page.Standing ?? [])
        {
            if (applied <= page.After || processor.Estate.ExternalJobs[DependencyKey.Job(name, instance)] is null)
                processor.ApplyExternal(instance, name, facts, triggers: false);
        }
        foreach (var other in page.Changes.Where(other => other.Position > applied))
            processor.ApplyExternal(instance, other.Job, other.Facts, triggers: other.ProcessedAt >= _jobs[other.Job].Since);
        FollowedInstances.SaveProgress(change, instance, Math.Max(applied, page.UpTo), unavailable: false);
        if (wasUnavailable) log.Information("The instance {Instance} answers again", instance);
    }

    private void NoteUnavailable(LedgerChange change, string cause)
    {
        var (position, known) = FollowedInstances.Progress(change.Sql, instance);
        if (known) return;
        log.Warning("The instance {Instance} cannot be reached: {Cause}", instance, cause);
        change.Processor.Raise(Alarm.InstanceUnavailable, null, $"The instance {instance} cannot be reached: {cause}");
        FollowedInstances.SaveProgress(change, instance, position, unavailable: true);
    }

    private sealed record Page(
        InstanceRow Row, long After, long UpTo, Dictionary<string, JobFacts?>? Standing, List<ExternalChange> Changes);
}
