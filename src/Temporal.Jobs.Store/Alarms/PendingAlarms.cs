using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Alarms;

/// <summary>
/// Alarms that are raised without the instance lock, because the lock or the history may be what is stuck. A scheduler moves
/// them to the history as soon as it can, and the webhook does not wait for that.
/// </summary>
internal static class PendingAlarms
{
    private const int MaxTextLength = 2000;

    public static void Add(Database database, Alarm alarm, string text) => database.Use(sql =>
    {
        Add(sql, alarm, job: null, text, InstanceRow.Read(sql).Now);
        return true;
    });

    /// <summary>With a job, the alarm is for that job's current run.</summary>
    public static void Add(Sql sql, Alarm alarm, string? job, string text, Instant now)
    {
        var line = new LedgerEvent(EventKind.Alarm, now) { Job = job };
        var ofRun = job is null ? null : sql.Single(
            """
            select id, coalesce((state->>'run')::bigint, 0), coalesce((state->>'try')::int, 0), state->>'machine'
            from job join job_state on job_id = id where name = $1
            """,
            row => line with
            {
                JobId = row.GetInt64(0),
                Run = row.GetInt64(1),
                Try = row.GetInt32(2),
                Machine = row.GetStringOrNull(3),
            },
            job);
        Add(sql, alarm, ofRun ?? line, text);
    }

    /// <summary>Adds an alarm with the time, job, run and machine of <paramref name="about"/>.</summary>
    public static void Add(Sql sql, Alarm alarm, LedgerEvent about, string text) => sql.Execute(
        "insert into pending_alarm (line) values ($1::jsonb)",
        Json.Write(
            about with { Kind = EventKind.Alarm, Alarm = alarm, Status = null, Text = StorableText.From(text, MaxTextLength) }));

    public static bool Any(Sql sql) => sql.Single("select from pending_alarm where position is null limit 1", _ => true);

    /// <summary>Returns the lines that were added to the history.</summary>
    public static List<LedgerEvent> MoveToHistory(LedgerChange change, bool mails)
    {
        var rows = change.Sql.Query(
            "select id, line, posted from pending_alarm where position is null order by id for update skip locked",
            row => (Id: row.GetInt64(0), Line: row.GetJson<LedgerEvent>(1), IsPosted: row.GetBoolean(2)));
        foreach (var (id, line, isPosted) in rows)
        {
            var position = change.Row.LastPosition + change.Processor.Estate.Events.Count + 1;
            change.Processor.Raise(line, mails);
            if (isPosted) change.Writes.Add("update pending_alarm set position = $2 where id = $1", id, position);
            else change.Writes.Add("delete from pending_alarm where id = $1", id);
        }
        return rows.ConvertAll(row => row.Line);
    }
}
