using System.Text.RegularExpressions;
using Antlr4.Runtime;
using Temporal.Jobs.Jil.Generated;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>
/// Checks the text above the first statement. A shell prompt or a banner is skipped; JIL that would be lost is an error.
/// </summary>
internal static partial class Preamble
{
    public static void Check(JilParser.PreambleContext preamble, bool statementFollows, SourceText source, ProblemList problems)
    {
        var lines = LinesOf(preamble).Where(line => line.Count > 0).ToList();
        var errors = problems.Errors;
        foreach (var line in lines.TakeWhile(_ => problems.Errors < JilLimits.Errors))
        {
            var text = source.Between(line[0], line[^1]).ToString();
            var start = source.PositionOf(line[0]);
            if (line[^1].Type == JilLexer.OPEN_COMMENT)
                WrittenValue.ReportOpenComment(line[^1], source, problems);
            else if (MeantSubcommand(text) is { } meant)
                problems.Error(start, "stray-text", $"{MessageText.Quote(text)} is no statement; did you mean '{meant}:'?");
            else if (line[0].Type == JilLexer.KEY && IsAttribute(SourceText.KeyIn(source.Of(line[0])).ToString()))
                problems.Error(start, "stray-attribute", $"{MessageText.Quote(text)} has no subcommand above it");
        }

        if (lines is not [var first, ..] || problems.Errors > errors)
            return;
        var position = source.PositionOf(first[0]);
        var excerpt = MessageText.Quote(source.Between(first[0], first[^1]).ToString());
        if (statementFollows)
            problems.Warning(position, "skipped-text", $"skipped the text above the first statement, from {excerpt}");
        else
            problems.Error(position, "no-statement", $"found {excerpt} but no subcommand, such as 'insert_job:'; is this JIL?");
    }

    /// <summary>The subcommand in <c>delete_job a</c>, <c>delete job: a</c> or <c>jil> delete_job: a</c>.</summary>
    public static string? MeantSubcommand(string line)
    {
        var words = FirstWords().Match(line);
        return MessageText.Misspelt(words.Groups["first"].Value, Subcommand.Names)
            ?? MessageText.Misspelt(words.Groups["both"].Value, Subcommand.Names)
            ?? Subcommand.Names.FirstOrDefault(name => line.Contains(name + ":", StringComparison.OrdinalIgnoreCase));
    }

    private static bool IsAttribute(string name) =>
        Subcommand.All.Any(subcommand => subcommand.Attributes.Find(name) is not null);

    private static IEnumerable<IList<IToken>> LinesOf(JilParser.PreambleContext preamble) => preamble.above._lines
        .Select(line => line._parts)
        .Prepend(preamble.above._parts)
        .Concat(preamble._pairs.SelectMany(pair =>
            pair.content._lines.Select(line => line._parts).Prepend([pair.key, .. pair.content._parts])));

    [GeneratedRegex(@"^(?<both>(?<first>\w+)(?:[ -]\w+(?=\s*:))?)")]
    private static partial Regex FirstWords();
}
