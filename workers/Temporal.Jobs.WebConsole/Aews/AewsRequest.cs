using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>A signed-in user's request for one route.</summary>
internal sealed class AewsRequest(HttpContext context, User user, ConsoleOptions options, AewsRoute route, AewsPath path)
{
    private string _suffix = path.Suffix;

    public User User => user;

    public HttpResponse Response => context.Response;

    public CancellationToken Aborted => context.RequestAborted;

    public ICommandRunner Commands =>
        options.Commands ?? throw new ApiException(StatusCodes.Status501NotImplemented, "this console runs no commands");

    /// <summary>
    /// The name in the path, if the route has one. A name may itself end in .xml or .json, so <paramref name="exists"/> is asked.
    /// </summary>
    public string? NameInPath(Func<string, bool> exists)
    {
        if (route.NameIn(path) is not { } name) return null;
        if (path.Suffix.Length == 0 || !route.Template.EndsWith(AewsRoute.NameSegment, StringComparison.Ordinal)
            || !exists(name + path.Suffix))
            return name;
        _suffix = "";
        return name + path.Suffix;
    }

    public string? Parameter(string name) => context.Request.Query[name] switch
    {
        [] or [""] => null,
        [var value] => value,
        _ => throw ApiException.Invalid($"{name} is given more than once"),
    };

    /// <summary>A route that changes something calls this first, so that 406 means that nothing was done.</summary>
    public AewsWriter Answer() => new(
        Response,
        AewsFormats.Choose(context.Request, _suffix, route.Formats) ?? throw new ApiException(
            StatusCodes.Status406NotAcceptable,
            $"this route gives only {string.Join(" or ", route.Formats.Select(format => format.MediaType()))}"));

    /// <summary>The server ends a request whose body is over its limit.</summary>
    public async Task<byte[]> ReadBodyAsync()
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, Aborted);
        return body.Length > 0 ? body.ToArray() : throw ApiException.Invalid("the request has no body");
    }
}
