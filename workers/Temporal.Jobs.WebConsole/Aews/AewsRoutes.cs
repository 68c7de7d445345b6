using Temporal.Jobs.Jil;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>One segment of <see cref="Template"/> may be NAME. <see cref="Formats"/> begins with the default.</summary>
internal sealed record AewsRoute(
    string Method, string Template, AewsFormat[] Formats, string[] Parameters, Func<AewsRequest, Task> AnswerAsync)
{
    public const string NameSegment = "NAME";

    public bool Matches(AewsPath path) => Template.Split('/') is var segments && segments.Length == path.Segments.Count
        && segments.Zip(path.Segments).All(
            pair => pair.First == NameSegment || pair.First.Equals(pair.Second, StringComparison.OrdinalIgnoreCase));

    public string? NameIn(AewsPath path) =>
        Array.IndexOf(Template.Split('/'), NameSegment) is >= 0 and var at ? path.Segments[at] : null;

    /// <summary>Clients add <c>version</c> and <c>timeout</c> to any route, and neither changes what is selected.</summary>
    public bool Takes(string parameter) =>
        Parameters.Concat(["version", "timeout"]).Contains(parameter, StringComparer.OrdinalIgnoreCase);
}

/// <summary>The routes of AutoSys's web services. By this table <c>assess</c> also judges a site's scripts.</summary>
internal static class AewsRoutes
{
    private static readonly AewsFormat[] Read = [AewsFormat.Xml, AewsFormat.Json], Written = [AewsFormat.Json, AewsFormat.Xml];

    public static IReadOnlyList<AewsRoute> All { get; } =
    [
        .. List("job", JobLists.JobsAsync),
        .. List("job-run-info", JobLists.RunsAsync),
        new(HttpMethods.Get, "job-dependencies/NAME", Read, [], JobLists.DependenciesAsync),
        new(HttpMethods.Get, "job/NAME/dependencies", Read, [], JobLists.DependenciesAsync),
        .. List("machine", CatalogLists.MachinesAsync),
        .. List("global-var", CatalogLists.GlobalsAsync),
        .. List("virtual-resource", CatalogLists.ResourcesAsync),
        .. Export("jil/job", Exports.JobsAsync),
        .. Export("jil/machine", request => Exports.DefinitionsAsync(request, "-M")),
        .. Export("jil/virtual-resource", request => Exports.DefinitionsAsync(request, "-V")),
        .. Export("calendar/standard", request => Exports.CalendarsAsync(request, "-s")),
        .. Export("calendar/extended", request => Exports.CalendarsAsync(request, "-e")),
        .. Export("calendar/cycle", request => Exports.CalendarsAsync(request, "-c")),
        new(HttpMethods.Post, "jil", [.. Written, AewsFormat.Text], [], CommandRoutes.LoadJilAsync),
        new(HttpMethods.Post, "command/run", Written, [], CommandRoutes.RunAsync),
        new(HttpMethods.Post, "event", [.. Written, AewsFormat.Text], [], EventActions.SendNamedAsync),
        .. EventActions.All.Select(action => new AewsRoute(
            HttpMethods.Post, $"event/{action.Name}", [.. Written, AewsFormat.Text], [],
            request => EventActions.SendAsync(request, action))),
    ];

    public static void Map(IEndpointRouteBuilder routes) =>
        routes.Map($"{AewsPath.Root}/{{**rest}}", AnswerAsync).ExcludeFromDescription();

    private static AewsRoute[] List(string template, Func<AewsRequest, Task> answer) =>
    [
        new(HttpMethods.Get, template, Read, ["filter", "name", "count", "index"], answer),
        new(HttpMethods.Get, $"{template}/NAME", Read, [], answer),
    ];

    private static AewsRoute[] Export(string template, Func<AewsRequest, Task> answer) =>
    [
        new(HttpMethods.Get, template, [AewsFormat.Text], ["name"], answer),
        new(HttpMethods.Get, $"{template}/NAME", [AewsFormat.Text], [], answer),
    ];

    private static Task AnswerAsync(HttpContext context, User user, ConsoleOptions options)
    {
        var path = AewsPath.Of(context.Request)!;
        var found = All.Where(route => route.Matches(path)).ToList();
        if (found.Count == 0) throw ApiException.Missing($"there is no route {MessageText.Quote($"{path}")}");
        if (found.Find(each => HttpMethods.Equals(each.Method, context.Request.Method)) is not { } route)
        {
            var allowed = context.Response.Headers.Allow = string.Join(", ", found.Select(each => each.Method));
            return HttpMethods.IsOptions(context.Request.Method)
                ? Task.CompletedTask
                : throw new ApiException(StatusCodes.Status405MethodNotAllowed, $"this route takes only {allowed}");
        }
        // A parameter that was ignored could select other jobs than were meant.
        if (context.Request.Query.Keys.FirstOrDefault(key => !route.Takes(key)) is { } unknown)
            throw ApiException.Invalid($"this route has no parameter {MessageText.Quote(unknown)}");
        return route.AnswerAsync(new(context, user, options, route, path));
    }
}
