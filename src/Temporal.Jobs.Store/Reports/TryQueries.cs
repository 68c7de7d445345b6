using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Store.Reports;

internal sealed record TryOnMachine(string Id, long Run, int Try, string Machine);

internal sealed record VanishedTry(string Job, string Id, string Machine, int? Pid);

/// <summary>Finds tries that were sent to a machine.</summary>
internal static class TryQueries
{
    /// <summary>Run 0 is the latest and -1 the one before. Without a try number, it is the run's last try.</summary>
    public static TryOnMachine? Find(Sql sql, long jobId, long run, int? tryNumber) => sql.Single(
        """
        select id, run, try, machine from job_run
        where job_id = $1 and machine is not null and $3 in (0, try) and run = case when $2 > 0 then $2 else
            (select distinct run from job_run where job_id = $1 and machine is not null
             order by run desc offset greatest(-$2, 0) limit 1) end
        order by try desc limit 1
        """,
        row => new TryOnMachine(row.GetString(0), row.GetInt64(1), row.GetInt32(2), row.GetString(3)),
        jobId, run, tryNumber ?? 0);

    /// <summary>
    /// The tries that recently ended with an unknown outcome, were not killed or overridden, and still give their jobs the
    /// status FAILURE.
    /// </summary>
    public static List<VanishedTry> Vanished(Sql sql, TimeSpan maxAge) => sql.Query(
        """
        select j.name, r.id, r.machine, r.pid from job j join job_state s on s.job_id = j.id
        join job_run r on r.job_id = j.id and r.run = (s.state->>'run')::bigint and r.try = (s.state->>'try')::int
        where s.status = $1 and r.exit_code = $2 and r.override_number is null and r.ended_at > now() - $3
          and (s.state->>'status_at')::timestamptz < r.ended_at + interval '1 millisecond'
          and not exists (select from event e where e.job_id = j.id and e.run = r.run and e.kind = $4)
        order by j.id
        """,
        row => new VanishedTry(row.GetString(0), row.GetString(1), row.GetString(2), row.GetFieldValue<int?>(3)),
        (int)JobStatus.Failure, ExitCodes.Vanished, maxAge, (int)EventKind.KillJob);
}
