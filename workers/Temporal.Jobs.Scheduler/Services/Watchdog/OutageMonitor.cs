using NodaTime;
using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Scheduler.Services.Watchdog;

/// <summary>Keeps checking that one service answers, and records each outage as an alarm once it is over.</summary>
internal sealed class OutageMonitor(Database database, string service, Alarm alarm, Reachability reachability, ILogger log)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan IntervalAfterFailure = TimeSpan.FromSeconds(1);

    /// <summary>The outages that are over and not yet stored, since the database may be away too.</summary>
    private readonly Queue<string> _unrecorded = [];

    public async Task RunAsync(Func<Task> ask, CancellationToken stop)
    {
        for (OngoingFailure? failing = null; ; await Task.Delay(failing is null ? Interval : IntervalAfterFailure, stop))
        {
            try
            {
                await ask();
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                // A single failure is only a broken connection, which the next check replaces.
                var isRepeat = failing is not null;
                failing = OngoingFailure.After(failing, error.Message);
                if (isRepeat) reachability.Failed(failing);
                continue;
            }

            failing = null;
            if (reachability.Outage is { } outage) End(outage);
            Record();
        }
    }

    private void End(OngoingFailure outage)
    {
        var text = $"The scheduler on {Environment.MachineName} could not reach {service} for "
            + $"{Duration.FromTimeSpan(outage.Age).ToText()}, from {outage.Since:u}. "
            + $"It can again. The cause was: {outage.Cause}.";
        log.Warning("{Text:l}", text);
        _unrecorded.Enqueue(text);
        reachability.Recovered();
    }

    private void Record()
    {
        try
        {
            for (; _unrecorded.TryPeek(out var text); _unrecorded.Dequeue()) PendingAlarms.Add(database, alarm, text);
        }
        catch (Exception error) when (OutageRetry.IsOutage(error))
        {
            // It stays in the queue.
        }
    }
}
