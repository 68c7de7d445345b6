using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Maintenance;

/// <summary>
/// The sums of one kind of event in a quarter of an hour. <see cref="Code"/> is the status or the alarm, 0 if there is none, and
/// -1 for events that had no effect or only asked for a change of status. Times are in seconds.
/// </summary>
internal sealed record EventSums(
    Instant QuarterHour, EventKind Kind, int Code, long Events, long Answered, double ResponseTime, long ServiceDeskRequests,
    double Latency, double MaxLatency, double Lag, double MaxLag);

/// <summary>
/// What <c>autoaggr</c> reports. Each event is either in the history or in the stored sums, since one statement moves it. So the
/// figures are always current, and no event counts twice.
/// </summary>
internal static class EventStatistics
{
    /// <summary>A statement that adds the rows of <paramref name="events"/> to the stored sums.</summary>
    public static string Keep(string events) => $"""
        insert into event_statistics as old {SumsOf(events)} order by 1, 2, 3
        on conflict (quarter_hour, kind, code) do update set
            events = old.events + excluded.events, answered = old.answered + excluded.answered,
            response_seconds = old.response_seconds + excluded.response_seconds,
            service_desk_requests = old.service_desk_requests + excluded.service_desk_requests,
            latency_seconds = old.latency_seconds + excluded.latency_seconds,
            max_latency = greatest(old.max_latency, excluded.max_latency),
            lag_seconds = old.lag_seconds + excluded.lag_seconds, max_lag = greatest(old.max_lag, excluded.max_lag)
        """;

    /// <summary>In order of time. A null <paramref name="from"/> is the beginning.</summary>
    public static List<EventSums> Between(Sql sql, Instant? from, Instant before) =>
        new Sql(sql.Connection) { TimeoutSeconds = 0 }.Query(
            $"""
            select * from event_statistics where quarter_hour >= $1 and quarter_hour < $2
            union all {SumsOf("(select * from event where at >= $1 and at < $2)")}
            order by 1
            """,
            row => new EventSums(
                row.GetInstant(0), (EventKind)row.GetInt16(1), row.GetInt32(2), row.GetInt64(3), row.GetInt64(4),
                row.GetDouble(5), row.GetInt64(6), row.GetDouble(7), row.GetDouble(8), row.GetDouble(9), row.GetDouble(10)),
            from ?? NodaConstants.UnixEpoch, before);

    /// <summary>For the AGGREGATE event. After <c>-d</c>, the figures are those of the events that are still stored.</summary>
    public static void DeleteIfAsked(Batch batch, long sentId) => batch.Add(
        """
        delete from event_statistics
        where exists (select from sent_event where id = $1 and payload->>'deletes_statistics' = 'true')
        """,
        sentId);

    private static string SumsOf(string events) => $"""
        select date_bin('15 minutes', e.at, 'epoch'), e.kind,
            case when s.state = 3 or s.declined is not null then -1
                when e.kind = {(int)EventKind.Alarm} then coalesce(e.alarm, 0)
                when e.kind <> {(int)EventKind.ChangeStatus} then 0
                when e.sent_id is not null or (e.passing and e.status <> {(int)JobStatus.Failure}) then -1
                else coalesce(e.status, 0) end,
            count(*), count(r.at), sum(greatest(date_part('epoch', r.at - e.at), 0)),
            count(*) filter (where e.kind = {(int)EventKind.Alarm}
                and e.alarm in ({(int)Alarm.JobFailure}, {(int)Alarm.JobTerminated})
                and (select jil_flag(attributes, 'service_desk') from job where id = e.job_id) = 1),
            sum(latency), max(latency), sum(lag), max(lag)
        from {events} e left join alarm_response r using (position) left join sent_event s on s.id = e.sent_id,
            lateral (select greatest(date_part('epoch', e.processed_at - e.at), 0) as latency,
                            greatest(date_part('epoch', e.written_at - e.processed_at), 0) as lag) as times
        group by 1, 2, 3
        """;
}
