using System.Text;
using Antlr4.Runtime;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Generated;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>
/// A value without its enclosing quotes, escapes and comments, which can map an offset back to its position in the file.
/// </summary>
internal sealed class WrittenValue
{
    private readonly SourceText _source;
    private readonly IList<IToken> _parts;
    private readonly bool _lostQuotes;

    private WrittenValue(SourceText source, IList<IToken> parts, ValueKind kind)
    {
        _source = source;
        _parts = parts;
        var written = Join();
        if ((kind == ValueKinds.Blob && BlobText.IsTagged(written) ? written : ExactText.Read(written)) is { } exact)
        {
            Text = exact;
            return;
        }

        // A list's quotes may span lines, and so tokens.
        _lostQuotes = written is ['"' or '\u201C', .., '"' or '\u201D']
            && (parts.Count == 1 || written.AsSpan(1, written.Length - 2).IndexOfAny("\"\u201C\u201D") < 0);
        var text = (_lostQuotes ? written[1..^1] : written).Replace("\\:", ":", StringComparison.Ordinal);
        if (kind.EndsAtHash && !_lostQuotes && text.IndexOf('#', StringComparison.Ordinal) is >= 0 and var hash)
            text = text[..hash];
        Text = kind.Layout is Layout.Word or Layout.List ? WithPlainBlanks(text).Trim() : text;
    }

    public string Text { get; }

    /// <summary>Null, with an error, if it is not clear where the value ends.</summary>
    public static WrittenValue? Read(
        string name, ValueKind kind, JilParser.ValueContext context, SourceText source, ProblemList problems)
    {
        var parts = context._parts;
        if (context._lines.Count > 0 && kind.Layout == Layout.List)
            parts = [.. parts, .. context._lines.SelectMany(line => line._parts)];

        if (context.Stop.Type == JilLexer.OPEN_COMMENT)
        {
            ReportOpenComment(context.Stop, source, problems);
            return null;
        }

        var value = new WrittenValue(source, parts, kind);
        if (kind == ValueKinds.Blob && parts.Count > 0 && BlobText.IsLeftOpen(source.Of(parts[0])))
        {
            problems.Error(source.PositionOf(parts[0]), "unclosed-blob", $"{name}: {BlobText.Close} is missing");
            return null;
        }

        if (value.OpenQuote(kind.Layout) is { } quote)
        {
            var rest = MessageText.Quote(source.Between(parts[0], parts[^1]).ToString());
            problems.Error(source.PositionOf(quote), "unclosed-quote", $"{name}: a quote never closes in {rest}");
            return null;
        }

        if (kind.Layout != Layout.List && context._lines is [var stray, ..])
            ReportStrayLine(name, stray._parts, source, problems);
        return value;
    }

    public static void ReportOpenComment(IToken comment, SourceText source, ProblemList problems) =>
        problems.Error(source.PositionOf(comment), "unclosed-comment", "this comment never closes: '*/' is missing");

    /// <summary>Where the character at that offset in <see cref="Text"/> was written; past the end, the end.</summary>
    public SourcePosition PositionOf(int offset)
    {
        // Only blanks, comments, the opening quote and escapes differ between the two, so count what is visible.
        var before = Text.Take(offset).Count(letter => !SourceText.IsBlank(letter)) + (_lostQuotes ? 1 : 0);
        foreach (var part in _parts)
        {
            var written = _source.Of(part);
            for (var index = 0; index < written.Length; index++)
            {
                if (!SourceText.IsBlank(written[index]) && written[index..] is not ['\\', ':', ..] && before-- == 0)
                    return Shift(part, index);
            }
        }

        return Shift(_parts[^1], _source.Of(_parts[^1]).Length);
    }

    private static string WithPlainBlanks(string text) =>
        Ascii.IsValid(text) ? text : string.Concat(text.Select(letter => SourceText.IsBlank(letter) ? ' ' : letter));

    private static void ReportStrayLine(string above, IList<IToken> line, SourceText source, ProblemList problems)
    {
        var text = source.Between(line[0], line[^1]).ToString();
        var firstWord = text.Split([' ', '\t', '=', ':'], 2)[0];
        var hint = (Preamble.MeantSubcommand(text) ?? MessageText.Misspelt(firstWord, JobAttributes.Table.Names)) is { } meant
            ? $"did you mean '{meant}:'?"
            : $"the value of {above} cannot go on over lines";
        problems.Error(
            source.PositionOf(line[0]), "stray-text", $"{MessageText.Quote(text)} is not a 'name: value' pair; {hint}");
    }

    private SourcePosition Shift(IToken part, int columns) =>
        _source.PositionOf(part) with { Column = part.Column + 1 + columns };

    private IToken? OpenQuote(Layout layout)
    {
        if (_lostQuotes || _parts.Count == 0)
            return null;
        if (_source.Of(_parts[0]) is "\u201C")
            return _parts[0];

        // In prose a quote within the text may mean inches. An even count is closed by cmd.exe's rules, if not by the shell's.
        var open = _parts.FirstOrDefault(part => _source.Of(part) is "\"");
        return open is null || (layout == Layout.Prose && open != _parts[0]) || Text.AsSpan().Count('"') % 2 == 0 ? null : open;
    }

    // Blanks within a line stay as written; a comment or a line end becomes one blank.
    private string Join()
    {
        if (_parts.Count <= 1)
            return _parts.Count == 0 ? "" : _source.Of(_parts[0]).ToString();
        var joined = new StringBuilder().Append(_source.Of(_parts[0]));
        for (var index = 1; index < _parts.Count; index++)
        {
            var gap = _source.Text.AsSpan((_parts[index - 1].StopIndex + 1).._parts[index].StartIndex);
            joined.Append(SourceText.IsBlank(gap) ? gap : " ").Append(_source.Of(_parts[index]));
        }

        return joined.ToString();
    }
}
