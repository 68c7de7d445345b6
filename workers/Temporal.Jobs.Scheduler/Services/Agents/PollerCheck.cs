using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Services.Agents;

/// <summary>
/// Watches the machines that have no heartbeat workflow, because their agents are of release 0.1.0 or the workflow was lost. It
/// asks Temporal when each last polled, and has it probed if that disagrees with its status.
/// </summary>
internal sealed class PollerCheck(ITemporalClient client, Ledger ledger, SchedulerHealth health)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ListInterval = TimeSpan.FromSeconds(30);

    /// <summary>A long poll lasts a minute at most, and the next follows at once.</summary>
    private static readonly TimeSpan MaxPollAge = TimeSpan.FromSeconds(65);

    private static readonly TimeSpan NeverHeardInterval = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, DateTimeOffset> _nextCheck = [];

    /// <summary>Agents get <paramref name="settleTime"/> to connect after a start or an outage.</summary>
    public async Task RunAsync(TimeSpan settleTime, CancellationToken stop)
    {
        List<MachineSummary> unwatched = [];
        for (var nextList = DateTimeOffset.MinValue; ; await Task.Delay(CheckInterval, stop))
        {
            if (!health.Temporal.HasBeenUpFor(settleTime)) continue;
            if (DateTimeOffset.UtcNow >= nextList)
            {
                unwatched = await UnwatchedAsync(stop);
                nextList = DateTimeOffset.UtcNow + ListInterval;
            }

            var doubtful = new List<string>();
            var now = DateTimeOffset.UtcNow;
            foreach (var machine in unwatched.Where(machine => now >= _nextCheck.GetValueOrDefault(machine.Agent)))
            {
                if (await NeedsProbeAsync(machine, stop)) doubtful.Add(machine.Agent);
            }
            if (doubtful.Count > 0) await ledger.ChangeAsync(change => doubtful.ForEach(change.Processor.Probe), stop);
        }
    }

    private async Task<bool> NeedsProbeAsync(MachineSummary machine, CancellationToken stop)
    {
        var pollers = await AgentPollers.ListAsync(client, ledger.Database.Instance, machine.Agent, stop);
        var now = DateTimeOffset.UtcNow;
        var goodUntil = pollers.Max(poller => poller.LastAccessTime?.ToDateTimeOffset()) + MaxPollAge;
        var isPolling = goodUntil > now;
        _nextCheck[machine.Agent] = isPolling ? goodUntil!.Value : now + (machine.HasAnswered ? MaxPollAge : NeverHeardInterval);
        return isPolling != machine.HasAnswered;
    }

    /// <summary>Skips a machine with an unanswered probe: the answer, whenever it comes, sets it Online again.</summary>
    private async Task<List<MachineSummary>> UnwatchedAsync(CancellationToken stop)
    {
        var watched = new HashSet<string>();
        try
        {
            var query = $"TaskQueue = '{Names.HeartbeatQueue(ledger.Database.Instance)}' AND ExecutionStatus = 'Running'";
            await foreach (var workflow in client.ListWorkflowsAsync(query, new() { Rpc = new() { CancellationToken = stop } }))
            {
                if (workflow.Id.Split('/') is [_, _, var machine, _]) watched.Add(machine);
            }
        }
        catch (RpcException)
        {
            // Temporal's visibility store can be away by itself. Every machine is then checked the slower way.
            stop.ThrowIfCancellationRequested();
        }

        return
        [
            .. ledger.Database.Read(MachineQueries.Summaries)
                .Where(machine => machine is { IsVirtual: false, Since: null } && !watched.Contains(machine.Agent)),
        ];
    }
}
