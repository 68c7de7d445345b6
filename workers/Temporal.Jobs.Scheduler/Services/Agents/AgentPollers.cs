using Temporal.Jobs.Workflows;
using Temporalio.Api.Enums.V1;
using Temporalio.Api.TaskQueue.V1;
using Temporalio.Client;

namespace Temporal.Jobs.Scheduler.Services.Agents;

internal static class AgentPollers
{
    /// <summary>The agents that Temporal has seen polling for a machine in the last few minutes.</summary>
    public static async Task<IReadOnlyList<PollerInfo>> ListAsync(
        ITemporalClient client, string instance, string machine, CancellationToken stop)
    {
        var queue = await client.WorkflowService.DescribeTaskQueueAsync(
            new()
            {
                Namespace = client.Options.Namespace,
                TaskQueue = new() { Name = Names.UrgentQueue(instance, machine) },
                TaskQueueType = TaskQueueType.Activity,
            },
            new() { CancellationToken = stop });
        return queue.Pollers;
    }
}
