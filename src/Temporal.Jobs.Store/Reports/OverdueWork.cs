using NodaTime;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Store.Reports;

/// <summary>Finds work that a scheduler should have done by now, which reveals a scheduler that is up but stuck.</summary>
internal static class OverdueWork
{
    private static readonly TimeSpan Threshold = TimeSpan.FromSeconds(10);

    public static bool Exists(Sql sql, TimeSpan longerThan) => Oldest(sql, longerThan) is not null;

    /// <summary>Describes the oldest such work, or returns null if there is none.</summary>
    public static string? DescribeOldest(Sql sql, DateTimeZone zone) =>
        Oldest(sql, Threshold) is var (what, since) ? $"{what} has been due since {since.ToText(zone)}" : null;

    private static (string What, Instant Since)? Oldest(Sql sql, TimeSpan longerThan) => sql.Single<(string, Instant)?>(
        """
        select what, since from (
            select 'an event', min(due_at) from sent_event where state = 0
            union all select 'a timer', min(next_due) from job_state) as oldest (what, since)
        where since < now() - $1 order by since limit 1
        """,
        row => (row.GetString(0), row.GetInstant(1)),
        longerThan);
}
