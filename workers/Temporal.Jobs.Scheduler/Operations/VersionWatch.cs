using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;

namespace Temporal.Jobs.Scheduler.Operations;

/// <summary>
/// Raises VERSION_MISMATCH, once, for an agent of another protocol. Temporal knows who polls, so no agent is asked.
/// </summary>
internal sealed class VersionWatch(ITemporalClient client, Ledger ledger, ILogger log)
{
    private readonly HashSet<string> _raised = [];

    public Task RunAsync(TimeSpan interval, CancellationToken stop) => Persistence.KeepAtAsync(
        "check the agents' versions",
        async () =>
        {
            while (true)
            {
                foreach (var agent in ledger.Database.Use(AgentNames.Heard)) await CheckAsync(agent, stop);
                await Task.Delay(interval, stop);
            }
        },
        log,
        stop);

    private async Task CheckAsync(string agent, CancellationToken stop)
    {
        var queue = await client.WorkflowService.DescribeTaskQueueAsync(
            new()
            {
                Namespace = client.Options.Namespace,
                TaskQueue = new() { Name = Names.UrgentQueue(ledger.Database.Instance, agent) },
                TaskQueueType = TaskQueueType.Activity,
            },
            new() { CancellationToken = stop });
        var mismatches = queue.Pollers.Select(poller => Release.InIdentity(poller.Identity)?.Mismatch(agent));
        foreach (var mismatch in mismatches.OfType<string>())
        {
            if (_raised.Contains(mismatch)) continue;
            await ledger.ChangeAsync(change => change.Processor.Raise(Alarm.VersionMismatch, null, mismatch), stop);
            _raised.Add(mismatch);
        }
    }
}
