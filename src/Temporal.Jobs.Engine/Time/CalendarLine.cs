using System.Text.RegularExpressions;

namespace Temporal.Jobs.Engine.Time;

/// <summary>A line of a calendar file, less comments and quotes. <c>Key</c> is in lower case, or empty.</summary>
internal sealed partial record CalendarLine((int Line, int Column) Start, string Key, string Value, int ValueColumn)
{
    public (int Line, int Column) At(int offsetInValue = 0) => (Start.Line, ValueColumn + offsetInValue);

    public static bool NeedsQuotes(string description) => description != description.Trim() || IsQuoted(description);

    /// <summary>
    /// Splits a file into lines. <paramref name="isCutShort"/> is set if a comment never closes, which hides the rest.
    /// </summary>
    public static List<CalendarLine> Split(string text, CalendarProblems problems, out bool isCutShort)
    {
        List<CalendarLine> lines = [];
        (int Line, int Column)? openComment = null;
        foreach (var (index, raw) in text.Split('\n').Index())
        {
            if (Parse(BlankComments(raw, index + 1, ref openComment), index + 1) is { } line)
                lines.Add(line);
        }
        if (openComment is { } start)
            problems.Error(start, "unclosed-comment", "this comment has no closing */");
        isCutShort = openComment is not null;
        return lines;
    }

    /// <summary>Comments become blanks, which keeps the columns. A description runs to the end of its line.</summary>
    private static string BlankComments(string raw, int number, ref (int Line, int Column)? openComment)
    {
        var line = raw.ToCharArray();
        var key = Pair().Match(raw).Groups["key"].Value.ToLowerInvariant();
        for (var from = 0; openComment is not null || key != "description";)
        {
            var body = from;
            if (openComment is null)
            {
                var mark = (key == "condition" ? ConditionComment() : Comment()).Match(raw, from);
                if (!mark.Success || mark.Value == "#")
                    return new string(line, 0, mark.Success ? mark.Index : line.Length);
                (from, body, openComment) = (mark.Index, mark.Index + 2, (number, mark.Index + 1));
            }

            var close = raw.IndexOf("*/", body, StringComparison.Ordinal);
            if (close < 0)
                return new string(line, 0, from);
            line.AsSpan(from..(close + 2)).Fill(' ');
            (from, openComment) = (close + 2, null);
        }
        return new string(line);
    }

    private static CalendarLine? Parse(string text, int number)
    {
        if (string.IsNullOrWhiteSpace(text))
            return null;
        var pair = Pair().Match(text);
        var rest = text[pair.Length..].TrimStart();
        var (value, column) = (rest.TrimEnd(), text.Length - rest.Length + 1);
        var start = (number, text.Length - text.TrimStart().Length + 1);
        var key = pair.Groups["key"].Value.ToLowerInvariant();
        return IsQuoted(value) ? new(start, key, value[1..^1], column + 1) : new(start, key, value, column);
    }

    private static bool IsQuoted(string value) => value is ['"', .., '"'];

    [GeneratedRegex(@"^\s*(?<key>[A-Za-z_]+)\s*:")]
    private static partial Regex Pair();

    [GeneratedRegex(@"(?<!\S)(#|/\*)")]
    private static partial Regex Comment();

    /// <summary>In a condition, # starts a comment only before a word: "MON #1" must be an error, not every Monday.</summary>
    [GeneratedRegex(@"(?<!\S)(#(?=\s*\p{L}{2})|/\*)")]
    private static partial Regex ConditionComment();
}
