using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The report of <c>autorep -V</c>.</summary>
internal sealed class ResourceReport(ReportContext context)
{
    private const string None = "---";

    /// <summary>AutoSys's name for a resource that is tied to a machine, where there is no column for the machine.</summary>
    public static string FullName(ResourceDefinition resource) =>
        resource.Machine is { } machine ? $"{resource.Name}.{machine}" : resource.Name;

    /// <summary><paramref name="machines"/> narrows the jobs that are listed as using them.</summary>
    public void Write(NamePattern names, NamePattern? machines)
    {
        var resources = context.Found("resource", names, Catalog.Resources(context.Sql, names), Messages.InvalidResource);
        if (context.AsJil)
        {
            context.Definitions.WriteOthers(
                "insert_resource", resources.Select(each => (each.Definition.Name, each.Definition.Attributes)));
            return;
        }

        var isLater = context.HasLaterLayouts;
        var uses = context.WithDetail && (isLater || machines is not null) ? Uses(resources, machines) : null;
        if (context.AsJson)
        {
            JsonReport.WriteAll(context.Caller.Output, resources.Select(each => Json(each, uses)));
            return;
        }

        if (isLater) WriteLater(resources);
        else WriteEarlier(resources);
        if (uses is null) return;
        context.Caller.Output.WriteLine("\n/**** Current Resource Usage ****/");
        context.Table.Write(
            [.. resources.SelectMany(each => uses[each.Definition.Key])],
            '_',
            new Column<UseRow>("ResName", 18, use => use.Resource) { IsName = true },
            new("JobName", 18, use => use.Job) { IsName = true },
            new("Run/Ntry", 11, use => $"{use.Run}/{use.Try}"),
            new("Status", 13, use => use.Status),
            new("Machine", 11, use => use.Machine ?? None) { IsName = true },
            new("Amount in Use", 13, use => use.Amount));
    }

    private static int Available(Resource resource) => resource.Definition.Amount - resource.Used;

    private static Dictionary<string, object> Json(Resource resource, ILookup<string, UseRow>? uses)
    {
        var fields = new Dictionary<string, object>
        {
            ["resource"] = resource.Definition.Name,
            ["type"] = resource.Definition.Type.ToString(),
            ["amount"] = resource.Definition.Amount,
            ["available"] = Available(resource),
        };
        if (resource.Definition.Machine is { } machine) fields["machine"] = machine;
        if (uses is not null) fields["jobs"] = uses[resource.Definition.Key];
        return fields;
    }

    private void WriteEarlier(List<Resource> resources) => context.Table.Write(
        resources,
        '_',
        new("Resource Name", 32, each => FullName(each.Definition)) { IsName = true },
        new("Type", 10, each => each.Definition.Type),
        new("Amount", 10, each => each.Definition.Amount),
        new("Available", 10, each => Available(each)));

    /// <summary>The type is V, for virtual: AutoSys's other kind is measured by a product of its own.</summary>
    private void WriteLater(List<Resource> resources) => context.Table.Write(
        resources,
        '_',
        new("Resource Name", 27, each => each.Definition.Name) { IsName = true },
        new("Type", 11, _ => "V"),
        new("Machine", 21, each => each.Definition.Machine ?? None) { IsName = true },
        new("Defined", 7, each => each.Definition.Amount),
        new("Available", 9, each => Available(each)));

    private ILookup<string, UseRow> Uses(List<Resource> resources, NamePattern? machines)
    {
        var names = resources.ToDictionary(each => each.Definition.Key, each => each.Definition.Name);
        var places = machines is null || machines.IsAll
            ? null
            : Catalog.Machines(context.Sql, machines).Select(machine => machine.Name)
                .Append(machines.Text.ToLowerInvariant()).ToHashSet<string?>();
        return Catalog.ResourceUses(context.Sql)
            .Where(use => names.ContainsKey(use.Key) && places?.Contains(use.State.Machine) != false)
            .ToLookup(use => use.Key, use => new UseRow(
                names[use.Key], use.Job, use.State.Run, use.State.Try, use.State.Status.AutoSysName(), use.State.Machine,
                use.Quantity));
    }

    private sealed record UseRow(string Resource, string Job, long Run, int Try, string Status, string? Machine, int Amount);
}
