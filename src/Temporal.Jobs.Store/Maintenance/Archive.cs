using NodaTime;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Store.Maintenance;

/// <summary>Saves rows before they are deleted, and returns only once they are on disk.</summary>
internal delegate void KeepRows(IReadOnlyList<string> columns, IReadOnlyList<string?[]> rows);

/// <summary>A job's definition that was replaced or deleted. Release 0.1.0 did not record who saved one.</summary>
internal sealed record JobVersion(
    string Name, AttributeSet Attributes, Instant SavedAt, string? SavedBy, Instant EndedAt, bool IsDeleted);

/// <summary>Removes old history in short transactions, without the instance lock, so that jobs go on meanwhile.</summary>
internal sealed class Archive(Database database, int batchSize, int timeoutSeconds)
{
    /// <summary>A signal that is still on its way would be taken for a new event if its key were gone.</summary>
    private const int MinDaysOfKeys = 7;

    /// <summary>The files' columns are listed, since sites load them into tables that do not grow with the views.</summary>
    private const string EventColumns = """
        eoid, joid, job_name, box_name, autoserv, event, eventtxt, status, statustxt, alarm, alarmtxt, event_time_gmt, run_num,
        ntry, exit_code, machine, text, que_status, stamp, evt_num,
        r.state as alarm_state, r.by_user as alarm_user, r.response as alarm_response
        """;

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
        with gone as (delete from event where position = any($1::bigint[]) returning *),
             sums as ({EventStatistics.Keep("gone")}),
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
        """
        select job_name, joid, run_num, ntry, startime, endtime, runtime, v.status, v.exit_code, run_machine, over_num, try_id
        from job_run r join ujo_job_runs v on v.try_id = r.id where r.id = any($1) order by r.id
        """,
        "delete from job_run where id = any($1)")
    { KeyType = "text", FirstKey = "" };

    private static readonly Part Tracked = new(
        "audit", "id", "at <= $1",
        """
        select audit_info_num, entity, time, type, seq_no, attribute, value, is_edit
        from ujo_audit_info left join ujo_audit_msg using (audit_info_num)
        where audit_info_num = any($1::bigint[]) order by audit_info_num, seq_no
        """,
        "delete from audit where id = any($1::bigint[])");

    /// <summary>A deleted job's last definition also covers what was recorded after the deletion.</summary>
    private static readonly Part Versions = new(
        "job_version", "id",
        """
        ended_at <= $1
        and not exists (select from event e where e.job_id = job_version.job_id and e.processed_at >= saved_at
                        and (is_deleted or e.processed_at <= job_version.ended_at))
        and not exists (select from job_run r where r.job_id = job_version.job_id
                        and coalesce(r.ended_at, 'infinity') >= saved_at
                        and coalesce(r.started_at, r.ended_at, '-infinity') <= job_version.ended_at)
        """,
        """
        select job_name, attributes, saved_at, saved_by, ended_at, is_deleted from job_version
        where id = any($1::bigint[]) order by id
        """,
        "delete from job_version where id = any($1::bigint[])");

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

    /// <summary>Removes the definitions that were replaced or deleted that long ago, and that no history refers to.</summary>
    public long JobVersions(int days, Action<IReadOnlyList<JobVersion>>? keep) =>
        InBatches(Versions, days, (sql, keys) => keep?.Invoke(sql.Query(
            Versions.Export!,
            row => new JobVersion(
                row.GetString(0), new(row.GetJson<AttributeValue[]>(1)), row.GetInstant(2), row.GetStringOrNull(3),
                row.GetInstant(4), row.GetBoolean(5)),
            [keys])));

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

    private long Remove(Part part, int days, KeepRows? keep) =>
        InBatches(part, days, keep is null ? null : (sql, keys) => Export(sql, part.Export!, keys, keep));

    private long InBatches(Part part, int days, Action<Sql, string[]>? export) => database.Use(usual =>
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
            export?.Invoke(sql, keys);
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
