using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Store.Reports;

/// <summary>The pending work. A lag is the number of seconds for which the oldest due item has waited.</summary>
internal sealed record Workload(double EventLag, double TimerLag, long DueEvents, long FutureEvents, long Orders);

/// <summary>The figures behind the metrics. None takes the instance lock, and none reads the whole history.</summary>
internal static class MetricsQueries
{
    public static Workload Workload(Sql sql) => sql.Single(
        """
        select greatest(date_part('epoch', now() - min(due_at)), 0),
               greatest(date_part('epoch', now() - (select min(next_due) from job_state)), 0),
               count(*) filter (where due_at <= now()), count(*) filter (where due_at > now()), (select count(*) from work_order)
        from sent_event where state = 0
        """,
        row => new Workload(row.GetDouble(0), row.GetDouble(1), row.GetInt64(2), row.GetInt64(3), row.GetInt64(4)))!;

    public static Dictionary<JobStatus, long> Jobs(Sql sql) =>
        Counts<JobStatus>(sql, "select status, count(*) from job_state group by 1");

    public static Dictionary<AlarmState, long> Alarms(Sql sql) => Counts<AlarmState>(
        sql,
        $"""
        select coalesce(r.state, {(int)AlarmState.Open})::smallint, count(*)
        from event e left join alarm_response r using (position) where e.kind = {(int)EventKind.Alarm} group by 1
        """);

    /// <summary>Counts the status changes after that position in the history. A try that is retried does not count.</summary>
    public static Dictionary<JobStatus, long> StatusChangesAfter(Sql sql, long position) => Counts<JobStatus>(
        sql,
        $"""
        select status, count(*) from event
        where position > $1 and kind = {(int)EventKind.ChangeStatus} and sent_id is null and not passing group by 1
        """,
        position);

    public static Dictionary<Alarm, long> AlarmsAfter(Sql sql, long position) => Counts<Alarm>(
        sql,
        $"select alarm, count(*) from event where position > $1 and kind = {(int)EventKind.Alarm} and alarm > 0 group by 1",
        position);

    private static Dictionary<T, long> Counts<T>(Sql sql, string query, params object?[] values) where T : struct, Enum =>
        sql.Stream(query, row => ((T)Enum.ToObject(typeof(T), row.GetInt16(0)), row.GetInt64(1)), values).ToDictionary();
}
