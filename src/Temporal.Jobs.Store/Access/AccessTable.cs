using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Audit;

namespace Temporal.Jobs.Store.Access;

/// <summary>Stores what <c>autosys_secure</c> sets, and records refusals.</summary>
internal static class AccessTable
{
    public static AccessRules Read(Sql sql) => new(sql.Query(
        "select kind, who, name from access order by kind, name, who",
        row => new AccessEntry(Enum.Parse<AccessKind>(row.GetString(0)), Identity.Parse(row.GetString(1))!, row.GetString(2))));

    /// <summary>
    /// The sender's policy, for an advisory check outside the instance lock. It reads only the jobs that it is asked about.
    /// </summary>
    public static Policy PolicyOf(Sql sql, Sender sender) => new(Read(sql), sender, new Estate(new StoredEstate(() => sql)).Jobs);

    /// <summary>A faster <see cref="PolicyOf"/> that is valid only for <see cref="Policy.WhyCannotSend"/>.</summary>
    public static Policy PolicyToSend(Sql sql, Sender sender) => new(Read(sql), sender, new(new JobPermissions(sql)));

    public static void Add(Sql sql, AccessEntry entry, bool isMadeHere) => sql.Execute(
        "insert into access (kind, name, who, is_made_here) values ($1, $2, $3, $4)",
        $"{entry.Kind}", entry.Name, $"{entry.Who}", isMadeHere);

    public static void Remove(Sql sql, AccessEntry entry) =>
        sql.Execute("delete from access where (kind, name, who) = ($1, $2, $3)", $"{entry.Kind}", entry.Name, $"{entry.Who}");

    public static void RecordRefusal(Sql sql, Sender sender, string? job, string reason) =>
        AuditLog.Record(sql, sender.Name, AuditType.Security, job, new AuditLine("refused", reason));
}
