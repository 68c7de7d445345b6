using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Queues;

/// <summary>A job of another instance that a condition here has named since <see cref="Since"/>.</summary>
internal sealed record WatchedJob(string Instance, string Job, Instant Since);

internal sealed record ExternalChange(long Position, string Job, Instant ProcessedAt, JobFacts Facts);

/// <summary>
/// Queries for following another instance's history. Those that take <c>own</c> read this instance, and those that take
/// <c>other</c> read the followed one.
/// </summary>
internal static class FollowedInstances
{
    private const string StatusChange = "kind = 101 and sent_id is null and not passing";
    private const string ChangeColumns = "position, job_name, processed_at, status, at, exit_code";

    public static List<WatchedJob> Watched(Sql own) => own.Query(
        """
        select subject, min(saved_at)
        from job, unnest(subjects) as subject where subject like '^%' group by subject
        """,
        row =>
        {
            var parts = row.GetString(0)[1..].Split(':', 2);
            return new WatchedJob(parts[0], parts[1], row.GetInstant(1));
        });

    public static (long? Position, bool Unavailable) Progress(Sql own, string instance) => own.Single(
        "select position, unavailable from followed_instance where name = $1",
        row => (row.GetInt64OrNull(0), row.GetBoolean(1)), instance);

    public static void SaveProgress(LedgerChange change, string instance, long? position, bool unavailable) =>
        change.Writes.Insert("followed_instance", [new { Name = instance, position, unavailable }], "name");

    public static long PositionAt(Sql other, Instant time) =>
        other.Single(
            "select position from event where processed_at < $1 order by position desc limit 1", row => row.GetInt64(0), time);

    public static List<ExternalChange> Changes(Sql other, string[] jobs, long after, long upTo) => other.Query(
        $"""
        select {ChangeColumns} from event
        where position > $2 and position <= $3 and {StatusChange} and job_name = any($1) order by position
        """,
        Read, jobs, after, upTo);

    /// <summary>The job as it was at a position, or null if the other instance has no such job.</summary>
    public static JobFacts? FactsAt(Sql other, string name, long position)
    {
        if (new StoredEstate(() => other).Job(name) is not { } job) return null;
        var changedSince = other.Single(
            $"select exists (select from event where job_id = $1 and position > $2 and {StatusChange})",
            row => row.GetBoolean(0), job.Id, position);
        if (!changedSince) return JobFacts.Of(job.State);
        return other.Single(
            $"""
            select {ChangeColumns} from event
            where job_id = $1 and position <= $2 and {StatusChange} order by position desc limit 1
            """,
            Read, job.Id, position)?.Facts ?? JobFacts.Of(new());
    }

    private static ExternalChange Read(Npgsql.NpgsqlDataReader row)
    {
        var (status, at) = ((JobStatus)row.GetInt16(3), row.GetInstant(4));
        return new(
            row.GetInt64(0), row.GetString(1), row.GetInstant(2),
            new(status, at, status.HasEnded() ? at : null, 0, row.GetFieldValue<int?>(5)));
    }
}
