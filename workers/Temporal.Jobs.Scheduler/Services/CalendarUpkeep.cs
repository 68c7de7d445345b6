using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Upgrading;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Calendars;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>
/// Brings what is stored about extended calendars up to date: start times after an upgrade, and SQL's year of dates.
/// </summary>
internal sealed class CalendarUpkeep(Ledger ledger)
{
    /// <summary>Few enough that steps do not wait long for the instance lock.</summary>
    private const int CalendarsAtOnce = 50;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMinutes(1);

    /// <summary>
    /// Call in the transaction in which a scheduler joins, before it shows that it is up. No step of this release then sees a
    /// start time of release 0.1.0, and of schedulers that start together only one reports.
    /// </summary>
    public static void AtStart(LedgerChange change, ILogger log)
    {
        if (CalendarsToReview.Read(change.Sql) is not { Count: > 0 } calendars) return;
        var toReport = calendars.Where(each => !each.IsReported).Select(each => each.Name).ToHashSet();
        var reports = new CalendarUpgrade(change.Processor).Apply(calendars.Select(each => each.Name), toReport);
        foreach (var report in reports) log.Warning("{Text:l}", report);
        CalendarDayTable.CatchUp(change, int.MaxValue);
        if (SchedulerLocks.Read(change.Sql).IsEmpty)
        {
            CalendarsToReview.Clear(change.Sql);
            return;
        }

        CalendarsToReview.MarkReported(change.Sql);
        if (reports.Count == 0) return;
        const string Text = "A scheduler of release 0.1.0 is still running, and gives jobs start times on the calendars' "
            + "old dates. Stop it; the next scheduler that starts corrects them.";
        change.Processor.Raise(Alarm.VersionMismatch, null, Text);
        log.Warning(Text);
    }

    public async Task RunAsync(CancellationToken stop)
    {
        for (; ; await Task.Delay(CheckInterval, stop))
        {
            while (ledger.Database.Use(CalendarDayTable.IsBehind))
                await ledger.ChangeAsync(change => CalendarDayTable.CatchUp(change, CalendarsAtOnce), stop);
        }
    }
}
