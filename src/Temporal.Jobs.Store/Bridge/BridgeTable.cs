using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Bridge;

/// <summary>An instance's bridge. <see cref="IsRunning"/> says only that its process is connected.</summary>
internal sealed record BridgeStatus(string Host, bool IsRunning, Instant SeenAt, Instant? LookedAt, bool IsAway)
{
    /// <summary>Its commands to AutoSys fail.</summary>
    public bool IsFailing { get; init; }

    /// <summary>The changes that AutoSys has yet to be sent.</summary>
    public int Unsent { get; init; }

    /// <summary>Null while it works.</summary>
    public string? Trouble => !IsRunning ? "is not running"
        : IsAway ? "is stuck"
        : IsFailing ? "cannot work with AutoSys"
        : LookedAt is null ? "is still starting"
        : null;
}

/// <summary>The bridge's own row and lock, and the queries on jobs' sides.</summary>
internal static class BridgeTable
{
    /// <summary>Follows the numbers of <see cref="SchedulerLocks"/>.</summary>
    private const int LockNumber = 4;

    private const string Key = "hashtext(current_schema()) & 2147483647";

    /// <summary>Null if the instance has no bridge.</summary>
    public static BridgeStatus? Read(Sql sql) => sql.Single(
        $"""
        select host, exists (
                select from pg_locks where locktype = 'advisory' and granted and objsubid = 2 and classid = ({Key})::oid
                and objid = {LockNumber} and database = (select oid from pg_database where datname = current_database())),
            seen_at, looked_at, is_away, is_failing, (select count(*)::int from bridge_outbox)
        from bridge
        """,
        row => new BridgeStatus(
            row.GetString(0), row.GetBoolean(1), row.GetInstant(2), row.GetInstantOrNull(3), row.GetBoolean(4))
        {
            IsFailing = row.GetBoolean(5),
            Unsent = row.GetInt32(6),
        });

    /// <summary>PostgreSQL frees the lock when its connection ends.</summary>
    public static bool TryLock(Sql sql) =>
        sql.Single($"select pg_try_advisory_lock({Key}, {LockNumber})", row => row.GetBoolean(0));

    public static void TakeOver(Sql sql, Guid worker, string host) => sql.Execute(
        """
        insert into bridge (worker, host, seen_at) values ($1, $2, now())
        on conflict (only_row) do update set worker = $1, host = $2, seen_at = now()
        """,
        worker, host);

    /// <summary>Returns false if another bridge has taken over, or the bridge was retired.</summary>
    public static bool Touch(Sql sql, Guid worker) =>
        sql.Execute("update bridge set seen_at = now() where worker = $1", worker) > 0;

    public static void RecordLook(Sql sql, Instant at) => sql.Execute("update bridge set looked_at = $1", at);

    /// <summary>Returns whether that is news.</summary>
    public static bool SetAway(Sql sql, bool isAway) =>
        sql.Execute("update bridge set is_away = $1 where is_away <> $1", isAway) > 0;

    public static void SetFailing(Sql sql, bool isFailing) => sql.Execute("update bridge set is_failing = $1", isFailing);

    /// <summary>Forgets the bridge. The shadow's findings stay, as the record of what was signed off.</summary>
    public static void Retire(Sql sql) => sql.Execute("delete from bridge; delete from bridge_record; delete from bridge_outbox");

    public static Side SideOf(Sql sql, long jobId) =>
        sql.Single("select side from job_state where job_id = $1", row => (Side)row.GetInt16(0), jobId);

    public static List<string> Names(Sql sql, Side side) => Names(sql, $"side = {(int)side}");

    public static List<string> TopLevelNames(Sql sql, Side side) => Names(sql, $"side = {(int)side} and name = tree");

    /// <summary>From the bridge's records of the moves that are done, whose phase is 3.</summary>
    public static List<string> MovedJobNames(Sql sql) => sql.Query(
        """
        select jsonb_path_query(value, '$.saved[*].name') #>> '{}' from bridge_record
        where kind = 'move' and value->>'phase' = '3'
        """,
        row => row.GetString(0));

    public static List<string> NamesWithTimerBy(Sql sql, Instant time) => Names(sql, "bridge_due <= $1", time);

    public static List<string> NamesOwedBefore(Sql sql, Instant time) => Names(sql, "owed_at < $1", time);

    private static List<string> Names(Sql sql, string condition, params object?[] parameters) => sql.Query(
        $"select name from job join job_state on job_id = id where {condition} order by id", row => row.GetString(0), parameters);
}
