using System.Text.Json;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;

namespace Temporal.Jobs.Store.Reports;

/// <summary>Reads what a forecast starts from. Use it in the same snapshot as the estate.</summary>
internal static class LiveStateQueries
{
    private const int RunsAveraged = 20;

    public static LiveState Read(Sql sql) => new(
        sql.Query("select open_try from job_run where open_try is not null order by run, job_id", row => row.GetJson<JobTry>(0)),
        sql.Query("select name from machine_state where state->>'silent_since' is not null", row => row.GetString(0)),
        [
            .. sql.Query(
                "select due_at, payload from sent_event where state = 0 order by due_at, priority, id",
                row => Readable(row.GetInstant(0), row.GetString(1))).OfType<TimedEvent>(),
        ],
        ids => RunTimes(sql, ids));

    /// <summary>The scheduler refuses an event that it cannot read, so that has no effect to foresee.</summary>
    private static TimedEvent? Readable(Instant due, string payload)
    {
        try
        {
            return Json.Read<SentEvent>(payload) is var sent && sent.ValidationError() is null ? new(due, sent) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>
    /// The mean of a job's latest successful runs on a machine, or else the average that <c>dbstatistics</c> last stored, which
    /// outlives archived runs.
    /// </summary>
    private static Dictionary<long, Duration> RunTimes(Sql sql, IReadOnlyCollection<long> ids) => sql.Query(
        $"""
        select id, seconds from (
            select j.id, coalesce(
                (select avg(date_part('epoch', ended_at - started_at)) from (
                    select started_at, ended_at from job_run
                    where job_id = j.id and status = {(int)JobStatus.Success} and machine is not null and started_at <= ended_at
                    order by run desc, try desc limit {RunsAveraged}) as latest),
                (select seconds::float8 from job_average where job_id = j.id)) as seconds
            from unnest($1::bigint[]) as j (id) offset 0) as usual
        where seconds is not null
        """,
        row => (row.GetInt64(0), Duration.FromSeconds(Math.Round(row.GetDouble(1)))),
        [ids.ToArray()]).ToDictionary();
}
