using System.Reflection;

namespace Temporal.Jobs.WebConsole.Hosting;

/// <summary>Serves the embedded pages. They are the same for every instance, so they need no sign-in.</summary>
internal static class Assets
{
    private static readonly Assembly Source = typeof(Assets).Assembly;

    public static Task ServeAsync(HttpContext context, RequestDelegate next)
    {
        var path = context.Request.Path.Value is null or "" or "/" ? "/index.html" : context.Request.Path.Value;
        if (!HttpMethods.IsGet(context.Request.Method) || TypeOf(path) is not { } type
            || Source.GetManifestResourceStream(path) is not { } content)
            return next(context);
        context.Response.Headers.CacheControl = "no-cache";
        return Results.Stream(content, type, entityTag: new($"\"{Source.ManifestModule.ModuleVersionId:N}\""))
            .ExecuteAsync(context);
    }

    private static string? TypeOf(string path) => Path.GetExtension(path) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => null,
    };
}
