using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store;

/// <summary>
/// The only way to change an instance: the engine runs inside one transaction under the instance lock, so that all
/// processes together act as one serial event processor.
/// </summary>
internal sealed class Ledger(Database database) : IDisposable
{
    /// <summary>A cache with more jobs than this is dropped, which bounds a scheduler's memory.</summary>
    private const int MaxCachedJobs = 30_000;

    private const long LargeHeapBytes = 200 << 20;

    private readonly SemaphoreSlim _oneAtATime = new(1);
    private Cache? _cache;
    private Sql? _sql;
    private bool _schemaChecked;
    private bool _shouldCompactHeap;

    public Database Database => database;

    /// <summary>The user that the audit trail records for these changes.</summary>
    public string User { get; init; } = "scheduler";

    /// <summary>
    /// Whether to return an oversized cache's memory to the system when it is dropped. A new time zone has every job read, and
    /// a long-lived process that is then idle would hold that memory for ever. Steps never do this, as it pauses the process.
    /// </summary>
    public bool CompactsHeap { get; init; }

    public async Task<T> ChangeAsync<T>(Func<LedgerChange, T> work, CancellationToken cancel = default)
    {
        await _oneAtATime.WaitAsync(cancel);
        try
        {
            // The work blocks on the database, so it runs on the thread pool and not on the caller's thread.
            var result = await Task.Run(() => Change(work), CancellationToken.None);
            if (_shouldCompactHeap && GC.GetTotalMemory(forceFullCollection: false) > LargeHeapBytes)
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            return result;
        }
        catch (Exception error) when (FailureCause.IsRefusedData(error.InnerException ?? error))
        {
            database.DiscardConnections();
            throw;
        }
        finally
        {
            _oneAtATime.Release();
        }
    }

    public Task ChangeAsync(Action<LedgerChange> work, CancellationToken cancel = default) => ChangeAsync(
        change =>
        {
            work(change);
            return true;
        },
        cancel);

    /// <summary>Runs the engine on one snapshot, without the lock. Nothing that it changes is stored.</summary>
    public static T Inspect<T>(Database database, Func<Processor, Sql, T> work) =>
        Inspect(database, (processor, sql, _) => work(processor, sql));

    /// <summary>The same, for work that also needs the snapshot's revisions.</summary>
    public static T Inspect<T>(Database database, Func<Processor, Sql, InstanceRow, T> work) => database.Read(sql =>
    {
        var row = InstanceRow.Read(sql);
        var estate = WithCounters(new(new StoredEstate(() => sql)), row);
        return work(new(estate, row.Settings, database.Instance, row.Now), sql, row);
    });

    public void Dispose() => _oneAtATime.Dispose();

    private static Estate WithCounters(Estate estate, InstanceRow row)
    {
        (estate.LastJobId, estate.LastRun, estate.LastSequence) = (row.LastJobId, row.LastRun, row.LastTurn);
        return estate;
    }

    private T Change<T>(Func<LedgerChange, T> work)
    {
        if (!_schemaChecked) database.Migrate();
        _schemaChecked = true;

        // Until the commit is known to have succeeded, the cache may hold changes that the database does not.
        var cache = _cache;
        _cache = null;
        using var connection = database.ConnectForTransactions();
        using var transaction = connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
        _sql = new(connection) { TimeoutSeconds = 300 };
        var row = InstanceRow.Lock(_sql);

        var kept = cache is not null && cache.CanCatchUpTo(row) ? cache : NewCache(row);
        if (kept.Row.Revision < row.Revision) kept.Estate.Refresh(kept.Source.JobsChangedAfter(kept.Row.Revision));

        var change = new LedgerChange(database, _sql, WithCounters(kept.Estate, row), row, User);
        var result = work(change);
        change.Save();
        transaction.Commit();
        if (kept.Estate.Jobs.Count <= MaxCachedJobs) _cache = kept with { Row = change.Row };
        _shouldCompactHeap = CompactsHeap && _cache is null && change.SteppingWorkflows.Count == 0;
        return result;
    }

    private Cache NewCache(InstanceRow row)
    {
        var source = new StoredEstate(() => _sql!);
        return new(new(source) { TryIdPrefix = $"{Guid.NewGuid().ToString("N")[^12..]}-" }, source, row);
    }

    /// <summary>What this process has read, as of its last commit.</summary>
    private sealed record Cache(Estate Estate, StoredEstate Source, InstanceRow Row)
    {
        public bool CanCatchUpTo(InstanceRow now) => Row.CatalogRevision == now.CatalogRevision && Row.Revision <= now.Revision;
    }
}
