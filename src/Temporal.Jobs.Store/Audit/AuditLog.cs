using NodaTime;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Audit;

/// <summary>An entry must match every filter that is set. <see cref="Before"/> is exclusive.</summary>
internal sealed record AuditFilter(
    Instant? From = null, Instant? Before = null, string? User = null, string? Machine = null, NamePattern? Job = null,
    AuditType? Type = null);

/// <summary>
/// The audit trail that <c>autotrack</c> reports. A trigger records sent events, and <see cref="ChangeAudit"/> records the
/// changes made under the instance lock.
/// </summary>
internal static class AuditLog
{
    public static int Level(Sql sql) => sql.Single("select tracking from instance", row => row.GetInt16(0));

    /// <summary>Turning tracking off is itself tracked.</summary>
    public static void SetLevel(LedgerChange change, string user, int level)
    {
        var old = Level(change.Sql);
        change.Writes.Add("update instance set tracking = $1", level);
        if (old + level > 0)
            Add(
                change.Writes,
                [new(change.Row.Now, user, AuditType.Tracking, null, [new("level", $"{level}"), new("was", $"{old}")])]);
    }

    /// <summary>Records one entry, if tracking is on, in whatever transaction <paramref name="sql"/> is in.</summary>
    public static void Record(Sql sql, string user, AuditType type, string? job, params AuditLine[] lines) => sql.Execute(
        """
        insert into audit (at, entity, type, job_name, lines)
        select clock_timestamp(), $1, $2, $3::text, $4::jsonb from instance where tracking > 0
        """,
        user, Letter(type), job, Json.Write(lines));

    public static void Add(Batch batch, IEnumerable<AuditEntry> entries) => batch.Insert(
        "audit",
        entries.Select(entry => new { entry.At, entry.Entity, Type = Letter(entry.Type), JobName = entry.Job, entry.Lines }));

    /// <summary>Oldest first. A machine's short name also matches its full one.</summary>
    public static IEnumerable<AuditEntry> Find(Sql sql, AuditFilter filter) => sql.Stream(
        """
        select at, entity, type, job_name, lines from audit, lower(substring(entity from '@([^@]*)$')) as host
        where ($1::timestamptz is null or at >= $1) and ($2::timestamptz is null or at < $2)
          and ($3::text is null or $3 in (entity, regexp_replace(entity, '@[^@]*$', '')))
          and ($4::text is null or lower($4) in (host, split_part(host, '.', 1)))
          and ($5::text is null or job_name like $5) and ($6::text is null or type = $6)
        order by id
        """,
        row => new AuditEntry(
            row.GetInstant(0), row.GetString(1), (AuditType)row.GetString(2)[0], row.GetStringOrNull(3),
            row.GetJson<AuditLine[]>(4)),
        filter.From, filter.Before, filter.User, filter.Machine, filter.Job?.Like, filter.Type is { } type ? Letter(type) : null);

    public static string Letter(AuditType type) => $"{(char)type}";
}
