using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>The routes that give JIL and calendars. The commands write the text, so the two cannot differ.</summary>
internal static class Exports
{
    private const string All = "ALL";

    public static Task JobsAsync(AewsRequest request)
    {
        var name = request.NameInPath(each => JobLists.Exists(request, each)) ?? request.Parameter("name") ?? All;
        // To autorep the _ in a missing job's name is a wildcard, and it would give another job.
        return IsPattern(name) || JobLists.Exists(request, name)
            ? WriteAsync(request, name, "autorep", "-q", "-J")
            : throw JobLists.Undefined(name);
    }

    public static Task DefinitionsAsync(AewsRequest request, string flag) =>
        WriteAsync(request, NameOf(request), "autorep", "-q", flag);

    public static Task CalendarsAsync(AewsRequest request, string flag) =>
        WriteAsync(request, NameOf(request), "autocal_asc", "-E", "-", flag);

    private static string NameOf(AewsRequest request) => request.NameInPath(_ => true) ?? request.Parameter("name") ?? All;

    private static bool IsPattern(string name) => new NamePattern(name).IsPattern;

    private static async Task WriteAsync(AewsRequest request, string name, params string[] command)
    {
        var answer = request.Answer();
        using CapturedOutput output = new(request.Aborted), errors = new(request.Aborted);
        if (request.Commands.Run([.. command, name], request.User.Session, output, errors) != 0)
            throw ApiException.Missing($"{errors}".Trim());
        if (output.IsBlank && !IsPattern(name)) throw ApiException.Missing($"{MessageText.Quote(name)} is not defined");
        await answer.WriteTextAsync($"{output}");
    }
}
