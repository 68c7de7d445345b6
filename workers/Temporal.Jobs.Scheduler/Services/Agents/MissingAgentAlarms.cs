using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Scheduler.Services.Agents;

/// <summary>Raises MACHINE_UNAVAILABLE for each agent that leaves a probe unanswered, unless its machine is Offline.</summary>
internal sealed class MissingAgentAlarms(Ledger ledger, SchedulerHealth health, ILogger log)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    public async Task RunAsync(TimeSpan timeout, CancellationToken stop)
    {
        for (; ; await Task.Delay(Interval, stop))
        {
            // An agent cannot answer through an outage, nor be expected to at once after it.
            if (!health.Temporal.HasBeenUpFor(timeout) || !health.Database.HasBeenUpFor(timeout)) continue;
            if (ledger.Database.Use(sql => MachineQueries.NewlySilentAgents(sql, timeout)) is not [_, ..] silent) continue;

            var missing = ledger.Database.Read(MachineQueries.Summaries)
                .Where(machine => machine is { Status: MachineStatus.Missing, IsVirtual: false })
                .Select(machine => machine.Agent).Intersect(silent).ToList();
            if (missing.Count == 0) continue;

            var alarms = await ledger.ChangeAsync(
                change =>
                {
                    missing.ForEach(change.Processor.AlarmIfMissing);
                    return change.Processor.Estate.Events.ToList();
                },
                stop);
            alarms.ForEach(alarm => SchedulerLog.Write(log, alarm));
        }
    }
}
