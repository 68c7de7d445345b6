using Temporal.Jobs.Workflows.Trust;
using Temporalio.Api.Enums.V1;
using Temporalio.Common;
using Temporalio.Exceptions;
using Temporalio.Workflows;

namespace Temporal.Jobs.Workflows;

/// <summary>Sends an order as one activity, and turns however that ends into a report.</summary>
internal static class OrderSender
{
    private const int MailAttempts = 5;

    /// <summary>Temporal must not time a try out; heartbeats show whether its agent is alive.</summary>
    private static readonly TimeSpan Unlimited = TimeSpan.FromDays(3650);
    private static readonly TimeSpan ShortWork = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(10);

    public static async Task<OrderReport> SendAsync(ActivityRequest activity)
    {
        if (activity.Delay is { } delay)
            await Workflow.DelayWithOptionsAsync(new(delay, $"send again: {activity.Summary}", CancellationToken.None));

        var report = new OrderReport(activity.OrderId, !activity.IsRepeat);
        try
        {
            return report with { Reply = await ExecuteAsync(activity) };
        }
        catch (ActivityFailureException failure)
        {
            return failure.InnerException is TimeoutFailureException { TimeoutType: TimeoutType.ScheduleToStart }
                ? report with { IsUndelivered = true }
                : report with
                {
                    Error = (failure.InnerException ?? failure).Message,
                    IsRefused = failure.InnerException is ApplicationFailureException { ErrorType: Names.RefusalType },
                };
        }
    }

    /// <summary>
    /// Temporal's own retries would hide whether an agent ever had the order, so the ledger decides on each repeat.
    /// </summary>
    private static Task<Signed?> ExecuteAsync(ActivityRequest activity) =>
        Workflow.ExecuteActivityAsync<Signed?>(activity.Activity, [activity.Order], new()
        {
            TaskQueue = activity.TaskQueue,
            ActivityId = activity.ActivityId,
            Summary = activity.Summary,
            ScheduleToStartTimeout = activity.DeliveryTimeout,
            StartToCloseTimeout = activity.Activity switch
            {
                Names.RunActivity => Unlimited,
                Names.ProbeActivity => ProbeTimeout,
                _ => ShortWork,
            },
            HeartbeatTimeout = activity.HeartbeatTimeout,
            RetryPolicy = new RetryPolicy { MaximumAttempts = activity.Activity == Names.MailActivity ? MailAttempts : 1 },

            // Cancelling the workflow must not touch a job.
            CancellationToken = CancellationToken.None,
        });
}
