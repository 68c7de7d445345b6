using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Store.Watchdog;

/// <summary>A start that has happened, but long after it was decided.</summary>
internal sealed record LateStart(LedgerEvent Running, Instant DecidedAt);

/// <summary>
/// Finds the work that is overdue by more than a limit. It takes no lock and runs no rule, as either may be stuck.
/// </summary>
internal static class LateWork
{
    private static readonly string Limit = $"limit {Stall.MaxListed}";

    /// <summary>Finds late events, timers and starts. This needs only the tables that a login may read.</summary>
    public static List<Stall> Find(Sql sql, TimeSpan limit) =>
        [.. Events(sql, limit), .. Timers(sql, limit), .. Starts(sql, limit)];

    /// <summary>Finds late kills. A work order's id is its creation time in microseconds.</summary>
    public static IEnumerable<Stall> Kills(Sql sql, TimeSpan limit) => Query(
        sql, "kills have not taken effect",
        $"""
        select count(*) over (), to_timestamp(min(o.id) / 1e6), r.job_name, min(o.lane), min(r.machine)
        from work_order o join job_run r on r.id = o.try_id
        where not o.is_start and o.payload->>'is_kill' = 'true' and r.open_try is not null
          and o.id < date_part('epoch', now() - $1) * 1e6
        group by r.job_name order by 2 {Limit}
        """,
        row => new(StallKind.Kill, row.GetString(2), row.GetInstant(1), $"The kill of {row.GetString(2)} has not taken effect")
        {
            Job = row.GetString(2),
            Workflow = row.GetString(3),
            Cause = $"it still runs on {row.GetStringOrNull(4)}, whose agent is away or whose process survives the signals",
        },
        limit);

    /// <summary>What a late start waits for, as far as the ledger knows.</summary>
    public static string? WhyStartIsLate(Sql sql, string job) => sql.Single(
        """
        select s.state->>'machine', s.waiting, o.taken_at is not null from job j join job_state s on s.job_id = j.id
        left join work_order o on o.is_start and o.try_id = s.state->>'try_id' where j.name = $1
        """,
        row => (row.GetStringOrNull(0), row.GetBoolean(1), row.GetBoolean(2)) switch
        {
            (null, true, _) => "it waits for its machine script, or for its machines' agents, to answer",
            (var machine, true, _) => $"it waits for the agent for {machine} to answer",
            (var machine, _, true) => $"its order was sent to the agent for {machine}, which has not confirmed it",
            _ => "its workflow has not sent the order yet, being overloaded or at its limit of running tries",
        },
        job);

    /// <summary>
    /// The starts since the last call that were late but had no alarm, because no watchdog could check at the time. Call it in
    /// the transaction that stores their alarms.
    /// </summary>
    public static List<LateStart> TakeUnnoticedStarts(Sql sql, TimeSpan limit)
    {
        var (after, upTo) = sql.Single(
            "select position, last_position from watchdog, instance", row => (row.GetInt64(0), row.GetInt64(1)));
        if (after == upTo) return [];

        sql.Execute("update watchdog set position = $1", upTo);
        return sql.Query(
            $"""
            select {Reports.History.Columns}, before.starting_at from event e cross join lateral (
                select max(at) filter (where kind = {(int)EventKind.ChangeStatus} and status = {(int)JobStatus.Starting})
                    as starting_at,
                       bool_or(alarm in ({(int)Alarm.StartJobFail}, {(int)Alarm.MachineUnavailable})) as has_alarm
                from event where job_id = e.job_id and run = e.run and try = e.try and sent_id is null) as before
            where e.position > $1 and e.position <= $2 and e.kind = {(int)EventKind.ChangeStatus} and e.sent_id is null
              and e.status = {(int)JobStatus.Running} and e.machine is not null
              and e.at - before.starting_at > $3 and before.has_alarm is not true
              and not exists (select from pending_alarm where position is null
                              and line @> jsonb_build_object('job_id', e.job_id, 'run', e.run, 'try', e.try))
            order by e.position
            """,
            row => new LateStart(Reports.History.Read(row).Line, row.GetInstant(row.FieldCount - 1)), after, upTo, limit);
    }

    /// <summary>Who has held a lock that this instance's work has been waiting for, or null if nobody has.</summary>
    public static string? Blocker(Sql sql) => sql.Single(
        """
        select holder.pid, holder.usename::text, nullif(holder.application_name, '')
        from pg_locks held join pg_class on pg_class.oid = held.relation join pg_stat_activity holder on holder.pid = held.pid
        where relnamespace = (select oid from pg_namespace where nspname = current_schema()) and held.granted
          and holder.datname = current_database() and coalesce(holder.xact_start < now() - interval '1 second', true)
          and cardinality(pg_blocking_pids(holder.pid)) = 0
          and exists (select from pg_locks waiter where not waiter.granted and holder.pid = any(pg_blocking_pids(waiter.pid)))
        limit 1
        """,
        row => $"PostgreSQL's process {row.GetInt32(0)} (user {row.GetStringOrNull(1)}, program "
            + $"{row.GetStringOrNull(2) ?? "unknown"}) holds a lock that the schedulers need");

    private static IEnumerable<Stall> Events(Sql sql, TimeSpan limit) => Query(
        sql, "events are not applied",
        $"""
        select count(*) over (), due_at, id, payload,
               (select s.tree from job j join job_state s on s.job_id = j.id where j.name = e.payload->>'job')
        from sent_event e where state = 0 and due_at < now() - $1 order by due_at, id {Limit}
        """,
        row =>
        {
            var (id, sent, tree) = (row.GetInt64(2), SentEventJson.ReadForDisplay(row.GetString(3)), row.GetStringOrNull(4));
            var target = tree is null ? "" : $" for {sent.Job}";
            return new(
                StallKind.Event, $"{id}", row.GetInstant(1), $"Event {id}, {sent.Kind.AutoSysName()}{target}, is not applied")
            {
                Job = tree is null ? null : sent.Job,
                Workflow = (tree is null ? WorkflowKey.Instance : WorkflowKey.OfJob(tree)).Name,
            };
        },
        limit);

    private static IEnumerable<Stall> Timers(Sql sql, TimeSpan limit) => Query(
        sql, "start times and other timers have not fired",
        $"""
        select count(*) over (), next_due, name, tree, next_due is not distinct from next_start
        from job_state join job on id = job_id where next_due < now() - $1 order by next_due, id {Limit}
        """,
        row => OfJob(
            StallKind.Timer, row, $"{(row.GetBoolean(4) ? "The start time" : "A timer")} of {row.GetString(2)} has not fired"),
        limit);

    /// <summary>A job that CHANGE_STATUS has set to STARTING has no run in progress, or one that began long ago.</summary>
    private static IEnumerable<Stall> Starts(Sql sql, TimeSpan limit) => Query(
        sql, "jobs have not started",
        $"""
        select count(*) over (), (state->>'status_at')::timestamptz, name, tree from job_state s join job on id = job_id
        where status = {(int)JobStatus.Starting} and state ? 'attempt' and (state->>'status_at')::timestamptz < now() - $1
          and not exists (select from job_run r where r.id = s.state->>'try_id' and r.started_at is not null)
        order by 2, id {Limit}
        """,
        row => OfJob(StallKind.Start, row, $"{row.GetString(2)} has not started"),
        limit);

    private static Stall OfJob(StallKind kind, Npgsql.NpgsqlDataReader row, string what) =>
        new(kind, row.GetString(2), row.GetInstant(1), what)
        {
            Job = row.GetString(2),
            Workflow = WorkflowKey.OfJob(row.GetString(3)).Name,
        };

    /// <summary>The first column is the number of rows that there would be without the limit.</summary>
    private static IEnumerable<Stall> Query(
        Sql sql, string plural, string query, Func<Npgsql.NpgsqlDataReader, Stall> read, TimeSpan limit)
    {
        var rows = sql.Query(query, row => (Total: (int)row.GetInt64(0), Stall: read(row)), limit);
        return Stall.Capped(rows.ConvertAll(row => row.Stall), rows.FirstOrDefault().Total, plural);
    }
}
