namespace Temporal.Jobs.Store;

internal sealed record RunningSchedulers(bool Primary, int Shadows)
{
    public bool IsEmpty => !Primary && Shadows == 0;
}

/// <summary>The advisory locks by which schedulers show that they are up. PostgreSQL frees a lock when its holder dies.</summary>
internal static class SchedulerLocks
{
    private const int PrimaryLock = 1, ShadowLock = 2, SuccessorLock = 3;
    private const string Key = "hashtext(current_schema()) & 2147483647";

    public static RunningSchedulers Read(Sql sql) => sql.Single(
        $"""
        select count(*) filter (where objid = {PrimaryLock}) > 0, count(*) filter (where objid = {ShadowLock})::int from pg_locks
        where locktype = 'advisory' and granted and objsubid = 2 and classid = ({Key})::oid
          and database = (select oid from pg_database where datname = current_database())
        """,
        row => new RunningSchedulers(row.GetBoolean(0), row.GetInt32(1)))!;

    /// <summary>Without this, PostgreSQL would keep the locks of a machine that lost power for two hours.</summary>
    public static void ShortenKeepAlive(Sql sql) =>
        sql.Execute("set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3");

    public static bool TryTakePrimary(Sql sql) => Call(sql, "pg_try_advisory_lock", PrimaryLock);

    public static void TakeShadow(Sql sql) => Call(sql, "pg_try_advisory_lock_shared", ShadowLock);

    /// <summary>Held by the one shadow that reports the loss of the primary.</summary>
    public static bool TryTakeSuccessor(Sql sql) => Call(sql, "pg_try_advisory_lock", SuccessorLock);

    public static void ReleaseSuccessor(Sql sql) => Call(sql, "pg_advisory_unlock", SuccessorLock);

    public static void ReleaseAll(Sql sql) => sql.Execute("select pg_advisory_unlock_all()");

    private static bool Call(Sql sql, string function, int number) =>
        sql.Single($"select {function}({Key}, {number})", row => row.GetBoolean(0));
}
