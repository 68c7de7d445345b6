using NodaTime;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Store.Reports;

/// <summary>Finds work that a scheduler should have done by now, which reveals a scheduler that is up but stuck.</summary>
internal static class OverdueWork
{
    private static readonly TimeSpan Threshold = TimeSpan.FromSeconds(10);

    /// <summary>Describes the oldest such work, or returns null if there is none.</summary>
    public static string? DescribeOldest(Sql sql, DateTimeZone zone) => sql.Single(
        """
        select what, since from (
            select 'an event', min(due_at) from sent_event where state = 0
            union all select 'a timer', min(next_due) from job_state) as oldest (what, since)
        where since < now() - $1 order by since limit 1
        """,
        row => $"{row.GetString(0)} has been due since {row.GetInstant(1).ToText(zone)}",
        Threshold);
}
