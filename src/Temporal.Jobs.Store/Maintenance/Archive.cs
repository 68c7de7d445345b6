using NodaTime;

namespace Temporal.Jobs.Store.Maintenance;

/// <summary>Saves rows before they are deleted, and returns only once they are on disk.</summary>
internal delegate void KeepRows(IReadOnlyList<string> columns, IReadOnlyList<string?[]> rows);

/// <summary>Removes old history in short transactions, without the instance lock, so that jobs go on meanwhile.</summary>
internal sealed class Archive(Database database, int batchSize, int timeoutSeconds)
{
    /// <summary>A signal that is still on its way would be taken for a new event if its key were gone.</summary>
    private const int MinDaysOfKeys = 7;

    private const string EventColumns = "e.*, r.state as alarm_state, r.by_user as alarm_user, r.response as alarm_response";
    private const string EventRows = "ujo_eventvu e left join alarm_response r on r.position = e.evt_num";
    private const string IsNotInHistory = "not exists (select from event where sent_id = sent_event.id)";

    /// <summary>
    /// Marks sent events as processed, which hides them everywhere but in the history. The row stays so that its key still
    /// prevents duplicates.
    /// </summary>
    private const string Retire = "update sent_event set state = 2, error = null where state in (3, 4) and id";

    private static readonly Part History = new(
        "event", "position", "processed_at <= $1",
        $"select {EventColumns} from {EventRows} where evt_num = any($1::bigint[]) order by evt_num",
        $"""
        with gone as (delete from event where position = any($1::bigint[]) returning sent_id),
             responses as (delete from alarm_response where position = any($1::bigint[]))
        {Retire} in (select sent_id from gone)
        """);

    private static readonly Part Unprocessed = new(
        "sent_event", "id", $"state in (3, 4) and due_at <= $1 and {IsNotInHistory}",
        $"""
        select {EventColumns} from {EventRows}
        where evt_num = 0 and que_status > 2 and eoid in (select eoid(id, null) from unnest($1::bigint[]) as id) order by eoid
        """,
        $"{Retire} = any($1::bigint[])");

    private static readonly Part Keys = new(
        "sent_event", "id", $"state = 2 and due_at <= $1 and {IsNotInHistory}", null,
        "delete from sent_event where id = any($1::bigint[])");

    private static readonly Part Runs = new(
        "job_run", "id", "open_try is null and ended_at <= $1",
        "select r.job_name, v.* from job_run r join ujo_job_runs v on v.try_id = r.id where r.id = any($1) order by r.id",
        "delete from job_run where id = any($1)")
    { KeyType = "text", FirstKey = "" };

    private static readonly Part Tracked = new(
        "audit", "id", "at <= $1",
        """
        select * from ujo_audit_info left join ujo_audit_msg using (audit_info_num)
        where audit_info_num = any($1::bigint[]) order by audit_info_num, seq_no
        """,
        "delete from audit where id = any($1::bigint[])");

    /// <summary>
    /// Like the next two methods, removes the rows that are at least that many days old, and returns their number.
    /// </summary>
    public long Events(int days, KeepRows? keep)
    {
        var removed = Remove(History, days, keep) + Remove(Unprocessed, days, keep);
        Remove(Keys, Math.Max(days, MinDaysOfKeys), null);
        return removed;
    }

    public long JobRuns(int days, KeepRows? keep) => Remove(Runs, days, keep);

    public long Audit(int days, KeepRows? keep) => Remove(Tracked, days, keep);

    public static int Deletions(Sql sql, int days) => sql.Execute("delete from job_deletion where at <= $1", Cutoff(sql, days));

    private static Instant Cutoff(Sql sql, int days) => InstanceRow.Read(sql).Now - Duration.FromDays(days);

    private static void Export(Sql sql, string query, string[] keys, KeepRows keep)
    {
        string[] columns = [];
        var rows = sql.Query(
            query,
            row =>
            {
                if (columns.Length == 0) columns = [.. Enumerable.Range(0, row.FieldCount).Select(row.GetName)];
                return Enumerable.Range(0, row.FieldCount).Select(at => row.IsDBNull(at) ? null : $"{row[at]}").ToArray();
            },
            [keys]);
        keep(columns, rows);
    }

    private long Remove(Part part, int days, KeepRows? keep) => database.Use(usual =>
    {
        var sql = new Sql(usual.Connection) { TimeoutSeconds = timeoutSeconds };
        var (cutoff, after, removed) = (Cutoff(sql, days), part.FirstKey, 0L);
        while (true)
        {
            // Two archivers that run at once take turns, so that each row goes to only one of their files.
            using var transaction = sql.Connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
            sql.Execute("select pg_advisory_xact_lock(hashtext($1))", $"{database.Schema} archive");
            string[] keys =
            [
                .. sql.Stream(
                    $"""
                    select {part.Key} from {part.Table}
                    where {part.Key} > $2::{part.KeyType} and {part.IsOld} order by 1 limit $3
                    """,
                    row => $"{row[0]}", cutoff, after, batchSize),
            ];
            if (keys.Length == 0) return removed;
            if (keep is not null) Export(sql, part.Export!, keys, keep);
            sql.Execute(part.Delete, [keys]);
            transaction.Commit();
            (after, removed) = (keys[^1], removed + keys.Length);
        }
    });

    /// <summary><see cref="IsOld"/> takes the cutoff as $1; the two statements take a batch's keys.</summary>
    private sealed record Part(string Table, string Key, string IsOld, string? Export, string Delete)
    {
        public string KeyType { get; init; } = "bigint";
        public string FirstKey { get; init; } = "0";
    }
}
