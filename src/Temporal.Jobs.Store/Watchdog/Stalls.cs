namespace Temporal.Jobs.Store.Watchdog;

/// <summary>
/// The stalls that the schedulers' watchdogs have found. A stall keeps its row while it lasts, so it raises only one alarm.
/// </summary>
internal static class Stalls
{
    /// <summary>A row that is not refreshed for this long is ignored, since the scheduler that found it is gone.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(30);

    /// <summary>Makes the watchdogs of several schedulers take turns, until the transaction ends.</summary>
    public static void Lock(Sql sql) => sql.Execute(
        """
        select set_config('idle_in_transaction_session_timeout', '20s', true),
               pg_advisory_xact_lock(hashtext(current_schema() || ' watchdog'))
        """);

    /// <summary>
    /// What is late or stuck now. Overdue work is looked up afresh, so it shows also while no scheduler runs; the causes, and the
    /// kinds that only a scheduler can see, are as last stored.
    /// </summary>
    public static List<Stall> Current(Sql sql)
    {
        var late = LateWork.Find(sql, TimeSpan.FromSeconds(InstanceRow.Read(sql).Settings.WatchdogLimitSeconds));
        var stored = Read(sql, "seen_at > now() - $1", Lifetime);
        var causes = stored.ToDictionary(KeyOf, stall => stall.Cause);
        return
        [
            .. stored.Where(stall => stall.Kind is not (StallKind.Event or StallKind.Timer or StallKind.Start)),
            .. late.Select(stall => stall with { Cause = causes.GetValueOrDefault(KeyOf(stall)) }),
        ];
    }

    public static List<Stall> Stored(Sql sql) => Read(sql, "true");

    public static (StallKind Kind, string Subject) KeyOf(Stall stall) => (stall.Kind, stall.Subject);

    /// <summary>
    /// Replaces one scheduler's stalls with those that it has just found. Another scheduler's rows stay until they expire.
    /// </summary>
    public static void Replace(Sql sql, Guid scheduler, IReadOnlyList<Stall> found, NodaTime.Instant now)
    {
        var batch = new Writing.Batch(sql);
        batch.Add("delete from stall where seen_by = $1 or seen_at < now() - $2", scheduler, Lifetime);
        batch.Insert(
            "stall",
            found.Select(stall => new
            {
                Kind = $"{stall.Kind}",
                stall.Subject,
                stall.Count,
                stall.Since,
                JobName = stall.Job,
                stall.What,
                stall.Cause,
                SeenBy = scheduler,
                SeenAt = now,
            }),
            "kind, subject");
        batch.Send();
    }

    private static List<Stall> Read(Sql sql, string condition, params object?[] values) => sql.Query(
        $"select kind, subject, since, what, count, job_name, cause from stall where {condition} order by since, subject",
        row => new Stall(Enum.Parse<StallKind>(row.GetString(0)), row.GetString(1), row.GetInstant(2), row.GetString(3))
        {
            Count = row.GetInt32(4),
            Job = row.GetStringOrNull(5),
            Cause = row.GetStringOrNull(6),
        },
        values);
}
