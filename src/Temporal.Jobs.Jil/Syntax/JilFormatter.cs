using System.Text;
using System.Text.RegularExpressions;
using Antlr4.Runtime;
using Temporal.Jobs.Jil.Generated;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>Lays JIL out: a pair to a line, a blank line between statements. Values, comments and their order stay.</summary>
internal sealed partial class JilFormatter
{
    private readonly StringBuilder _output = new();
    private readonly SourceText _source;

    private JilFormatter(string text) => _source = new SourceText(text, "");

    /// <summary>Null if the text has errors, or if the result would not say the same.</summary>
    public static string? Format(string text)
    {
        var before = JilReader.Read(text, "");
        if (HasErrors(before))
            return null;
        var formatted = new JilFormatter(TextFile.Normalize(text)).Write();
        var after = JilReader.Read(formatted, "");
        return !HasErrors(after) && Meaning(before).SequenceEqual(Meaning(after)) ? formatted : null;
    }

    private static bool HasErrors(JilDocument document) => document.Problems.Any(problem => problem.Severity == Severity.Error);

    private static IEnumerable<(string, string)> Meaning(JilDocument document) => document.Statements.SelectMany(
        statement => statement.Pairs.Select(pair => (pair.Name, pair.Value)).Prepend((statement.Subcommand, statement.Name)));

    private string Write()
    {
        var (written, previousKey) = (0, "");
        foreach (var (first, last) in Pairs())
        {
            var gap = _source.Text[written..first.StartIndex];
            var text = _source.Between(first, last).TrimEnd('\n');
            written = first.StartIndex + text.Length;
            var hasKey = first.Type == JilLexer.SUBCOMMAND || (first.Type == JilLexer.KEY && previousKey != "");
            var key = hasKey ? SourceText.KeyIn(_source.Of(first)).ToString().ToLowerInvariant() : "";

            if (key == "job_type" && previousKey is "insert_job" or "update_job" && !Comment().IsMatch(gap))
                _output.Append("   ");
            else
                WriteGap(gap, keepsBlankLines: first.Type != JilLexer.KEY, needsBlankLine: first.Type != JilLexer.KEY);
            _output.Append(hasKey ? $"{key}:{Value(text[_source.Of(first).Length..])}" : text.Trim(SourceText.Blanks));
            previousKey = key;
        }

        WriteGap(_source.Text[written..], keepsBlankLines: true, needsBlankLine: false);
        return _output.Length == 0 ? "" : _output.ToString().TrimEnd('\n') + "\n";
    }

    /// <summary>Each key with its value. All that stands above the first statement counts as one, and so does 'exit'.</summary>
    private IEnumerable<(IToken First, IToken Last)> Pairs()
    {
        var lexer = new JilLexer(_source, TextWriter.Null, TextWriter.Null);
        var inStatement = false;
        for (var token = lexer.NextToken(); token.Type != TokenConstants.EOF;)
        {
            var (first, last) = (token, token);
            inStatement |= first.Type == JilLexer.SUBCOMMAND;
            for (token = lexer.NextToken(); !BeginsPair(token); token = lexer.NextToken())
                last = token;
            yield return (first, last);
        }

        bool BeginsPair(IToken token) =>
            token.Type is TokenConstants.EOF or JilLexer.SUBCOMMAND or JilLexer.EXIT
            || (token.Type == JilLexer.KEY && inStatement);
    }

    private static string Value(ReadOnlySpan<char> written) =>
        written.TrimStart(SourceText.Blanks) is var value && (value is [] or ['\n', ..] || NeedsNoBlank().IsMatch(written))
            ? value.ToString()
            : $" {value}";

    /// <summary>Writes the comments in a gap between pairs, and ends the line.</summary>
    private void WriteGap(string gap, bool keepsBlankLines, bool needsBlankLine)
    {
        var spaces = Comment().Split(gap).Select(space => space.Count(letter => letter == '\n')).ToList();
        needsBlankLine &= spaces.All(lineEnds => lineEnds < 2);
        foreach (var (comment, lineEnds) in Comment().Matches(gap).Zip(spaces))
        {
            if (lineEnds == 0 && _output.Length > 0)
                _output.Append("  ");
            else
                EndLine(lineEnds);
            _output.Append(comment.ValueSpan.TrimEnd(SourceText.Blanks));
        }

        EndLine(spaces[^1]);

        void EndLine(int lineEnds)
        {
            if (_output.Length > 0)
                _output.Append('\n', needsBlankLine || (keepsBlankLines && lineEnds > 1) ? 2 : 1);
            needsBlankLine = false;
        }
    }

    // Between tokens there is nothing but comments and blanks.
    [GeneratedRegex(@"#[^\n]*|/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment();

    // After a blank these would begin a comment or another pair.
    [GeneratedRegex(@"\A(?:#|/\*|\w\w+:)")]
    private static partial Regex NeedsNoBlank();
}
