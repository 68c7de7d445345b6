using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.JobTypes;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The report of <c>autorep -M -p</c>. Only an agent knows its release, so each one that is up is asked.</summary>
internal static class AgentReport
{
    public static void Write(ReportContext context, Database database, List<MachineDefinition> machines)
    {
        var real = machines.FindAll(machine => machine.Members.Count == 0 && !machine.IsEmpty);
        if (real.Count == 0 && machines is [var only])
        {
            throw new CommandException($"{only.Name} is a virtual machine, and -p is for real ones")
            {
                Numbered = Messages.OnlyRealMachines,
            };
        }

        var summaries = MachineQueries.Summaries(context.Sql).ToDictionary(machine => machine.Name);
        var releases = Ask(context, database, [.. real.Select(machine => summaries[machine.Name])
            .Where(machine => machine.Status != MachineStatus.Missing).Select(machine => machine.Agent).Distinct()]);
        var rows = real.ConvertAll(machine =>
        {
            var (agent, status) = (summaries[machine.Name].Agent, summaries[machine.Name].Status.AutoSysName());
            var release = releases.GetValueOrDefault(agent);

            // An agent of another version may run other types than this program knows.
            string[] plugIns = release == Release.Current
                ? [.. JobTypeTable.All.Where(type => type.Kind != JobType.Box).Select(type => type.Name)]
                : [];
            return new Row(machine.Name, machine.Attributes["type"] ?? "a", agent, status, release?.Version, plugIns);
        });
        if (context.AsJson) JsonReport.WriteAll(context.Caller.Output, rows);
        else rows.ForEach(row => Write(context.Caller.Output, row));
    }

    private static Dictionary<string, Release?> Ask(ReportContext context, Database database, string[] agents)
    {
        if (agents.Length == 0) return [];
        if (context.Caller.Database is not null)
        {
            context.Caller.Errors.WriteLine("autorep: agents cannot be asked from here, so their releases are left out");
            return [];
        }

        var answers = InstanceConnections.AskEachAsync(database, agents, new Ping(), CancellationToken.None);
        return agents.Zip(answers.GetAwaiter().GetResult(), (agent, each) => (agent, each.Answer?.Release)).ToDictionary();
    }

    private static void Write(TextWriter output, Row row)
    {
        output.WriteLine($"\nMachine Name: {row.Machine}\nType: {Printable.Line(row.Type)}");
        output.WriteLine($"Node Name: {Printable.Line(row.Node)}\nStatus: {row.Status}");
        if (row.Release is null) return;
        output.WriteLine($"Agent Name: tjobs\nOperating System: Linux\nAgent Release: {Printable.Line(row.Release)}");
        if (row.PlugIns.Count > 0) output.WriteLine("Active Plug-ins:");
        foreach (var plugIn in row.PlugIns) output.WriteLine($"     {plugIn}");
    }

    private sealed record Row(
        string Machine, string Type, string Node, string Status, string? Release, IReadOnlyList<string> PlugIns);
}
