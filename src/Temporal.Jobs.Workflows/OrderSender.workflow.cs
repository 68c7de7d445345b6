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

    /// <summary>A try has no time limit of Temporal's making; heartbeats show whether its agent lives.</summary>
    private static readonly TimeSpan Unlimited = TimeSpan.FromDays(3650);
    private static readonly TimeSpan ShortWork = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(10);

    public static async Task<OrderReport> SendAsync(ActivityRequest assignment)
    {
        if (assignment.Delay is { } delay)
            await Workflow.DelayWithOptionsAsync(new(delay, $"send again: {assignment.Summary}", CancellationToken.None));

        var report = new OrderReport(assignment.OrderId, !assignment.IsRepeat);
        try
        {
            return report with { Reply = await ExecuteAsync(assignment) };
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
    private static Task<Signed?> ExecuteAsync(ActivityRequest assignment) =>
        Workflow.ExecuteActivityAsync<Signed?>(assignment.Activity, [assignment.Order], new()
        {
            TaskQueue = assignment.TaskQueue,
            ActivityId = assignment.ActivityId,
            Summary = assignment.Summary,
            ScheduleToStartTimeout = assignment.DeliveryTimeout,
            StartToCloseTimeout = assignment.Activity switch
            {
                Names.RunActivity => Unlimited,
                Names.ProbeActivity => ProbeTimeout,
                _ => ShortWork,
            },
            HeartbeatTimeout = assignment.HeartbeatTimeout,
            RetryPolicy = new RetryPolicy { MaximumAttempts = assignment.Activity == Names.MailActivity ? MailAttempts : 1 },

            // Cancelling the workflow must not touch a job.
            CancellationToken = CancellationToken.None,
        });
}
