using System.ComponentModel;
using System.Text;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.WebConsole.Jobs;

/// <summary>The text is the bytes from <see cref="Offset"/> to <see cref="End"/>, of <see cref="Length"/> in all.</summary>
internal sealed record LogText(long Run, int Try, string Machine, string? File, long Offset, long End, long Length, string Text);

internal sealed record LogQuery(
    string Name,
    [property: Description("output (the default), errors, agent, profile_output or profile_errors.")] string? Stream,
    [property: Description("A run's number, or -1 for the run before the latest.")] long? Run,
    [property: Description("A try of that run; the last by default.")] int? Try);

internal static class LogRoutes
{
    private const int TailBytes = 64 << 10;

    public static void Map(RouteGroupBuilder log)
    {
        log.MapGet("", PageAsync).Named("getLog", "A page of a try's log, from its agent; by default the last 64 KiB.");
        log.MapGet("/content", WholeAsync).Produces<string>(contentType: "application/octet-stream")
            .Named("downloadLog", "The whole of a try's log, unchanged.");
    }

    private static async Task<LogText> PageAsync(
        [AsParameters] LogQuery query, [Description("In bytes; a negative one counts from the end.")] long? offset, User user,
        ConsoleOptions options, AgentConnection agents, CancellationToken cancel)
    {
        var (logged, read) = Find(query, user, options);
        var requests = await agents.ConnectAsync(cancel);
        var page = (await requests.AskAsync(logged.Agent, read with { Offset = offset ?? -TailBytes }, cancel)).Page!;
        return new(
            logged.Run, logged.Try, logged.Machine, page.File, page.Offset, page.Offset + page.Bytes.Length, page.Length,
            Encoding.UTF8.GetString(page.Bytes));
    }

    private static async Task WholeAsync(
        [AsParameters] LogQuery query, User user, ConsoleOptions options, AgentConnection agents, HttpResponse response,
        CancellationToken cancel)
    {
        var (logged, read) = Find(query, user, options);
        response.ContentType = "application/octet-stream";
        await foreach (var page in (await agents.ConnectAsync(cancel)).ReadLogAsync(logged.Agent, read, cancel))
            await response.Body.WriteAsync(page.Bytes, cancel);
    }

    private static (LoggedTry Logged, ReadLog Read) Find(LogQuery query, User user, ConsoleOptions options)
    {
        var kind = query.Stream switch
        {
            null or "output" => LogKind.Output,
            "errors" => LogKind.Errors,
            "agent" => LogKind.Agent,
            "profile_output" => LogKind.ProfileOutput,
            "profile_errors" => LogKind.ProfileErrors,
            var other => throw ApiException.Invalid($"there is no stream {MessageText.Quote(other)}"),
        };
        user.Require(query.Name, (policy, processor) => policy.WhyCannotReadLog(RequestValues.Job(processor, query.Name)));
        try
        {
            var logged = LoggedTry.Find(user.Session.Database, query.Name, query.Run ?? 0, query.Try);
            return (logged, new(logged.Id, kind) { Folders = options.LogFolders() });
        }
        catch (StoreException none) when (none.InnerException is null)
        {
            throw ApiException.Missing(none.Message);
        }
    }
}
