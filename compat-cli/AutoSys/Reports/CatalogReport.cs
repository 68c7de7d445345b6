using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The reports of <c>autorep</c> that only list definitions or values.</summary>
internal sealed class CatalogReport(ReportContext context)
{
    public void WriteGlobals(NamePattern names)
    {
        var isLater = context.HasLaterLayouts;
        if (context.AsJil && !isLater) throw new CommandException("globals have no JIL, so -q has no meaning with -G");
        var globals = context.Found("global", names, Catalog.Globals(context.Sql, names), Messages.InvalidGlobal);
        if (!context.AsJson && !isLater && names != NamePattern.All && globals is [var only] && only.Name == names.Text)
        {
            context.Caller.Output.WriteLine(Printable.Line(only.Global.Value));
            return;
        }

        context.Table.Write(
            globals.ConvertAll(each => new GlobalRow(each.Name, each.Global.Value, each.Global.SetAt)),
            isLater ? '_' : '-',
            new("Global Name", isLater || context.IsNarrow ? 27 : 12, row => row.Global) { IsName = true },
            new("Value", isLater ? 27 : 12, row => row.Value),
            new("Last Changed", isLater ? 20 : 19, row => context.Settings.Time(row.LastChanged)));
    }

    public List<MachineDefinition> Machines(NamePattern names) =>
        context.Found("machine", names, Catalog.Machines(context.Sql, names), Messages.InvalidMachine);

    public void WriteMachines(NamePattern names)
    {
        var machines = Machines(names);
        if (context.AsJil) WriteWithKeys("insert_machine", machines.Select(machine => (machine.Name, machine.Attributes)));
        else MachineReport.Write(context, machines);
    }

    /// <summary>Release 4.5 has no summary of them, so there it is always JIL.</summary>
    public void WriteExternalInstances(NamePattern names)
    {
        var found = context.Found(
            "external instance", names, Catalog.ExternalInstances(context.Sql, names), Messages.InvalidInstance);
        if (context.AsJil || context.AsJson || !context.HasLaterLayouts)
        {
            WriteWithKeys("insert_xinst", found);
            return;
        }

        context.Table.Write(
            found.ConvertAll(each => new ExternalRow(each.Name, each.Attributes)),
            '_',
            new("Name", 4, row => row.Name),
            new("Type", 4, row => row.Attributes["xtype"] ?? "a"),
            new("Machine", 35, row => row.Attributes["xmachine"] ?? "---") { IsName = true },
            new("Port", 5, row => row.Attributes["xport"] ?? "---"));
    }

    public void WriteJobTypes(NamePattern names)
    {
        var found = context.Found(
            "job type", names, ObjectQueries.JobTypes(context.Sql, names), name => Messages.InvalidName("Job Type", name));
        if (context.AsJil)
        {
            context.Definitions.WriteOthers("insert_job_type", found);
            return;
        }

        var jobs = context.WithDetail ? JobQueries.NamesByType(context.Sql, [.. found.Select(each => each.Name)]) : null;
        var rows = found.ConvertAll(each => new TypeRow(
            each.Name, each.Attributes["command"], each.Attributes["description"], jobs?[each.Name].ToList()));
        context.Table.Write(
            rows,
            '_',
            new("Job Type", 8, row => row.Type),
            new("Command", 35, row => row.Command),
            new("Description", 35, row => row.Description));
        if (jobs is null || context.AsJson) return;
        context.Table.Write(
            [.. rows.SelectMany(row => row.Jobs!.Select(job => new TypeUse(row.Type, job)))],
            '_',
            new Column<TypeUse>("Job Type", 8, use => use.Type),
            new("Job Name", 28, use => use.Job) { IsName = true });
    }

    public void WriteConnectionProfiles(NamePattern names)
    {
        var found = context.Found(
            "connection profile", names, ObjectQueries.ConnectionProfiles(context.Sql, names),
            name => Messages.InvalidName("Connection Profile", name));
        if (context.AsJil)
        {
            context.Definitions.WriteOthers("insert_connectionprofile", found);
            return;
        }

        context.Table.Write(
            found.ConvertAll(each => new ProfileRow(each.Name, each.Attributes["connectionprofile_type"])),
            '_',
            new("Connection Profile Name", 35, row => row.Profile) { IsName = true },
            new("Type", 11, row => row.Type));
    }

    /// <summary>
    /// Prints definitions. The keys of AutoSys's agents are shown only to administrators, and never to a job's relayed command.
    /// </summary>
    private void WriteWithKeys(string subcommand, IEnumerable<(string Name, AttributeSet Attributes)> found)
    {
        var showsKeys = context.Caller.Database is null && LoginRoles.HasOwnerRights(context.Sql);
        context.Definitions.WriteOthers(subcommand, found.Select(each => (each.Name, new AttributeSet(
            [.. each.Attributes.Values.Where(value => showsKeys || value.Name is not ("key_to_agent" or "xkey_to_manager"))]))));
    }

    private sealed record GlobalRow(string Global, string Value, Instant LastChanged);

    private sealed record ExternalRow(string Name, AttributeSet Attributes);

    private sealed record TypeRow(string Type, string? Command, string? Description, IReadOnlyList<string>? Jobs);

    private sealed record TypeUse(string Type, string Job);

    private sealed record ProfileRow(string Profile, string? Type);
}
