using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows.Requests;
using Temporalio.Client;

namespace Temporal.Jobs.Scheduler.Services.Agents;

/// <summary>
/// Raises VERSION_MISMATCH, once, for an agent of another protocol. Temporal knows who polls, so no agent is asked.
/// </summary>
internal sealed class AgentVersionCheck(ITemporalClient client, Ledger ledger)
{
    private readonly HashSet<string> _raised = [];

    public async Task RunAsync(TimeSpan interval, CancellationToken stop)
    {
        while (true)
        {
            foreach (var agent in ledger.Database.Use(AgentNames.Known)) await CheckAsync(agent, stop);
            await Task.Delay(interval, stop);
        }
    }

    private async Task CheckAsync(string agent, CancellationToken stop)
    {
        var pollers = await AgentPollers.ListAsync(client, ledger.Database.Instance, agent, stop);
        var mismatches = pollers.Select(poller => Release.InIdentity(poller.Identity)?.Mismatch(agent));
        foreach (var mismatch in mismatches.OfType<string>())
        {
            if (_raised.Contains(mismatch)) continue;
            await ledger.ChangeAsync(change => change.Processor.Raise(Alarm.VersionMismatch, null, mismatch), stop);
            _raised.Add(mismatch);
        }
    }
}
