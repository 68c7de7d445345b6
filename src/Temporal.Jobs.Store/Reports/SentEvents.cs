using NodaTime;
using Npgsql;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Store.Reports;

/// <summary><see cref="Declined"/> says why an event that was processed had no effect.</summary>
internal sealed record SentOutcome(SentState State, string? Error, string? Declined);

internal sealed record StoredSentEvent(long Id, SentEvent Event, string Sender, Instant DueAt, SentOutcome Outcome);

/// <summary>Looks up and cancels sent events.</summary>
internal static class SentEvents
{
    private const string SelectAll = "select id, payload, sender, due_at, state, error, declined from sent_event";

    /// <summary>The job's id if it is defined, and the event's if its key was sent before.</summary>
    public static (long? JobId, long? SentId) Known(Sql sql, string? job, string key) => sql.Single(
        "select (select id from job where name = $1), (select id from sent_event where key = $2)",
        row => (row.GetInt64OrNull(0), row.GetInt64OrNull(1)),
        job ?? "", key);

    public static bool HasKey(Sql sql, string key) =>
        sql.Single("select true from sent_event where key = $1", row => row.GetBoolean(0), key);

    public static StoredSentEvent? Find(Sql sql, long id) => sql.Single($"{SelectAll} where id = $1", Read, id);

    /// <summary>The events that have yet to take effect, for one job or for all, in the order in which they are due.</summary>
    public static List<StoredSentEvent> Waiting(Sql sql, string? job, int limit) => sql.Query(
        $"{SelectAll} where state = 0 and ($1::text is null or payload->>'job' = $1) order by due_at, id limit $2",
        Read, job, limit);

    /// <summary>Text that changes whenever the set of waiting events does.</summary>
    public static string WaitingVersion(Sql sql) =>
        sql.Single("select concat(count(*), '-', max(id)) from sent_event where state = 0", row => row.GetString(0))!;

    public static SentOutcome? OutcomeOf(Sql sql, long id) => sql.Single(
        "select state, error, declined from sent_event where id = $1",
        row => new SentOutcome((SentState)row.GetInt16(0), row.GetStringOrNull(1), row.GetStringOrNull(2)), id);

    /// <summary>
    /// Whether a STOP_DEMON for a scheduler in that role took effect after that position. A refused one is not recorded as such
    /// in the history.
    /// </summary>
    public static bool StoppedAfter(Sql sql, long position, bool isPrimary) => sql.Single(
        """
        select from event e left join sent_event s on s.id = e.sent_id
        where e.position > $1 and e.kind = $2 and coalesce((s.payload->>'stops_primary')::boolean, $3) = $3
        order by e.position desc limit 1
        """,
        _ => true, position, (short)EventKind.StopDemon, isPrimary);

    /// <summary>
    /// Cancels the future events that match every field set in <paramref name="like"/>, and returns their number.
    /// </summary>
    public static int Cancel(Sql sql, SentEvent like, Instant? at, string notifyChannel) => sql.Query(
        """
        update sent_event set state = 4
        where state = 0 and due_at > now() and payload @> $1::jsonb and due_at = coalesce($2::timestamptz, due_at)
        returning pg_notify($3, '')::text
        """,
        row => true, Json.Write(like), at, notifyChannel).Count;

    private static StoredSentEvent Read(NpgsqlDataReader row) => new(
        row.GetInt64(0), SentEventJson.ReadForDisplay(row.GetString(1)), row.GetString(2), row.GetInstant(3),
        new((SentState)row.GetInt16(4), row.GetStringOrNull(5), row.GetStringOrNull(6)));
}
