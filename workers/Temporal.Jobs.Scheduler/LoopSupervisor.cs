using Serilog;

namespace Temporal.Jobs.Scheduler;

/// <summary>
/// Runs each of a scheduler's loops by itself, so that one that fails stops no other. A failure other than an outage is noted
/// for the watchdog, which raises the alarm.
/// </summary>
internal sealed class LoopSupervisor(SchedulerHealth health, ILogger log)
{
    public static readonly TimeSpan MaxPause = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Starts <paramref name="loop"/> afresh whenever it throws, and returns when it does. <paramref name="purpose"/> completes
    /// the words "The scheduler cannot".
    /// </summary>
    public async Task RunAsync(string purpose, Func<Task> loop, CancellationToken stop)
    {
        for (var pause = OutageRetry.Pause; ; pause = 2 * pause < MaxPause ? 2 * pause : MaxPause)
        {
            try
            {
                await OutageRetry.RunAsync(purpose, loop, log, stop);
                return;
            }
            catch (Exception error)
            {
                stop.ThrowIfCancellationRequested();
                var before = health.Loops.GetValueOrDefault(purpose) is { } known && !HasRecovered(known) ? known : null;
                var failing = health.Loops[purpose] = OngoingFailure.After(before, error.Message);
                if (before is null) pause = OutageRetry.Pause;
                if (failing.Cause != before?.Cause) log.Error(error, "Cannot {Purpose:l}; it is tried again", purpose);
            }
            await Task.Delay(pause, stop);
        }
    }

    /// <summary>A loop never reports success, so it counts as recovered once it has not failed for a while.</summary>
    public static bool HasRecovered(OngoingFailure loop) => loop.TimeSinceLast > 2 * MaxPause;
}
