using System.ComponentModel;
using NodaTime;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Operations;

/// <summary><see cref="Version"/> changes whenever anything else that the API shows may have.</summary>
internal sealed record InstanceState(
    string Name, string User, string TimeZone, Instant Now, string Version, int OpenAlarms, string? SchedulerTrouble);

internal sealed record GlobalRow(string Name, string Value, Instant SetAt);

internal static class InstanceRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/instance", State).Named("getInstance", "Who is signed in, and whether anything has changed.");
        api.MapGet("/globals", Globals).Named("listGlobals", "Globals by name. The event SET_GLOBAL changes one.");
    }

    private static InstanceState State(User user) => user.Inspect((processor, sql, instance) =>
    {
        var (open, responses) = AlarmStore.CountOpen(sql);
        var waiting = SentEvents.WaitingVersion(sql);
        return new InstanceState(
            processor.Instance, user.Sender.Name, processor.Zone.Id, processor.Now,
            $"{instance.Revision}-{responses}-{waiting}", open, LiveExplainer.SchedulerTrouble(processor, sql));
    });

    private static List<GlobalRow> Globals(
        User user, [Description("Text in the name, or a pattern with *.")] string? name, int? offset, int? limit) =>
        user.Session.Query(sql => Catalog.PageOfGlobals(
            sql, RequestValues.Search(name), RequestValues.Offset(offset), RequestValues.Limit(limit)))
        .ConvertAll(each => new GlobalRow(each.Name, each.Global.Value, each.Global.SetAt));
}
