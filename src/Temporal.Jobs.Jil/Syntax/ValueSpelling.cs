using System.Buffers;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>Chooses the most usual way to write a value that reads back unchanged.</summary>
internal static class ValueSpelling
{
    private static readonly SearchValues<char> SafeInQuotes = PrintableExcept("\"\\");
    private static readonly SearchValues<char> SafeAnywhere = PrintableExcept("\"\\:#*");

    public static string Of(AttributeValue attribute, Subcommand subcommand)
    {
        var value = attribute.Value;
        if (value.Length == 0 || (subcommand.Name == "override_job" && Values.IsNull(value)))
            return value;

        if (BlobText.IsTagged(value) && ReadsBack(value, attribute, subcommand))
            return value;

        // AutoSys itself takes a colon only between quotes or after a backslash.
        var wantsQuotes = !value.Contains('"', StringComparison.Ordinal)
            && (value.Contains(':', StringComparison.Ordinal)
                || subcommand.Attributes.Find(attribute.Name)?.Has(AttributeTraits.Quoted) == true);
        if (wantsQuotes && !value.AsSpan().ContainsAnyExcept(SafeInQuotes))
            return $"\"{value}\"";
        if (!wantsQuotes && !value.AsSpan().ContainsAnyExcept(SafeAnywhere) && value is not ([' ', ..] or [.., ' ']))
            return value;

        // Only the reader knows where a value ends, so each spelling is tried on it.
        var bare = value.Replace("\\:", "\\\\:", StringComparison.Ordinal);
        var quoted = $"\"{bare}\"";
        string[] spellings =
            [wantsQuotes ? quoted : bare, value.Replace(":", "\\:", StringComparison.Ordinal), quoted, $"\u201C{bare}\u201D"];
        return spellings
            .FirstOrDefault(spelling => !MayEndComment(spelling, attribute) && ReadsBack(spelling, attribute, subcommand))
            ?? ExactText.Write(value);
    }

    /// <summary>A value above may hold "/*" as a wildcard. No free text comes above a command.</summary>
    private static bool MayEndComment(string spelling, AttributeValue attribute) =>
        attribute.Name != "command" && spelling.AsSpan().TrimEnd(SourceText.Blanks) is [.., ' ' or '\t', '*', '/'] or "*/";

    private static bool ReadsBack(string spelling, AttributeValue attribute, Subcommand subcommand) =>
        JilReader.Read($"{subcommand.Name}: x\n{attribute.Name}: {spelling}\n", "").Statements is [{ Pairs: [var pair] }]
        && pair.Value == attribute.Value;

    private static SearchValues<char> PrintableExcept(string special) =>
        SearchValues.Create([.. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (char)code).Except(special)]);
}
