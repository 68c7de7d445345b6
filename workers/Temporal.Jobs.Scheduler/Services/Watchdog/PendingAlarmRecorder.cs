using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Scheduler.Services.Watchdog;

/// <summary>
/// Moves the watchdog's alarms to the history. It may wait long for the instance lock, so it is a loop of its own.
/// </summary>
internal sealed class PendingAlarmRecorder(Database database, ILogger log)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    public async Task RunAsync(CancellationToken stop)
    {
        for (; ; await Task.Delay(Interval, stop))
        {
            if (!database.Use(PendingAlarms.Any)) continue;

            List<LedgerEvent> recorded;
            try
            {
                recorded = await MoveAsync(mails: true, stop);
            }
            catch (Exception error) when (!stop.IsCancellationRequested && !OutageRetry.IsOutage(error))
            {
                // Mail needs the job's definition and an order, and either may be the very thing that is stuck.
                recorded = await MoveAsync(mails: false, stop);
            }
            recorded.ForEach(alarm => SchedulerLog.Write(log, alarm));
        }
    }

    /// <summary>With a ledger of its own, since a step that hangs keeps the scheduler's ledger busy.</summary>
    private async Task<List<LedgerEvent>> MoveAsync(bool mails, CancellationToken stop)
    {
        using var ledger = new Ledger(database);
        return await ledger.ChangeAsync(change => PendingAlarms.MoveToHistory(change, mails), stop);
    }
}
