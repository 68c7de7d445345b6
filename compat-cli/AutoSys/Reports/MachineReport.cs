using System.Globalization;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The report of <c>autorep -M</c>. A virtual machine's members follow it as <c>virtual.real</c>.</summary>
internal static class MachineReport
{
    public static void Write(ReportContext context, IReadOnlyList<MachineDefinition> machines)
    {
        var (sql, withJobs, isLater) = (context.Sql, context.WithDetail, context.HasLaterLayouts);
        var estate = new Estate(new StoredEstate(() => sql));
        var statuses = MachineQueries.Summaries(sql).ToDictionary(machine => machine.Name, machine => machine.Status);
        var jobs = withJobs ? Catalog.MachineJobs(sql) : null;
        var rows = machines
            .SelectMany(machine => machine.Members.Select(member => MemberRow(machine, member)).Prepend(OwnRow(machine)))
            .ToList();
        var table = context.Table;
        table.Write(
            rows,
            '_',
            new("Machine Name", isLater ? 35 : 32, row => row.Machine) { IsName = true },
            new("Max Load", 10, row => (object?)row.MaxLoad ?? "---"),
            new("Current Load", 12, row => row.CurrentLoad),
            new("Factor", 7, row => row.Factor.ToString("0.00", CultureInfo.InvariantCulture)),
            new("O/S", isLater ? 11 : 5, row => row.Os),
            new("Status", 7, row => row.Status));
        if (!withJobs || context.AsJson) return;
        table.Write(
            [.. rows.SelectMany(row => row.Jobs!).Distinct()],
            '_',
            new Column<JobRow>("Job Name", 32, job => job.Job) { IsName = true },
            new("Machine", 16, job => job.Machine) { IsName = true },
            new("Status", 10, job => job.Status),
            new("Load", 6, job => job.Load),
            new("Priority", 8, job => job.Priority));

        Row OwnRow(MachineDefinition machine) => RowOf(machine.Name, machine.Name, machine.MaxLoad, machine.Factor, machine);

        Row MemberRow(MachineDefinition pool, MachineMember member)
        {
            var real = estate.Machines[member.Name];
            var (maxLoad, factor) = (member.MaxLoad ?? real?.MaxLoad, member.Factor ?? real?.Factor);
            return RowOf($"{pool.Name}.{member.Name}", member.Name, maxLoad, factor, real ?? pool);
        }

        Row RowOf(string title, string name, int? maxLoad, double? factor, MachineDefinition typed) => new(
            title,
            maxLoad,
            estate.MachineStates[name]?.Load ?? 0,
            factor ?? 1,
            IsWindows(typed) ? "NT" : "Unix",
            jobs?.Where(job => job.Machine == name || job.Pool == name)
                .Select(job => new JobRow(job.Job, job.Machine, job.Status.AutoSysName(), job.Load, job.Priority)).ToList(),
            isLater && typed.IsEmpty ? "Empty" : statuses[name].AutoSysName());
    }

    private static bool IsWindows(MachineDefinition machine) =>
        machine.Attributes["type"] is "n" or "N"
            || "windows".Equals(machine.Attributes["opsys"], StringComparison.OrdinalIgnoreCase);

    private sealed record Row(
        string Machine, int? MaxLoad, int CurrentLoad, double Factor, string Os, IReadOnlyList<JobRow>? Jobs, string Status);

    private sealed record JobRow(string Job, string Machine, string Status, int Load, int Priority);
}
