using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>One limit of the <c>ulimit</c> attribute, in the shell's letters and units. Null means unlimited.</summary>
internal sealed partial record ProcessLimit(char Resource, long? Soft, long? Hard)
{
    private const string Resources = "cdflmnstv";

    /// <summary>Null if the text is no list of limits, or puts a soft limit above its hard one.</summary>
    public static IReadOnlyList<ProcessLimit>? ReadList(string text)
    {
        var (limits, end) = (new List<ProcessLimit>(), 0);
        foreach (Match item in Item().Matches(text))
        {
            var values = item.Groups["value"].Captures.Select(value => Values.Integer(value.Value)).ToList();
            limits.Add(new(char.ToLowerInvariant(item.Groups["resource"].Value[0]), values[0], values[^1]));
            end = item.Index + item.Length;
        }

        return end == text.Length && limits.All(limit => !((limit.Soft ?? long.MaxValue) > limit.Hard)) ? limits : null;
    }

    public static string? ErrorIn(string text) => ReadList(text) is not null
        ? null
        : $"ulimit {MessageText.Quote(text)} is not a list such as n=\"1024,4096\", "
            + $"with a letter of {Resources} and a soft limit no higher than the hard one";

    // The vendor's manual prints curly quotes, and definitions are copied from it.
    [GeneratedRegex(
        $$"""\G\s*(?<resource>[{{Resources}}])\s*=\s*["'“”]?\s*(?<value>[0-9]{1,15}|unlimited)"""
            + """(?:\s*,\s*(?<value>[0-9]{1,15}|unlimited))?\s*["'“”]?\s*,?""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Item();
}
