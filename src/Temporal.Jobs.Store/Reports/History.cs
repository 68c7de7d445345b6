using NodaTime;
using Npgsql;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Store.Reports;

internal sealed record RecordedEvent(long Position, LedgerEvent Line, Instant ProcessedAt);

/// <summary>A line of a detail report. <see cref="ProcessedAt"/> is null for an event that has not taken effect.</summary>
internal sealed record DetailLine(LedgerEvent Line, SentState State, Instant? ProcessedAt);

/// <summary>Reads the instance's events.</summary>
internal static class History
{
    public const string Columns = """
        e.position, e.processed_at, e.kind, e.at, e.job_id, e.job_name, e.run, e.try, e.status, e.alarm, e.exit_code,
        e.machine, e.text, e.sent_id, e.passing
        """;

    public static long LastPosition(Sql sql) => sql.Single("select last_position from instance", row => row.GetInt64(0));

    public static List<RecordedEvent> After(Sql sql, long position, int limit) =>
        sql.Query($"select {Columns} from event e where position > $1 order by position limit $2", Read, position, limit);

    /// <summary>The events below a position, newest first. <c>Sender</c> is set on those that record a sent event.</summary>
    public static List<(RecordedEvent Event, string? Sender)> Before(Sql sql, long position, long? jobId, int limit)
    {
        // With a job, the "+ 0" keeps the planner from walking the whole history in order of position.
        var rest = jobId is null ? "order by e.position" : $"and e.job_id = {jobId} order by e.position + 0";
        return sql.Query(
            $"""
            select {Columns}, s.sender from event e left join sent_event s on s.id = e.sent_id
            where e.position < $1 {rest} desc limit $2
            """,
            row => (Read(row), row.GetStringOrNull(row.FieldCount - 1)), position, limit);
    }

    /// <summary>The history's record of a sent event, and the job's events since then.</summary>
    public static IEnumerable<RecordedEvent> Since(Sql sql, long jobId, long sentId) => sql.Stream(
        $"""
        select {Columns} from event e join event sent on sent.job_id = $1 and sent.sent_id = $2
        where e.job_id = $1 and e.run >= sent.run and e.position >= sent.position order by e.position
        """,
        Read, jobId, sentId);

    /// <summary>By job id: the events of each job's run and, for its latest, those sent since that have had no effect.</summary>
    public static ILookup<long, DetailLine> OfRuns(Sql sql, IReadOnlyList<JobSummary> jobs)
    {
        // A box's member becomes ACTIVATED before it gets its new run number, so that event would show at the end of the previous
        // run.
        var recorded = sql.Query(
            $"""
            select {Columns}, sent.state from unnest($1, $2) as page (job_id, run) join event e using (job_id, run)
            left join sent_event sent on sent.id = e.sent_id
            where e.status is distinct from {(int)JobStatus.Activated} order by e.position
            """,
            row => new DetailLine(
                Read(row).Line, (SentState?)row.GetFieldValue<short?>(15) ?? SentState.Processed, row.GetInstant(1)),
            jobs.Select(job => job.Place.Id).ToArray(), jobs.Select(job => job.Run.Run).ToArray());
        return recorded.Concat(WithoutEffect(sql, [.. jobs.Where(job => job.IsLatest)]))
            .ToLookup(detail => detail.Line.JobId!.Value);
    }

    private static List<DetailLine> WithoutEffect(Sql sql, JobSummary[] jobs) => sql.Query(
        """
        select page.job_id, s.id, s.payload, s.due_at, s.state, s.error
        from unnest($1, $2, $3) as page (job_id, name, since) join sent_event s on s.payload->>'job' = page.name
        where s.state <> 2 and (s.state = 0 or s.due_at >= page.since)
          and (s.state <> 3 or not exists (select from event where job_id = page.job_id and sent_id = s.id))
        order by s.due_at, s.id
        """,
        row =>
        {
            var sent = SentEventJson.ReadForDisplay(row.GetString(2));
            var line = new LedgerEvent(sent.Kind, row.GetInstant(3))
            {
                JobId = row.GetInt64(0),
                SentId = row.GetInt64(1),
                Status = sent.Status,
                Alarm = sent.Alarm,
                Text = row.GetStringOrNull(5) ?? sent.Comment,
            };
            return new DetailLine(line, (SentState)row.GetInt16(4), null);
        },
        Array.ConvertAll(jobs, job => job.Place.Id),
        Array.ConvertAll(jobs, job => job.Name),
        Array.ConvertAll(jobs, job => job.Run.Start?.ToDateTimeUtc() ?? DateTime.UnixEpoch));

    public static RecordedEvent Read(NpgsqlDataReader row) => new(
        row.GetInt64(0),
        new((EventKind)row.GetInt16(2), row.GetInstant(3))
        {
            JobId = row.GetInt64OrNull(4),
            Job = row.GetStringOrNull(5),
            Run = row.GetInt64(6),
            Try = row.GetInt32(7),
            Status = (JobStatus?)row.GetFieldValue<short?>(8),
            Alarm = (Alarm?)row.GetFieldValue<short?>(9),
            ExitCode = row.GetFieldValue<int?>(10),
            Machine = row.GetStringOrNull(11),
            Text = row.GetStringOrNull(12),
            SentId = row.GetInt64OrNull(13),
            IsPassing = row.GetBoolean(14),
        },
        row.GetInstant(1));
}
