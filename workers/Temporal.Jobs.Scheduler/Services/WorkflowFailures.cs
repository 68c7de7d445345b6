using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>A workflow task that failed or timed out. <see cref="IsOvercome"/> is set if a later one has completed.</summary>
internal sealed record WorkflowTaskFailure(
    DateTimeOffset At, WorkflowTaskFailedCause Cause, string Message, bool IsOvercome = false);

/// <summary>Reads from an execution's history why its workflow tasks failed, which a description does not say.</summary>
internal static class WorkflowFailures
{
    /// <summary>Oldest first; none if the execution is gone.</summary>
    public static async Task<List<WorkflowTaskFailure>> ReadAsync(WorkflowHandle execution, CancellationToken stop)
    {
        var failures = new List<WorkflowTaskFailure>();
        try
        {
            await foreach (var line in execution.FetchHistoryEventsAsync(new() { Rpc = new() { CancellationToken = stop } }))
            {
                var at = line.EventTime.ToDateTimeOffset();
                if (line.WorkflowTaskFailedEventAttributes is { } failed)
                    failures.Add(new(at, failed.Cause, failed.Failure?.Message ?? $"{failed.Cause}"));
                else if (line.EventType == EventType.WorkflowTaskTimedOut)
                    failures.Add(new(at, WorkflowTaskFailedCause.Unspecified, "it timed out"));
                else if (line.EventType == EventType.WorkflowTaskCompleted && failures is [.., { IsOvercome: false }])
                    failures = failures.ConvertAll(failure => failure with { IsOvercome = true });
            }
        }
        catch (RpcException error) when (error.Code == RpcException.StatusCode.NotFound)
        {
            return [];
        }
        return failures;
    }
}
