using Serilog;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Scheduler.Operations;

internal sealed record Attendance(bool Primary, int Shadows)
{
    public bool IsEmpty => !Primary && Shadows == 0;
}

/// <summary>
/// Shows that a scheduler is there, by advisory locks that PostgreSQL frees when it dies. The first is the primary and the
/// rest are shadows. All of them work: the roles only serve operators' scripts and alarms.
/// </summary>
internal sealed class Presence(Ledger ledger, ILogger log) : IDisposable
{
    private const int PrimaryLock = 1, ShadowLock = 2, SuccessorLock = 3;

    /// <summary>A primary that only reconnects is back sooner, and STOP_DEMON ends the shadow sooner.</summary>
    private const int LooksBeforeRollover = 4;

    private const string Key = "hashtext(current_schema()) & 2147483647";

    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);

    private Sql? _sql;
    private bool? _isPrimary;
    private bool _hasTakenOver;

    public static Attendance Read(Sql sql) => sql.Single(
        $"""
        select count(*) filter (where objid = {PrimaryLock}) > 0, count(*) filter (where objid = {ShadowLock})::int from pg_locks
        where locktype = 'advisory' and granted and objsubid = 2 and classid = ({Key})::oid
          and database = (select oid from pg_database where datname = current_database())
        """,
        row => new Attendance(row.GetBoolean(0), row.GetInt32(1)))!;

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

        if (Read(change.Sql).IsEmpty)
        {
            if (!isFirst && wanted.TimeZone != storedZone)
                log.Warning("The instance's time zone changes from {Old:l} to {New:l}", storedZone, wanted.TimeZone);
            else
                log.Information("The instance's time zone is {Zone:l}", wanted.TimeZone);
            change.ChangeSettings(wanted);

            // The ledger may have been restored under workflows that are still open.
            Lanes.WakeAll(change.Writes);
        }
        else if (Differences(wanted, change.Row.Settings) is { Length: > 0 } names)
        {
            log.Warning(
                "Another scheduler is running, so these settings stay as they are until all have stopped: {Names:l}", names);
        }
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
            if (connection?.State == System.Data.ConnectionState.Open) _sql!.Execute("select pg_advisory_unlock_all()");
        }
        catch (Exception error) when (Faults.IsOfDatabase(error))
        {
            // They went with the connection.
        }
        _sql = null;
    }

    private static string Differences(EngineSettings one, EngineSettings other) =>
        string.Join(", ", typeof(EngineSettings).GetProperties()
            .Where(setting => Json.Write(setting.GetValue(one)) != Json.Write(setting.GetValue(other)))
            .Select(setting => setting.Name));

    private static bool Lock(Sql sql, string function, int number) =>
        sql.Single($"select {function}({Key}, {number})", row => row.GetBoolean(0));

    private Sql Enter()
    {
        var sql = _sql = new(ledger.Database.Connect());

        // Otherwise a machine that loses power would count as up for two hours.
        sql.Execute("set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3");
        var isPrimary = _isPrimary != false && Lock(sql, "pg_try_advisory_lock", PrimaryLock);
        if (!isPrimary) Lock(sql, "pg_try_advisory_lock_shared", ShadowLock);
        if (isPrimary != _isPrimary) log.Information("This is {Role:l} scheduler", isPrimary ? "the primary" : "a shadow");
        _isPrimary = isPrimary;
        return sql;
    }

    private async Task WatchAsync(Sql sql, CancellationToken stop)
    {
        var isSuccessor = false;
        for (var missed = 0; ; await Task.Delay(Beat, stop))
        {
            missed = Read(sql).Primary ? 0 : Math.Min(missed + 1, LooksBeforeRollover);
            if (missed == 0)
            {
                if (isSuccessor) Lock(sql, "pg_advisory_unlock", SuccessorLock);
                isSuccessor = _hasTakenOver = false;
            }
            else if (missed == LooksBeforeRollover && !isSuccessor)
            {
                // Of several shadows, one raises the alarm.
                isSuccessor = Lock(sql, "pg_try_advisory_lock", SuccessorLock);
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
