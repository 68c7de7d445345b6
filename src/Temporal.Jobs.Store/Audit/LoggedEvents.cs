using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.Audit;

/// <summary>An event with what its line in the scheduler's log needs from other rows.</summary>
internal sealed record LoggedEvent(RecordedEvent Recorded)
{
    /// <summary>A status that CHANGE_STATUS set. <see cref="Comment"/> is then its sender's.</summary>
    public bool IsByHand { get; init; }

    public string? Comment { get; init; }

    /// <summary>For a job that is STARTING before its machine has answered: the machine that it is meant for.</summary>
    public string? IntendedMachine { get; init; }

    /// <summary>For the alarm of a job's end: the exit code of that end.</summary>
    public int? EndExitCode { get; init; }
}

/// <summary>Reads the history for the scheduler's log.</summary>
internal static class LoggedEvents
{
    private const int Status = (int)EventKind.ChangeStatus;

    private static readonly string Select = $"""
        select {History.Columns}, request.position is not null, request.text,
            case when e.status = {(int)JobStatus.Starting} and e.machine is null then coalesce(
                (select max(machine) from job_run r where (r.job_id, r.run, r.try) = (e.job_id, e.run, e.try)),
                (select jil_text(attributes, 'machine') from job where id = e.job_id)) end,
            case when e.alarm in ({(int)Alarm.JobFailure}, {(int)Alarm.JobTerminated}) and e.sent_id is null then
                (select exit_code from event s
                 where (s.job_id, s.run) = (e.job_id, e.run) and s.kind = {Status} and s.position + 0 < e.position
                 order by s.position + 0 desc limit 1) end
        from event e left join lateral (
            select position, text, sent_id, status from event s
            where e.kind = {Status} and e.sent_id is null and (s.job_id, s.run) = (e.job_id, e.run) and s.kind = {Status}
                and s.position + 0 < e.position and s.processed_at = e.processed_at
            order by s.position + 0 desc limit 1) as request on request.sent_id is not null and request.status = e.status
        """;

    public static List<LoggedEvent> After(Sql sql, long position, int limit) =>
        Read(sql, "where e.position > $1 order by e.position limit $2", position, limit);

    /// <summary>Newest first, beginning with that position.</summary>
    public static List<LoggedEvent> BackFrom(Sql sql, long position, int limit) =>
        Read(sql, "where e.position <= $1 order by e.position desc limit $2", position, limit);

    /// <summary>Null if the event has been archived, or does not exist.</summary>
    public static Instant? TimeOf(Sql sql, long position) =>
        sql.Single("select processed_at from event where position = $1", row => row.GetInstantOrNull(0), position);

    /// <summary>The position after which every stored event was processed later than the time.</summary>
    public static long LastPositionAt(Sql sql, Instant time) => sql.Single(
        """
        select coalesce((select position from event where processed_at <= $1 order by position desc limit 1),
                        (select min(position) - 1 from event), last_position)
        from instance
        """,
        row => row.GetInt64(0), time);

    private static List<LoggedEvent> Read(Sql sql, string rest, long position, int limit) => sql.Query(
        $"{Select} {rest}",
        row => new LoggedEvent(History.Read(row))
        {
            IsByHand = row.GetBoolean(row.FieldCount - 4),
            Comment = row.GetStringOrNull(row.FieldCount - 3),
            IntendedMachine = row.GetStringOrNull(row.FieldCount - 2),
            EndExitCode = row.GetFieldValue<int?>(row.FieldCount - 1),
        },
        position, limit);
}
