using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>
/// Posts each alarm until the receiver has taken it. Alarms keep their order through an outage of the receiver, but one that it
/// refuses holds back no other.
/// </summary>
internal sealed class AlarmWebhook(Database database, WebhookClient client)
{
    /// <summary>It polls, because listening for changes to the history would wake it at every step.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxRetryPause = TimeSpan.FromMinutes(1);

    private readonly AlarmOutbox _outbox = new(database);

    /// <summary>No alarm that is raised after this has returned is missed.</summary>
    public void Open() => _outbox.Open();

    public async Task RunAsync(CancellationToken stop)
    {
        var (retryAt, pause) = (DateTimeOffset.MinValue, PollInterval);
        while (true)
        {
            var state = _outbox.Fill();
            if (!state.HasFailed)
            {
                pause = PollInterval;
            }
            else if (DateTimeOffset.UtcNow >= retryAt)
            {
                _outbox.DropAbandoned();
                await SendUntilFailureAsync(OutboxChoice.OldestFailed, stop);
                await SendUntilFailureAsync(OutboxChoice.OtherFailed, stop);
                (retryAt, pause) = (DateTimeOffset.UtcNow + pause, 2 * pause < MaxRetryPause ? 2 * pause : MaxRetryPause);
            }
            else if (state is { HasNew: true, IsFailing: true })
            {
                // If the receiver is back, the earlier alarms go first.
                await SendUntilFailureAsync(OutboxChoice.OldestFailed, stop);
            }

            if (!state.HasNew || await SendAsync(OutboxChoice.New, stop) is null) await Task.Delay(PollInterval, stop);
        }
    }

    private async Task SendUntilFailureAsync(OutboxChoice choice, CancellationToken stop)
    {
        while (await SendAsync(choice, stop) == true) stop.ThrowIfCancellationRequested();
    }

    private Task<bool?> SendAsync(OutboxChoice choice, CancellationToken stop) =>
        _outbox.SendAsync(choice, message => client.PostAsync(message, stop));
}
