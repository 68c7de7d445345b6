using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Jil.Vocabulary;

internal sealed record ListItem(string Text, int Offset);

/// <summary>Reads values that hold several things. Each reader gives null for text that is not of its kind.</summary>
internal static partial class ListValues
{
    /// <summary>Commas or blanks separate the items; each may have quotes of its own, and a range may have blanks.</summary>
    public static IReadOnlyList<ListItem> Items(string? text)
    {
        var items = new List<ListItem>(capacity: 1);
        foreach (var item in ItemPattern().EnumerateMatches(text))
            items.Add(new ListItem(text!.Substring(item.Index, item.Length), item.Index));
        return items;
    }

    public static IReadOnlyList<SpaceCheck>? SpaceChecks(string text)
    {
        var checks = new List<SpaceCheck>();
        foreach (var pair in SpaceWordPattern().Matches(text).Select(word => word.Value.Trim('"')).Chunk(2))
        {
            if (pair is not [var path, var size] || SizePattern().Match(size) is not { Success: true, Groups: var parts })
                return null;
            var number = Values.Integer(parts[1].Value).GetValueOrDefault();
            checks.Add(new SpaceCheck(path, parts[2].Value.ToUpperInvariant() switch
            {
                "B" => (number + 1023) >> 10,
                "M" or "MB" => number << 10,
                "G" or "GB" => number << 20,
                _ => number,
            }));
        }

        return checks;
    }

    public static IReadOnlyList<ResourceRequest>? Resources(string text)
    {
        if (RequestsPattern().Match(text) is not { Success: true } match)
            return null;
        var requests = match.Groups["request"].Captures.Select(request => Resource(request.Value)).ToList();
        return requests.Contains(null) ? null : [.. requests.OfType<ResourceRequest>()];
    }

    /// <summary>A comma starts another variable only outside quotes and before <c>NAME=</c>.</summary>
    public static IReadOnlyList<EnvironmentVariable>? Variables(string text)
    {
        var variables = new List<EnvironmentVariable>();
        var start = 0;
        var commas = VariableBreakPattern().Matches(text).Where(match => match.Value == ",").Select(match => match.Index);
        foreach (var end in commas.Append(text.Length))
        {
            if (Unquote(text[start..end]).Split('=', 2) is not [var name, var value] || !VariableNamePattern().IsMatch(name))
                return null;
            variables.Add(new EnvironmentVariable(name.TrimEnd(), Unquote(value)));
            start = end + 1;
        }

        return variables;
    }

    private static string Unquote(string text) =>
        text.Trim() is ['"', .. var inner, '"'] && !inner.Contains('"', StringComparison.Ordinal) ? inner : text.Trim();

    private static ResourceRequest? Resource(string text)
    {
        var parts = text.Split(',', StringSplitOptions.TrimEntries);
        var request = Values.IsMachineName(parts[0]) ? new ResourceRequest(parts[0], 1, FreePolicy.OnSuccess) : null;
        return parts.Skip(1).Aggregate(request, (read, part) => read is null
            ? null
            : part.ToUpperInvariant().Split('=', StringSplitOptions.TrimEntries) switch
            {
                ["QUANTITY", var units] when Values.Integer(units) is > 0 and <= int.MaxValue and var quantity =>
                    read with { Quantity = (int)quantity },
                ["QUANTITY", "ALL"] => read with { Quantity = ResourceRequest.All },
                ["FREE", "Y"] => read with { Free = FreePolicy.OnSuccess },
                ["FREE", "A"] => read with { Free = FreePolicy.Always },
                ["FREE", "N"] => read with { Free = FreePolicy.Never },
                _ => null,
            });
    }

    [GeneratedRegex("""[0-9]+[ \t]*-[ \t]+-?[0-9]+|[^\s,"]+""")]
    private static partial Regex ItemPattern();

    [GeneratedRegex("""
        "[^"]+"|[^\s,]+
        """)]
    private static partial Regex SpaceWordPattern();

    [GeneratedRegex(@"\A([0-9]{1,12})(B|[KMG]B?)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex SizePattern();

    [GeneratedRegex(@"\A\((?<request>[^()]*)\)(?:\s*(?:and|&)\s*\((?<request>[^()]*)\))*\z", RegexOptions.IgnoreCase)]
    private static partial Regex RequestsPattern();

    [GeneratedRegex("""
        "[^"]*"|,(?=\s*"?[A-Za-z_]\w*=)
        """)]
    private static partial Regex VariableBreakPattern();

    [GeneratedRegex(@"\A[A-Za-z_][\w.-]* *\z")]
    private static partial Regex VariableNamePattern();
}
