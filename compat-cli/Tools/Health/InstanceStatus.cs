using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Store.Watchdog;

namespace Temporal.Jobs.Cli.Tools.Health;

/// <summary>What the ledger says of an instance's health, from one snapshot.</summary>
internal sealed record InstanceStatus(Instant Now, DateTimeZone Zone, RunningSchedulers Schedulers, bool GlobalAutoHold)
{
    /// <summary>The real machines, less the Missing ones that nothing defines or names, such as a host's former name.</summary>
    public required List<MachineSummary> Machines { get; init; }

    public required List<Stall> Stalls { get; init; }

    /// <summary>The jobs in PEND_MACH.</summary>
    public required List<string> PendingJobs { get; init; }

    public required int OpenAlarms { get; init; }

    /// <summary>Null if the instance has no bridge to AutoSys.</summary>
    public required BridgeStatus? Bridge { get; init; }

    /// <summary>The top-level jobs that a cut-over has on neither side.</summary>
    public required List<string> MovingJobs { get; init; }

    public static InstanceStatus Read(Sql sql)
    {
        var row = InstanceRow.Read(sql);
        var machines = MachineQueries.Summaries(sql).FindAll(machine => !machine.IsVirtual);
        var undefined = machines.FindAll(machine => machine is { Status: MachineStatus.Missing, IsDefined: false });
        var inUse = MachineQueries.NamedByJobs(sql, [.. undefined.Select(machine => machine.Name)]);
        return new(row.Now, Zones.Named(sql, row.Settings.TimeZone), SchedulerLocks.Read(sql), row.Settings.GlobalAutoHold)
        {
            Machines = [.. machines.Except(undefined.Where(machine => !inUse.Contains(machine.Name)))],
            Stalls = Store.Watchdog.Stalls.Current(sql),
            PendingJobs = JobQueries.NamesIn(sql, JobStatus.PendingMachine),
            Bridge = BridgeTable.Read(sql),
            MovingJobs = BridgeTable.TopLevelNames(sql, Side.Neither),
            OpenAlarms = AlarmStore.CountOpen(sql).Open,
        };
    }
}
