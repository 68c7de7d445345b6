using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.Alarms;

/// <summary>Reads monitors and reports, and the events that each one tracks, in order.</summary>
internal static class MonitorQueries
{
    private const string Tracked = """
        ($1 or ($2 and e.kind = 106) or (e.kind = 101 and e.sent_id is null and ($3 or e.status = any($4))))
        and ($5 = '' or e.job_name = $5 or e.job_id in (
            with recursive inside as (
                select id, name from job where name = $5
                union all
                select j.id, j.name from job j join inside on $6 and j.box_name = inside.name)
            select id from inside))
        """;

    public static List<MonitorDefinition> Definitions(Sql sql, NamePattern names) => Catalog.Named(
        sql, "monitor", "attributes", names, row => new MonitorDefinition(row.GetString(0), StoredEstate.Attributes(row, 1)));

    /// <summary>The events after position <paramref name="after"/>, up to and including <paramref name="last"/>.</summary>
    public static IEnumerable<RecordedEvent> Between(Sql sql, MonitorDefinition monitor, long after, long last) =>
        Events(sql, monitor, "e.position > $7 and e.position <= $8", after, last);

    public static IEnumerable<RecordedEvent> Since(Sql sql, MonitorDefinition report, Instant time) =>
        Events(sql, report, "e.at >= $7", time);

    public static IEnumerable<RecordedEvent> OfLatestRuns(Sql sql, MonitorDefinition report) =>
        Events(sql, report, "(e.job_id, e.run) in (select job_id, coalesce((state->>'run')::bigint, 0) from job_state)");

    private static IEnumerable<RecordedEvent> Events(
        Sql sql, MonitorDefinition monitor, string period, params object?[] bounds) =>
        sql.Stream(
            $"select {History.Columns} from event e where {period} and {Tracked} order by e.position",
            History.Read,
            [
                monitor.AllEvents, monitor.Alarms, monitor.AllStatuses,
                monitor.Statuses.Select(word => (short)Codes.Parse<JobStatus>(word)!.Value).ToArray(),
                monitor.Job ?? "", monitor.WithMembers, .. bounds,
            ]);
}
