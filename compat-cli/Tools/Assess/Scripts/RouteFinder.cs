using System.Text.RegularExpressions;
using Temporal.Jobs.WebConsole.Aews;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>Finds the routes of AutoSys's web services that a script calls, and judges them by the console's own table.</summary>
internal static partial class RouteFinder
{
    public static bool MayBeIn(string text) => Root().IsMatch(text);

    public static IEnumerable<ScriptUse> Find(ScriptText script)
    {
        Dictionary<string, string> held = [];
        List<int> bare = [];
        List<ScriptUse> uses = [];
        foreach (Match root in Root().Matches(script.Code))
        {
            var rest = RestOf(script, root.Index, root.Index + root.Length);
            if (root.Groups["wcc"].Success)
            {
                var path = $"/{root.Value}{rest.Split('?')[0]}";
                uses.Add(script.Use(root.Index, UseKind.Route, path, path, Judgement.Fails("there is no WCC here; use AEWS")));
                continue;
            }
            if (Assignment().Match(script.Before(root.Index)) is { Success: true } set) held[set.Groups["name"].Value] = rest;
            if (AewsPath.Parse(rest).Segments.Count == 0) bare.Add(root.Index);
            else uses.Add(Use(script, root.Index, rest));
        }

        // Most scripts keep the server's address in one place, and add a route to it.
        var direct = uses.Count;
        foreach (var tail in held.Count + bare.Count == 0 ? [] : Tail().Matches(script.Code).AsEnumerable())
        {
            var (start, name) = (tail.Groups["rest"].Index, tail.Groups["name"].Value);
            if (held.TryGetValue(name, out var prefix)) uses.Add(Use(script, start, $"{prefix}/{RestOf(script, start, start)}"));
            else if (bare.Count > 0 && KnownStart().IsMatch(script.Code, start))
                uses.Add(Use(script, start, RestOf(script, start, start)));
        }
        return uses.Count > direct ? uses : uses.Concat(bare.Select(offset => script.Use(
            offset, UseKind.Route, AewsPath.Root, AewsPath.Root, Judgement.Unknown("the route is added elsewhere"))));
    }

    /// <summary>The rest of the address that goes on at <paramref name="from"/>.</summary>
    private static string RestOf(ScriptText script, int start, int from)
    {
        var quote = script.QuoteAt(start);
        var text = !script.Language.IsShell && quote is not null ? new StringExpression(script, from).Read(quote)
            : quote is { Closer: "\"" or "'" } ? new ShellWords(script.Code, from, script.Language).ReadWord(quote.Closer[0])
            : new ShellWords(script.Code, from, script.Language).ReadWord(null, quote is not null);
        return Address().Match(text).Value.TrimEnd('.', ',', ':', ')');
    }

    private static ScriptUse Use(ScriptText script, int offset, string address)
    {
        var (path, query) = (AewsPath.Parse(address.Split('?')[0]), address.Split('?', 2).ElementAtOrDefault(1) ?? "");
        var line = script.Before(offset) + script.After(offset);
        var method = Method().Match(line).Groups["method"].Value.ToUpperInvariant();
        var text = $"{method} {path}{path.Suffix}{(query.Length > 0 ? "?" : "")}{query}".TrimStart();
        return script.Use(offset, UseKind.Route, $"{path}", text, Judge(path, method, query));
    }

    private static Judgement Judge(AewsPath path, string method, string query)
    {
        var routes = AewsRoutes.All.Where(route => route.Matches(path)).ToList();
        if (routes.Count == 0)
        {
            var known = path.Segments.TakeWhile(segment => !ShellWords.HasVariable(segment)).ToList();
            var start = string.Concat(known.Select(each => $"{each}/"));
            return known.Count < path.Segments.Count
                && AewsRoutes.All.Any(route => $"{route.Template}/".StartsWith(start, StringComparison.OrdinalIgnoreCase))
                ? Judgement.Unknown("a part of the route is a variable")
                : Judgement.Fails("there is no such route");
        }
        if (routes.Find(each => method.Length == 0 || each.Method == method) is not { } found)
            return Judgement.Fails($"the route takes only {routes[0].Method}");
        if (path.Suffix.Length > 0 && found.Formats is [AewsFormat.Text] && found.NameIn(path) is null)
            return Judgement.Fails("the route gives only plain text");
        return query.Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => JudgeParameter(found, pair.Split('=', 2))).Append(Judgement.Works).MinBy(each => each.Verdict)!;
    }

    private static Judgement JudgeParameter(AewsRoute route, string[] pair)
    {
        if (ShellWords.HasVariable(pair[0])) return Judgement.Unknown("the parameters are a variable");
        if (!route.Takes(pair[0])) return Judgement.Fails($"the route has no parameter {pair[0]}");
        if (pair is not ["filter", { Length: > 0 } filter]) return Judgement.Works;
        if (!route.Template.StartsWith("job", StringComparison.Ordinal))
            return Judgement.Unknown("only filters on jobs are checked");
        try
        {
            JobLists.Fields.ReadFilter(Uri.UnescapeDataString(filter));
            return Judgement.Works;
        }
        catch (ApiException mistake)
        {
            return ShellWords.HasVariable(filter) && !mistake.Message.StartsWith("there is no field", StringComparison.Ordinal)
                ? Judgement.Unknown("the filter depends on a variable")
                : Judgement.Fails(mistake.Message);
        }
    }

    [GeneratedRegex("""(?<=/)(?:AEWS|(?<wcc>wcc/(?:rest|asi)))(?![\w.-])|(?<=["'])AEWS(?=/)""")]
    private static partial Regex Root();

    [GeneratedRegex("""^(?:[$#]?\{+[^{}]*\}+|<\w+>|[^\s"'`<>|\\])*""")]
    private static partial Regex Address();

    [GeneratedRegex("""(?<name>\w+)["']?\s*(?::?=|:\s)\s*f?["']?[^\s]*$""", RegexOptions.RightToLeft)]
    private static partial Regex Assignment();

    // What follows a variable, as in $base/job or base + "/job", or begins a string.
    [GeneratedRegex(
        """
        (?:[$%{]\{?(?:self\.)?(?<name>\w+)(?:[}%]"?/?|"?/) | \b(?<name>\w+)\s*[+.&]\s*f?["']/?
          | (?<=[\s(=,])f?["'](?:%s|\{\d?\})?/?)
        (?=(?<rest>[a-z${]))
        """,
        RegexOptions.IgnorePatternWhitespace, ScriptText.TimeLimitMilliseconds)]
    private static partial Regex Tail();

    [GeneratedRegex(
        @"\G(?:api/)?(?:(?:job|jil|event|calendar|command|machine)[/?]|job-|global-var|virtual-res|(?<=/)(?:job|jil|machine)\b)")]
    private static partial Regex KnownStart();

    [GeneratedRegex(
        """(?:-X\s*|--request\s+|-Method\s+|\.(?=\w+\(\s*f?["']))["']?(?<method>GET|POST|PUT|DELETE|PATCH)\b(?<!environ\.get)""",
        RegexOptions.IgnoreCase)]
    private static partial Regex Method();
}
