using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.Operations;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>The routes that list machines, globals and resources.</summary>
internal static class CatalogLists
{
    public static Task MachinesAsync(AewsRequest request) => WriteAsync(
        request, "machine", Messages.InvalidMachine, MachineRoutes.Machines(request.User),
        StringComparer.OrdinalIgnoreCase,
        new("name", machine => machine.Name),
        new("type", machine => machine.Members.Count > 0 ? "v" : "a"),
        new("status", machine => machine.Status.AutoSysName()),
        new("maxLoad", machine => machine.MaxLoad, FieldKind.Number),
        new("currentLoad", machine => machine.Load, FieldKind.Number),
        new("members", machine => string.Join(',', machine.Members)));

    public static Task GlobalsAsync(AewsRequest request) => WriteAsync(
        request, "globalVar", Messages.InvalidGlobal,
        request.User.Session.Query(sql => Catalog.Globals(sql, NamePattern.All))
            .ConvertAll(each => new GlobalRow(each.Name, each.Global.Value, each.Global.SetAt)),
        StringComparer.Ordinal,
        new("name", global => global.Name),
        new("value", global => global.Value),
        new("lastChanged", global => global.SetAt, FieldKind.Time));

    public static Task ResourcesAsync(AewsRequest request) => WriteAsync(
        request, "virtualResource", Messages.InvalidResource,
        request.User.Session.Query(sql => Catalog.Resources(sql, NamePattern.All)),
        StringComparer.Ordinal,
        new("name", resource => resource.Definition.Name),
        new("type", resource => $"{resource.Definition.Type}"[..1]),
        new("machine", resource => resource.Definition.Attributes["machine"] ?? ""),
        new("amount", resource => resource.Definition.Amount, FieldKind.Number),
        new("available", resource => resource.Definition.Amount - resource.Used, FieldKind.Number));

    /// <summary>The first of the <paramref name="fields"/> is the name.</summary>
    private static Task WriteAsync<T>(
        AewsRequest request, string element, Func<string, NumberedMessage> undefined, List<T> all, StringComparer names,
        params Field<T>[] fields)
    {
        var byName = all.ToLookup(row => (string)fields[0].Value(row)!, names);
        var rows = request.NameInPath(byName.Contains) is not { } name
            ? new ListQuery<T>(request, new(element, fields)).Select(all)
            : byName.Contains(name) ? byName[name]
            : throw ApiException.Missing($"{undefined(name)}");
        return request.Answer().WriteListAsync(
            element, rows.Select(row => fields.Select(field => new Member(field.Name, field.Value(row)))));
    }
}
