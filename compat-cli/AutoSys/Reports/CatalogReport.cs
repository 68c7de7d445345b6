using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The reports of <c>autorep</c> on things other than jobs.</summary>
internal sealed class CatalogReport(Sql sql, Caller caller, bool asJil, bool asJson)
{
    private readonly Table _table = new(caller.Output, asJson);
    private readonly DefinitionReport _definitions = new(caller, asJson);

    public void WriteGlobals(NamePattern names)
    {
        var globals = Found("global", names, Catalog.Globals(sql, names));
        if (!asJson && names != NamePattern.All && globals is [var only] && only.Name == names.Text)
        {
            caller.Output.WriteLine(Printable.Line(only.Global.Value));
            return;
        }
        var zone = Zones.OfInstance(sql);
        _table.Write(
            globals.ConvertAll(each => new GlobalRow(each.Name, each.Global.Value, each.Global.SetAt)),
            '-',
            new("Global Name", 12, row => row.Global),
            new("Value", 12, row => row.Value),
            new("Last Changed", 19, row => ReportLayout.Time(row.LastChanged, zone)));
    }

    public void WriteMachines(NamePattern names, bool withJobs)
    {
        var machines = Found("machine", names, Catalog.Machines(sql, names));
        if (asJil) WriteWithKeys("insert_machine", machines.Select(machine => (machine.Name, machine.Attributes)));
        else MachineReport.Write(sql, caller.Output, machines, withJobs, asJson);
    }

    public void WriteResources(NamePattern names)
    {
        var resources = Found("resource", names, Catalog.Resources(sql, names));
        if (asJil)
        {
            _definitions.WriteOthers(
                "insert_resource", resources.Select(each => (each.Definition.Name, each.Definition.Attributes)));
            return;
        }
        _table.Write(
            resources.ConvertAll(each => new ResourceRow(
                each.Definition.Name, each.Definition.Type.ToString(), each.Definition.Amount,
                each.Definition.Amount - each.Used)),
            '_',
            new("Resource Name", 32, row => row.Resource),
            new("Type", 10, row => row.Type),
            new("Amount", 10, row => row.Amount),
            new("Available", 10, row => row.Available));
    }

    /// <summary>Always prints JIL, since an external instance has nothing to show but its definition.</summary>
    public void WriteExternalInstances(NamePattern names) =>
        WriteWithKeys("insert_xinst", Found("external instance", names, Catalog.ExternalInstances(sql, names)));

    private static List<T> Found<T>(string noun, NamePattern names, List<T> found) =>
        found.Count > 0 || names.IsAll ? found : throw new CommandException($"no {noun} matches {MessageText.Quote(names.Text)}");

    /// <summary>
    /// Prints definitions. The keys of AutoSys's agents are shown only to administrators, and never to a job's relayed command.
    /// </summary>
    private void WriteWithKeys(string subcommand, IEnumerable<(string Name, AttributeSet Attributes)> found)
    {
        var showsKeys = caller.Database is null && LoginRoles.HasOwnerRights(sql);
        _definitions.WriteOthers(subcommand, found.Select(each => (each.Name, new AttributeSet(
            [.. each.Attributes.Values.Where(value => showsKeys || value.Name is not ("key_to_agent" or "xkey_to_manager"))]))));
    }

    private sealed record GlobalRow(string Global, string Value, Instant LastChanged);

    private sealed record ResourceRow(string Resource, string Type, int Amount, int Available);
}
