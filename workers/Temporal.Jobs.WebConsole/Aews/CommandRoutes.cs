using Temporal.Jobs.Jil;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>The routes that answer with what a command prints.</summary>
internal static class CommandRoutes
{
    public static async Task RunAsync(AewsRequest request)
    {
        var answer = request.Answer();
        var text = new BodyFields(await request.ReadBodyAsync(), ["command"]).Required("command");
        List<string> words;
        try
        {
            words = CommandWords.Split(text);
        }
        catch (FormatException mistake)
        {
            await RefuseAsync(answer, StatusCodes.Status400BadRequest, mistake.Message);
            return;
        }
        if (request.Commands.WhyRefused(words) is { } refusal)
        {
            request.User.RecordRefusal(null, refusal);
            await RefuseAsync(answer, StatusCodes.Status403Forbidden, refusal);
            return;
        }
        using CapturedOutput output = new(request.Aborted), errors = new(request.Aborted);
        var exitCode = request.Commands.Run(words, request.User.Session, output, errors);
        // Clients look for errors only if there is no stdOut.
        List<Member> members = output.IsBlank && !errors.IsBlank ? [] : [new("stdOut", output.Lines())];
        if (!errors.IsBlank) members.Add(new("stdErr", errors.Lines()));
        await answer.WriteAsync(StatusCodes.Status200OK, "command", [.. members, new("rc", exitCode)]);
    }

    public static async Task LoadJilAsync(AewsRequest request)
    {
        var answer = request.Answer();
        var jil = await request.ReadBodyAsync();
        // A load that has begun is reported to its end, whether or not the client waits.
        using var output = new CapturedOutput(CancellationToken.None);
        var exitCode = request.Commands.LoadJil(jil, request.User.Session, output, output);
        await answer.WriteAsync(
            exitCode != 0 && IsForbidden(request, jil) ? StatusCodes.Status403Forbidden : StatusCodes.Status200OK, "jil",
            [new("status", exitCode == 0 ? "success" : "failed"), new("rc", exitCode), new("output", $"{output}")], $"{output}");
    }

    /// <summary>This only chooses the HTTP status. The load itself has made and audited the refusal.</summary>
    private static bool IsForbidden(AewsRequest request, byte[] jil) => request.User.Inspect((processor, sql) =>
    {
        var policy = request.User.PolicyIn(processor, sql);
        return JilReader.Read(jil, "").Statements.Any(each => !each.IsRefused && policy.WhyCannotApply(each) is not null);
    });

    private static Task RefuseAsync(AewsWriter answer, int status, string reason) =>
        answer.WriteAsync(status, "command", [new("stdErr", (string[])[reason]), new("rc", 1)]);
}
