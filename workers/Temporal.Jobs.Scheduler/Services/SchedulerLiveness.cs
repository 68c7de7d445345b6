using Serilog;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>
/// Shows that a scheduler is there, by advisory locks that PostgreSQL frees when it dies. The first is the primary and the
/// rest are shadows. All of them work: the roles only serve operators' scripts and alarms.
/// </summary>
internal sealed class SchedulerLiveness(Ledger ledger, ILogger log) : IDisposable
{
    /// <summary>Long enough that no alarm is raised for a primary that only reconnects, or for STOP_DEMON.</summary>
    private const int ChecksBeforeRollover = 4;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    private Sql? _sql;
    private bool? _isPrimary;
    private bool _hasTakenOver;

    public bool IsPrimary => _isPrimary == true;

    /// <summary>
    /// Only a scheduler that finds itself alone sets the instance's settings; one that joins takes those in force.
    /// </summary>
    /// <remarks>
    /// Unless <paramref name="setsZone"/>, the zone in <paramref name="wanted"/> is only this machine's, and counts only at the
    /// instance's very first start.
    /// </remarks>
    public Task JoinAsync(EngineSettings wanted, bool setsZone) => ledger.ChangeAsync(change =>
    {
        var (storedZone, isFirst) = (change.Row.Settings.TimeZone, !InstanceRow.HasSettings(change.Sql));
        if (!setsZone && !isFirst && wanted.TimeZone != storedZone)
        {
            log.Information(
                "The instance keeps its time zone {Stored:l}, though this process has {Local:l}; the setting TimeZone changes it",
                storedZone, wanted.TimeZone);
            wanted = wanted with { TimeZone = storedZone };
        }

        if (SchedulerLocks.Read(change.Sql).IsEmpty)
        {
            if (!isFirst && wanted.TimeZone != storedZone)
                log.Warning("The instance's time zone changes from {Old:l} to {New:l}", storedZone, wanted.TimeZone);
            else
                log.Information("The instance's time zone is {Zone:l}", wanted.TimeZone);
            change.ChangeSettings(wanted);

            // The ledger may have been restored under workflows that are still open.
            WorkflowTable.WakeAll(change.Writes);
        }
        else if (Differences(wanted, change.Row.Settings) is { Length: > 0 } names)
        {
            log.Warning(
                "Another scheduler is running, so these settings stay as they are until all have stopped: {Names:l}", names);
        }
        CalendarUpkeep.AtStart(change, log);
        Enter();
    });

    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            await WatchAsync(_sql ?? Enter(), stop);
        }
        catch when (!stop.IsCancellationRequested)
        {
            Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        using var connection = _sql?.Connection;
        try
        {
            // A connection keeps its locks while it rests in the pool.
            if (connection?.State == System.Data.ConnectionState.Open) SchedulerLocks.ReleaseAll(_sql!);
        }
        catch (Exception error) when (DatabaseFailures.IsDatabaseError(error))
        {
            // The locks were freed with the broken connection.
        }
        _sql = null;
    }

    private static string Differences(EngineSettings one, EngineSettings other) =>
        string.Join(", ", typeof(EngineSettings).GetProperties()
            .Where(setting => Json.Write(setting.GetValue(one)) != Json.Write(setting.GetValue(other)))
            .Select(setting => setting.Name));

    private Sql Enter()
    {
        var sql = _sql = new(ledger.Database.Connect());
        SchedulerLocks.ShortenKeepAlive(sql);
        var isPrimary = _isPrimary != false && SchedulerLocks.TryTakePrimary(sql);
        if (!isPrimary) SchedulerLocks.TakeShadow(sql);
        if (isPrimary != _isPrimary) log.Information("This is {Role:l} scheduler", isPrimary ? "the primary" : "a shadow");
        _isPrimary = isPrimary;
        return sql;
    }

    private async Task WatchAsync(Sql sql, CancellationToken stop)
    {
        var isSuccessor = false;
        for (var missed = 0; ; await Task.Delay(CheckInterval, stop))
        {
            missed = SchedulerLocks.Read(sql).Primary ? 0 : Math.Min(missed + 1, ChecksBeforeRollover);
            if (missed == 0)
            {
                if (isSuccessor) SchedulerLocks.ReleaseSuccessor(sql);
                isSuccessor = _hasTakenOver = false;
            }
            else if (missed == ChecksBeforeRollover && !isSuccessor)
            {
                // Of several shadows, one raises the alarm.
                isSuccessor = SchedulerLocks.TryTakeSuccessor(sql);
                if (isSuccessor && !_hasTakenOver) await TakeOverAsync(stop);
            }
        }
    }

    private async Task TakeOverAsync(CancellationToken stop)
    {
        var text = $"The primary scheduler is gone, and the shadow on {Environment.MachineName} carries on.";
        await ledger.ChangeAsync(change => change.Processor.Raise(Alarm.SchedulerRollover, null, text), stop);
        _hasTakenOver = true;
        log.Warning("{Text:l}", text);
    }
}
