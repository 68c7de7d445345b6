using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent;

internal delegate Task SendProgress(TryProgress progress, CancellationToken cancel);

/// <summary>Reports on a running try to its workflow. The claim records each alarm, so that none is sent twice.</summary>
internal sealed class ProgressReporter(StartOrder order, Claim claim, SendProgress send, Serilog.ILogger log)
{
    /// <summary>A job that ends sooner costs its workflow no signal.</summary>
    private static readonly TimeSpan ReportDelay = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan AlertPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan MaxPause = TimeSpan.FromSeconds(10);

    /// <summary>Runs until it has nothing more to report, or is cancelled.</summary>
    public async Task ReportAsync(Task launched, CancellationToken cancel)
    {
        // In a burst a try may wait to be launched for longer than it runs.
        await launched.WaitAsync(cancel);
        await Task.Delay(ReportDelay, cancel);

        // A watcher has started once it has its baseline: from then on it misses no change.
        await Polling.UntilAsync(
            () => claim.Read() is { IsWatcher: false, Shell: not null } or { Baseline: not null }, TimeSpan.MaxValue, cancel);
        var state = claim.Read();
        if (state is not { Outcome: null, Header.ClaimedAt: var startedAt })
            return;
        if (!order.KnownStarted)
        {
            var pid = state.IsWatcher ? null : state.Shell?.Pid;
            await SendAsync(new(order.Ticket.Id, ProgressKind.Started, startedAt) { Pid = pid }, cancel);
        }

        if (state.IsWatcher)
            await ReportShortageAsync(cancel);
        if (order.Watch is { Continuous: true })
            await ReportAlertsAsync(cancel);
        else if (!state.IsWatcher && order.HeartbeatSeconds is > 0 and var seconds)
            await ReportSilenceAsync(TimeSpan.FromSeconds(seconds), cancel);
    }

    /// <summary>Also for a watcher that ended too soon for <see cref="ReportAsync"/>.</summary>
    public async Task ReportShortageAsync(CancellationToken cancel)
    {
        var shortages = ClaimRecords.Of(claim)
            .Where(note => note.Kind == ClaimRecords.SpaceShort).Select(note => note.Text).ToList();
        if (shortages.Count > 0)
            await SendOnceAsync("space", ProgressKind.SpaceShort, TryOutcomes.OneLine(string.Join("; ", shortages)), cancel);
    }

    /// <summary>The ledger, not the claim, says which alerts have arrived: a workflow may end with a report unread.</summary>
    private async Task ReportAlertsAsync(CancellationToken cancel)
    {
        for (var alerts = new AlertLog(claim); ; await Task.Delay(AlertPause, cancel))
        {
            var unsent = alerts.ReadAlerts().Where(alert => alert.Number > order.AlertsRecorded);
            foreach (var some in unsent.Chunk(AlertLog.AlertsPerReport))
                await SendAsync(new(order.Ticket.Id, ProgressKind.Alerts, DateTimeOffset.UtcNow) { Alerts = some }, cancel);
        }
    }

    private async Task ReportSilenceAsync(TimeSpan interval, CancellationToken cancel)
    {
        while (true)
        {
            var beat = File.GetLastWriteTimeUtc(claim.HeartbeatFile);
            var left = beat + interval - DateTime.UtcNow;
            if (left <= TimeSpan.Zero)
            {
                var message = $"No heartbeat for {interval.TotalSeconds} seconds";
                await SendOnceAsync($"silence {beat.Ticks}", ProgressKind.HeartbeatMissed, message, cancel);
                left = interval;
            }

            await Task.Delay(left < MaxPause ? left : MaxPause, cancel);
        }
    }

    private async Task SendOnceAsync(string key, ProgressKind kind, string message, CancellationToken cancel)
    {
        if (claim.Read().ReportedAlarms.Contains(key))
            return;
        await SendAsync(new(order.Ticket.Id, kind, DateTimeOffset.UtcNow) { Message = message }, cancel);
        claim.Record(ClaimState.ReportedLine, key);
    }

    private async Task SendAsync(TryProgress progress, CancellationToken cancel)
    {
        for (var pause = ReportDelay; ; pause = 2 * pause < MaxPause ? 2 * pause : MaxPause)
        {
            try
            {
                await send(progress, cancel);
                return;
            }
            catch (Temporalio.Exceptions.TemporalException error)
            {
                cancel.ThrowIfCancellationRequested();
                log.Warning("Cannot report {Kind} for {Job} yet: {Cause}", progress.Kind, order.Ticket.Job, error.Message);
            }

            await Task.Delay(pause, cancel);
        }
    }
}
