using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Store.Watchdog;

namespace Temporal.Jobs.Cli.Tools.Health;

/// <summary><see cref="Up"/> is null for a service that could not be asked from here.</summary>
internal sealed record ServiceStatus(string Name, bool? Up, string Detail);

/// <summary>The output of <c>tjobs status</c>. <paramref name="ledger"/> is null if the database could not be read.</summary>
internal sealed class StatusReport(string instance, IReadOnlyList<ServiceStatus> servers, string? console, InstanceStatus? ledger)
{
    /// <summary>Keeps the text to one screen. The JSON has more.</summary>
    private const int MaxLines = 6;

    /// <summary>An Offline machine and an open alarm do not count, since an operator knows of them already.</summary>
    public bool IsWell => Services.All(service => service.Up != false)
        && ledger is { Stalls: [], PendingJobs: [], MovingJobs: [], GlobalAutoHold: false }
        && ledger.Machines.TrueForAll(machine => machine.Status != MachineStatus.Missing);

    private IEnumerable<ServiceStatus> Services
    {
        get
        {
            foreach (var server in servers) yield return server;
            if (ledger is not null)
            {
                var count = (ledger.Schedulers.Primary ? 1 : 0) + ledger.Schedulers.Shadows;
                var detail = count > 0 ? $"{count} running" : "none is running; 'eventor' starts one";
                yield return new("scheduler", count > 0, detail);
                if (ledger.Bridge is { } bridge) yield return Describe(bridge, ledger);
            }
            if (console is not null) yield return new("console", true, console);
        }
    }

    public void WriteJson(TextWriter output) => JsonReport.WriteOne(output, new
    {
        Instance = instance,
        Ok = IsWell,
        Services,
        Machines = ledger?.Machines.Select(machine => new { machine.Name, Status = machine.Status.AutoSysName(), machine.Since }),
        Stalls = ledger?.Stalls.Select(stall =>
            new { Kind = $"{stall.Kind}".ToLowerInvariant(), stall.Job, stall.Count, stall.Since, stall.What, stall.Cause }),
        ledger?.PendingJobs,
        ledger?.MovingJobs,
        ledger?.GlobalAutoHold,
        ledger?.OpenAlarms,
    });

    public void WriteText(TextWriter output)
    {
        var time = ledger is null ? "" : $" at {ledger.Now.ToText(ledger.Zone)} {ledger.Zone.Id}";
        output.WriteLine($"Instance {instance}{time}: {(IsWell ? "all is well" : "NEEDS ATTENTION")}");
        Section("Services", Services.Select(Describe));
        if (ledger is null) return;

        var counts = ledger.Machines.CountBy(machine => machine.Status).OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {count.Key.AutoSysName()}");
        Section(
            $"Machines: {(ledger.Machines is [] ? "none" : string.Join(", ", counts))}",
            ledger.Machines.Where(machine => machine.Status != MachineStatus.Online).OrderBy(machine => machine.Status)
                .Select(machine => Describe(machine, ledger)));

        List<string> late =
            [.. Waits(ledger), .. ledger.Stalls.OrderBy(stall => stall.Since).Select(stall => Describe(stall, ledger))];
        Section(late is [] ? "Late or stuck: nothing" : "Late or stuck", late);
        Section($"Open alarms: {ledger.OpenAlarms}{(ledger.OpenAlarms > 0 ? "; 'tjobs alarms' lists them" : "")}", []);

        void Section(string title, IEnumerable<string> lines)
        {
            var all = lines.ToList();
            output.WriteLine();
            output.WriteLine(title);
            foreach (var line in all.Take(MaxLines)) output.WriteLine($"  {Printable.Line(line)}");
            if (all.Count > MaxLines) output.WriteLine($"  and {all.Count - MaxLines} more; --format json lists them");
        }
    }

    private static IEnumerable<string> Waits(InstanceStatus ledger)
    {
        if (ledger.GlobalAutoHold) yield return "Global AutoHold is on, so no job starts by itself";
        if (ledger.MovingJobs is [_, ..] moving) yield return $"On neither side, in a cut-over: {JobNames.Summarize(moving)}";
        if (ledger.PendingJobs is []) yield break;
        var more = ledger.PendingJobs.Count > MaxLines ? $" and {ledger.PendingJobs.Count - MaxLines} more" : "";
        yield return $"Waiting for a machine (PEND_MACH): {string.Join(", ", ledger.PendingJobs.Take(MaxLines))}{more}";
    }

    private static ServiceStatus Describe(BridgeStatus bridge, InstanceStatus ledger)
    {
        var look = bridge.LookedAt is { } at ? $"last read AutoSys at {at.ToText(ledger.Zone)}" : "has not read AutoSys yet";
        var state = $"the one on {bridge.Host} {bridge.Trouble ?? "is running"}";
        return new("bridge", bridge.Trouble is null, $"{state}; {look}; {bridge.Unsent} to send");
    }

    private static string Describe(ServiceStatus service) =>
        $"{service.Name,-10} {service.Up switch { true => "ok", false => "DOWN", null => "not asked" },-9} {service.Detail}";

    private static string Describe(MachineSummary machine, InstanceStatus ledger) =>
        $"{machine.Name,-20} {machine.Status.AutoSysName()}"
        + (machine is { Status: MachineStatus.Missing, HasAnswered: false } ? ": its agent has never answered"
            : machine.Since is { } since ? $" since {since.ToText(ledger.Zone)}"
            : "");

    private static string Describe(Stall stall, InstanceStatus ledger) =>
        $"{stall.What} after {(ledger.Now - stall.Since).ToText()}{(stall.Cause is null ? "" : $": {stall.Cause}")}";
}
