using System.ComponentModel;
using NodaTime;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Operations;

/// <summary><see cref="Trouble"/> is null while the bridge works. <see cref="Unsent"/> counts what AutoSys is owed.</summary>
internal sealed record BridgeRow(string Host, Instant? LookedAt, int Unsent, string? Trouble);

/// <summary><see cref="Bridge"/> is null before the first bridge, and after it is retired.</summary>
internal sealed record MigrationState(BridgeRow? Bridge, IReadOnlyList<ApplicationProgress> Applications);

internal static class MigrationRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("", State).Named("getMigration", "The bridge to AutoSys, and how far each application has come.");
        api.MapGet("/differences", Differences)
            .Named("listDifferences", "The starts in which AutoSys differed from this instance, newest first.");
    }

    private static MigrationState State(User user) => user.Session.Query(sql => new MigrationState(
        BridgeTable.Read(sql) is { } bridge ? new(bridge.Host, bridge.LookedAt, bridge.Unsent, bridge.Trouble) : null,
        ShadowQueries.Progress(sql)));

    private static List<ShadowDifference> Differences(
        User user, string? application, [Description("Only those with a lower id.")] long? before, int? limit) =>
        user.Session.Query(
            sql => ShadowQueries.Differences(sql, application, RequestValues.Limit(limit), before ?? long.MaxValue));
}
