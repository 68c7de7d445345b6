using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>An opening quote, or a shell's <c>$(</c>. Its content begins at <see cref="Inside"/>.</summary>
internal sealed record Quote(int Start, int Inside, string Closer, Quote? Outer);

/// <summary>
/// A script with its comments blanked, which knows the quote around each place. Quotes are followed only to the end of a line, so
/// that syntax which is not understood cannot hide the rest of the file.
/// </summary>
internal sealed partial class ScriptText
{
    /// <summary>How far from a place its context is looked for, which keeps a file of one huge line quick.</summary>
    public const int Reach = 4000;

    public const int TimeLimitMilliseconds = 30_000;

    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly List<int> _lineStarts = [0];
    private readonly List<int> _quoteChanges = [-1];
    private readonly List<Quote?> _quotes = [null];
    private readonly HashSet<string> _unclosed = [];
    private readonly string _text;
    private readonly char[] _code;

    public ScriptText(string path, string text, ScriptLanguage language)
    {
        (Path, Language, _text, _code) = (path, language, text, text.ToCharArray());
        for (var at = text.IndexOf('\n'); at >= 0; at = text.IndexOf('\n', at + 1)) _lineStarts.Add(at + 1);
        for (var at = 0; at < text.Length;) at = Read(at);
        Code = new(_code);
    }

    public string Path { get; }

    public ScriptLanguage Language { get; }

    /// <summary>The text without its comments. Offsets stay.</summary>
    public string Code { get; }

    public int LineOf(int offset) => IndexAt(_lineStarts, offset) + 1;

    /// <summary>Every finder asks this at each step, so this is where one file is kept from holding up all the others.</summary>
    public Quote? QuoteAt(int offset) => Stopwatch.GetElapsedTime(_began).TotalMilliseconds < TimeLimitMilliseconds
        ? _quotes[IndexAt(_quoteChanges, offset)]
        : throw new TimeoutException();

    /// <summary>What precedes a place on its line.</summary>
    public string Before(int offset) => Code[Math.Max(_lineStarts[LineOf(offset) - 1], offset - (Reach / 10))..offset];

    /// <summary>The rest of a place's line.</summary>
    public string After(int offset) => Code[offset..Math.Min(
        offset + Reach, _lineStarts.ElementAtOrDefault(LineOf(offset)) is > 0 and var next ? next - 1 : Code.Length)];

    public ScriptUse Use(int offset, UseKind kind, string name, string text, Judgement judgement) =>
        new(Path, LineOf(offset), kind, name, text, judgement.Verdict, judgement.Reason);

    /// <summary>The string that opens here, if one does.</summary>
    public Quote? OpeningAt(int at, Quote? outer = null)
    {
        if (Language.HasQuoteWords && _text[at] is 'q' or '%' && QuoteWord().Match(_text, at) is { Success: true } word)
        {
            var closer = word.Value[^1] switch { '{' => '}', '(' => ')', '[' => ']', var same => same };
            return new(at, at + word.Length, $"{closer}", outer);
        }
        if (!Language.Quotes.Contains(_text[at])) return null;
        var length = !Language.IsShell && Has(at, new(_text[at], 3)) ? 3 : 1;
        return new(at, at + length, new(_text[at], length), outer);
    }

    private static int IndexAt(List<int> starts, int offset) =>
        starts.BinarySearch(offset) is var found && found < 0 ? ~found - 1 : found;

    private bool Has(int at, string text) => _text.AsSpan(at).StartsWith(text, StringComparison.Ordinal);

    /// <summary>Reads the token at a position, and returns the position after it.</summary>
    private int Read(int at)
    {
        var (letter, open) = (_text[at], _quotes[^1]);
        if (letter == '\n' && open is not null) return Change(null, at);
        if (letter == Language.Escape && letter != '\0' && !(Language.IsShell && open?.Closer == "'")) return at + 2;
        if (open is not null && Has(at, open.Closer)) return Change(open.Outer, at + open.Closer.Length);
        if (open is null && CommentEnd(at) is { } end)
        {
            for (var each = at; each < end; each++) _code[each] = _text[each] == '\n' ? '\n' : ' ';
            return end;
        }
        if (open is not null && (!Language.IsShell || open.Closer == "'")) return at + 1;
        if (Language.IsShell && Has(at, "$(")) return Change(new(at, at + 2, ")", open), at + 2);
        return (open?.Closer != "\"" || letter == '`') && OpeningAt(at, open) is { } quote ? Change(quote, quote.Inside) : at + 1;
    }

    private int Change(Quote? quote, int from)
    {
        if (_quoteChanges[^1] == from)
        {
            _quotes[^1] = quote;
            return from;
        }
        _quoteChanges.Add(from);
        _quotes.Add(quote);
        return from;
    }

    private int? CommentEnd(int at)
    {
        // Inside a word these signs are no comments: $#, a URL's //, a path's /*.
        var isApart = at == 0 || char.IsWhiteSpace(_text[at - 1]) || _text[at - 1] is ';' or ','
            || Language == ScriptLanguage.Sql;
        if (Language.BlockComment is var (start, end) && (isApart || start[0] == '\n') && Has(at, start))
            return EndOf(end, at + start.Length);
        if (Language == ScriptLanguage.Python && _text[at] is '"' or '\'' && Docstring().IsMatch(_text, at))
            return EndOf(new(_text[at], 3), at + 3);
        if (!isApart) return null;
        var isRemark = Language.Escape is '^' or '\0' && _text[at] is 'r' or 'R' or '@' && Remark().IsMatch(_text, at);
        foreach (var sign in Language.LineComments) isRemark |= Has(at, sign);
        return !isRemark ? null : _text.IndexOf('\n', at) is >= 0 and var lineEnd ? lineEnd : _text.Length;
    }

    /// <summary>Null for a comment that never ends, which is then taken for code.</summary>
    private int? EndOf(string closer, int from)
    {
        if (_unclosed.Contains(closer)) return null;
        if (_text.IndexOf(closer, from, StringComparison.Ordinal) is >= 0 and var found) return found + closer.Length;
        _unclosed.Add(closer);
        return null;
    }

    [GeneratedRegex(@"\G(?<![\w$@%])(?:q[qxw]?|%[xwQ])[{(\[/|!]")]
    private static partial Regex QuoteWord();

    [GeneratedRegex("""\G(?<=\A(?:#.*\n|\s){0,50}|(?:\)|\bclass \w+|-> .{1,80}):\s{1,100})(?:"{3}|'{3})""")]
    private static partial Regex Docstring();

    [GeneratedRegex(@"\G(?<=^[ \t]{0,100})@?rem\b", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Remark();
}
