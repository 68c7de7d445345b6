using System.Text;
using System.Text.RegularExpressions;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>
/// Reads the text that a program builds by joining strings and other values, such as <c>"autorep -J " + job + " -q"</c>.
/// Each value that is no literal becomes a variable, <c>${job}</c>.
/// </summary>
internal sealed partial class StringExpression(ScriptText script, int at)
{
    private const int MaxLength = 20_000;

    private readonly string _code = script.Code;
    private readonly int _end = Math.Min(script.Code.Length, at + MaxLength);
    private int _at = at;

    /// <summary>Also follows later statements that add to the text. They may be optional, so this suits only a query.</summary>
    public bool FollowsAppends { get; init; }

    /// <summary>Where the reading stopped.</summary>
    public int Position => _at;

    /// <summary>Reads from inside <paramref name="open"/>, or else from the start of a value.</summary>
    public string Read(Quote? open)
    {
        var text = new StringBuilder();
        if (open is null) ReadValue(text);
        else ReadLiteral(text, open);
        while (_at < _end && NextJoint() is { Success: true } joint)
        {
            var before = _at += joint.Length;
            ReadValue(text);
            if (_at == before) break;
        }
        return text.ToString();
    }

    /// <summary>The values that follow in a list of arguments. Named arguments are the callee's own, and end it.</summary>
    public List<string> ReadRestOfList()
    {
        // The program's name may be the last part of a path, as in join(bin, "autorep").
        if (_code.AsSpan(_at).StartsWith("),")) _at++;
        List<string> items = [];
        while (_at < _end && NextItem().Match(_code, _at) is { Success: true } comma)
        {
            _at += comma.Length;
            items.Add(Read(null));
        }
        return items;
    }

    private Match NextJoint() =>
        FollowsAppends && Append().Match(_code, _at) is { Success: true } append ? append : Joint().Match(_code, _at);

    private void ReadValue(StringBuilder text)
    {
        var start = _at + Prefix().Match(_code, _at).Length;
        if (start < _end && script.OpeningAt(start) is { } quote)
        {
            _at = quote.Inside;
            ReadLiteral(text, quote);
        }
        else if (Value().Match(_code, _at, _end - _at) is { Success: true } value)
        {
            _at += value.Length;
            text.Append(value.Value.All(char.IsAsciiDigit) ? value.Value : $"${{{NotInName().Replace(value.Value, "")}}}");
        }
    }

    private void ReadLiteral(StringBuilder text, Quote quote)
    {
        for (; _at < _end && !_code.AsSpan(_at).StartsWith(quote.Closer, StringComparison.Ordinal); _at++)
        {
            if (_code[_at] == script.Language.Escape && _at + 1 < _end)
            {
                text.Append(_code[++_at] switch { 'n' => '\n', 't' or 'r' or '\n' => ' ', var same => same });
            }
            else if (Interpolation().Match(_code, _at) is { Success: true } inner)
            {
                text.Append("${").Append(NotInName().Replace(inner.Value, "")).Append('}');
                _at += inner.Length - 1;
            }
            else
            {
                text.Append(_code[_at]);
            }
        }
        _at = Math.Min(_end, _at + quote.Closer.Length);
    }

    // An operator that joins, or nothing at all between two literals.
    [GeneratedRegex("""\G[\s\\]*(?:(?:\+|&(?!&)|\|\|(?=\s*')|(?<=\s)\.|\.(?=[\s$'"]))(?!=)[\s\\]*(?:_\n\s*)?|(?=f?["']))""")]
    private static partial Regex Joint();

    [GeneratedRegex(@"\G\s*(?:\)\s*(?:;\s*\w+)?\.[aA]ppend(?:Line)?\(|;?\s*\$?\w+\s*[.+]=)\s*")]
    private static partial Regex Append();

    [GeneratedRegex(@"\G\s*,\s*(?![\])}]|\w+\s*[=:]|\s)")]
    private static partial Regex NextItem();

    [GeneratedRegex("""\G(?:[frbu@$]{0,2}(?=["']))?""")]
    private static partial Regex Prefix();

    [GeneratedRegex(
        @"\G[*$@]*\w+(?:(?:\.|->|::)\w+|(?:->)?(?:\((?>[^()]+|\((?<d>)|\)(?<-d>))*?(?(d)(?!))\)|\[[^\]\n]*\]|\{[^}\n]*\}))*")]
    private static partial Regex Value();

    // Its own quotes would otherwise be taken for the shell's.
    [GeneratedRegex("""\G(?:[$#]?\{[\w$][^{}\n" ]{0,100}\}|\$\w+(?:(?:->)?(?:\{[^{}\n]*\}|\[[^\]\n]*\]))+)""")]
    private static partial Regex Interpolation();

    [GeneratedRegex(@"[^\w.*@]")]
    private static partial Regex NotInName();
}
