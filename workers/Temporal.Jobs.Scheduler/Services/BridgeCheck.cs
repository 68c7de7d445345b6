using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>Raises one alarm when the bridge to AutoSys is gone or stuck, since the bridge cannot say so itself.</summary>
internal sealed class BridgeCheck(Ledger ledger, SchedulerHealth health)
{
    private const int MaxNames = 10;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    /// <summary>Longer than the bridge waits for one of AutoSys's commands.</summary>
    private static readonly Duration StuckAfter = Duration.FromMinutes(15);

    /// <param name="timeout">How long the bridge may be gone, as for a restart.</param>
    /// <param name="stop">Ends the checks.</param>
    public async Task RunAsync(TimeSpan timeout, CancellationToken stop)
    {
        for (; ; await Task.Delay(Interval, stop))
        {
            if (!health.Database.HasBeenUpFor(timeout) || ledger.Database.Use(BridgeTable.Read) is not { } bridge) continue;
            var silence = ledger.Database.Use(InstanceRow.Read).Now - bridge.SeenAt;
            var isAway = silence > (bridge.IsRunning ? StuckAfter : Duration.FromTimeSpan(timeout));
            if (isAway != bridge.IsAway && (isAway || bridge.IsRunning))
                await ledger.ChangeAsync(change => Record(change, bridge, isAway), stop);
        }
    }

    private static void Record(LedgerChange change, BridgeStatus bridge, bool isAway)
    {
        if (!BridgeTable.SetAway(change.Sql, isAway)) return;
        if (!isAway)
        {
            change.Processor.Estate.Events.Add(
                new(EventKind.Comment, change.Row.Now) { Text = "The bridge to AutoSys is back." });
            return;
        }

        var moving = BridgeTable.TopLevelNames(change.Sql, Side.Neither);
        var more = moving.Count > MaxNames ? $" and {moving.Count - MaxNames} more" : "";
        var names = string.Join(", ", moving.Take(MaxNames));
        change.Processor.Raise(
            Alarm.InstanceUnavailable, null,
            $"The bridge to AutoSys on {bridge.Host} is {(bridge.IsRunning ? "stuck" : "not running")}, so no status or global "
            + "passes either way until it is back."
            + (moving.Count == 0 ? "" : $" A cut-over has left these on neither side: {names}{more}."));
    }
}
