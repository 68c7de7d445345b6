using Temporal.Jobs.Engine.Orders;
using Temporalio.Api.Enums.V1;
using Temporalio.Common;
using Temporalio.Exceptions;
using Temporalio.Workflows;

namespace Temporal.Jobs.Workflows;

/// <summary>Sends an order as one activity, and turns however that ends into a report.</summary>
internal static class OrderSender
{
    /// <summary>A try has no time limit of Temporal's making; heartbeats show whether its agent lives.</summary>
    private static readonly TimeSpan Unlimited = TimeSpan.FromDays(3650);
    private static readonly TimeSpan ShortWork = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(10);

    public static async Task<OrderReport> SendAsync(Assignment assignment)
    {
        if (assignment.Delay is { } delay)
            await Workflow.DelayWithOptionsAsync(new(delay, $"send again: {assignment.Summary}", CancellationToken.None));

        var report = new OrderReport(assignment.OrderId, !assignment.IsRepeat);
        try
        {
            return assignment.Order switch
            {
                StartOrder => report with { Outcome = await ExecuteAsync<TryOutcome>(Names.RunActivity, assignment, Unlimited) },
                SignalOrder =>
                    report with { Outcome = await ExecuteAsync<TryOutcome?>(Names.SignalActivity, assignment, ShortWork) },
                ProbeOrder =>
                    report with { Reading = await ExecuteAsync<MachineReading>(Names.ProbeActivity, assignment, Moment) },
                ChooseOrder => report with { Answer = await ExecuteAsync<string>(Names.ChooseActivity, assignment, ShortWork) },
                _ => report with { Answer = await ExecuteAsync<string>(Names.MailActivity, assignment, ShortWork, attempts: 5) },
            };
        }
        catch (ActivityFailureException failure)
        {
            return failure.InnerException is TimeoutFailureException { TimeoutType: TimeoutType.ScheduleToStart }
                ? report with { Outcome = new(OutcomeKind.Undelivered) }
                : report with { Error = (failure.InnerException ?? failure).Message };
        }
    }

    /// <summary>
    /// Temporal's own retries would hide whether an agent ever had the order, so the ledger decides on each repeat.
    /// </summary>
    private static Task<T> ExecuteAsync<T>(string activity, Assignment assignment, TimeSpan longest, int attempts = 1) =>
        Workflow.ExecuteActivityAsync<T>(activity, [assignment.Order], new()
        {
            TaskQueue = assignment.TaskQueue,
            Summary = assignment.Summary,
            ScheduleToStartTimeout = assignment.DeliveryTimeout,
            StartToCloseTimeout = longest,
            HeartbeatTimeout = assignment.HeartbeatTimeout,
            RetryPolicy = new RetryPolicy { MaximumAttempts = attempts },

            // Cancelling the workflow must not touch a job.
            CancellationToken = CancellationToken.None,
        });
}
