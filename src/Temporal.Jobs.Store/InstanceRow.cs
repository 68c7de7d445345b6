using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store;

/// <summary>The instance's settings and counters, with the database's time, which is the one clock that decisions use.</summary>
internal sealed record InstanceRow(
    EngineSettings Settings, long Revision, long CatalogRevision, long LastPosition, long LastJobId, long LastRun, long LastTurn,
    Instant Now)
{
    /// <summary>The timeout disconnects a process that freezes while it holds the lock, so that the others go on.</summary>
    private const string Locked =
        "(select *, set_config('idle_in_transaction_session_timeout', '120s', true) from instance for update) as locked";

    public static InstanceRow Read(Sql sql) => From(sql, "instance");

    /// <summary>False until a scheduler has started for the first time.</summary>
    public static bool HasSettings(Sql sql) => sql.Single("select settings is not null from instance", row => row.GetBoolean(0));

    /// <summary>Null until a scheduler has started. It reads no JSON, which would slow the start of a command.</summary>
    public static AutoSysRelease? ReadRelease(Sql sql) => sql.Single(
        "select coalesce(settings->>'release', '4.5') from instance where settings is not null",
        row => Releases.Parse(row.GetString(0)));

    /// <summary>Takes the instance lock. The time is read once it is held.</summary>
    public static InstanceRow Lock(Sql sql) => From(sql, Locked);

    private static InstanceRow From(Sql sql, string source) => sql.Single(
        $"""
        select settings, revision, catalog_revision, last_position, last_job_id, last_run, last_turn, clock_timestamp()
        from {source}
        """,
        row => new InstanceRow(
            row.IsDBNull(0) ? new() : row.GetJson<EngineSettings>(0),
            row.GetInt64(1), row.GetInt64(2), row.GetInt64(3), row.GetInt64(4), row.GetInt64(5), row.GetInt64(6),
            row.GetInstant(7)))!;
}
