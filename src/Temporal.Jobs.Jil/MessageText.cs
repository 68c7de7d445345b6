using System.Text;

namespace Temporal.Jobs.Jil;

/// <summary>The parts of messages that repeat what the user wrote.</summary>
internal static class MessageText
{
    private const int MaxExcerptLength = 80;

    /// <summary>Short, on one line, and with nothing that a terminal would obey.</summary>
    public static string Quote(string text)
    {
        var letters = text.EnumerateRunes().Take(MaxExcerptLength);
        var excerpt = string.Concat(letters.Select(letter => Rune.IsControl(letter) ? new Rune(' ') : letter));
        return excerpt.Length < text.Length ? $"'{excerpt}...'" : $"'{excerpt}'";
    }

    /// <summary>"; did you mean 'x'?", or nothing if no name is near.</summary>
    public static string Suggestion(string written, IEnumerable<string> names) =>
        Nearest(written, names) is { } name ? $"; did you mean '{name}'?" : "";

    /// <summary>The name that a typing error would explain, or else one that starts with what was written.</summary>
    public static string? Nearest(string written, IEnumerable<string> names)
    {
        var letters = written.Replace("_", "", StringComparison.Ordinal);
        return Misspelt(written, names) ?? names.FirstOrDefault(name => letters.Length >= 4
            && name.Replace("_", "", StringComparison.Ordinal).StartsWith(letters, StringComparison.OrdinalIgnoreCase));
    }

    public static string? Misspelt(string written, IEnumerable<string> names)
    {
        var allowed = written.Length switch { < 3 => 0, < 6 => 1, _ => 2 };
        return names
            .Where(name => Math.Abs(name.Length - written.Length) <= allowed)
            .Select(name => (Name: name, Distance: Distance(written.ToUpperInvariant(), name.ToUpperInvariant())))
            .Where(candidate => candidate.Distance <= allowed)
            .OrderBy(candidate => candidate.Distance)
            .FirstOrDefault().Name;
    }

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int Distance(string from, string to)
    {
        var cost = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[from.Length, to.Length];
    }
}
