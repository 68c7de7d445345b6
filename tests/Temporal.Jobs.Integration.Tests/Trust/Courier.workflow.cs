using System.Text.Json;
using Temporal.Jobs.Integration.Tests.Support;
using Temporalio.Client;
using Temporalio.Exceptions;
using Temporalio.Worker;
using Temporalio.Workflows;

namespace Temporal.Jobs.Integration.Tests.Trust;

/// <summary>A workflow that is not the instance's, and asks for one activity on one of its queues.</summary>
[Workflow]
internal sealed class Courier
{
    [WorkflowRun]
    public Task RunAsync(string queue, string activity, JsonElement argument) => Workflow.ExecuteActivityAsync(
        activity, [argument],
        new() { TaskQueue = queue, StartToCloseTimeout = TimeSpan.FromMinutes(1), RetryPolicy = new() { MaximumAttempts = 1 } });
}

internal static class Outsider
{
    public static async Task DeliverAsync(this LiveInstance live, string queue, string activity, object argument)
    {
        var (name, json) = ($"{live.Name}/{Guid.NewGuid():N}", JsonSerializer.SerializeToElement(argument));
        using var worker = new TemporalWorker(live.Temporal, new TemporalWorkerOptions(name).AddWorkflow<Courier>());
        await worker.ExecuteAsync(() =>
            live.Temporal.ExecuteWorkflowAsync((Courier courier) => courier.RunAsync(queue, activity, json), new(name, name)));
    }

    /// <summary>Returns why the activity failed, as it must.</summary>
    public static async Task<string> RefusalAsync(this LiveInstance live, string queue, string activity, object argument) =>
        (await Assert.ThrowsAsync<WorkflowFailedException>(() => live.DeliverAsync(queue, activity, argument)))
        .GetBaseException().Message;
}
