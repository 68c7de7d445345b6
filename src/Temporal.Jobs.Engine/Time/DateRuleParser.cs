using System.Collections;
using System.Text.RegularExpressions;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Reads one <c>condition:</c> line. As in a job's condition, AND and OR apply from left to right.</summary>
internal sealed partial class DateRuleParser
{
    private const int MaxDepth = 50;

    private readonly string _text;
    private readonly Dictionary<string, DateRule> _keywords;
    private Match _token;

    private DateRuleParser(string text, Dictionary<string, DateRule> keywords) =>
        (_text, _keywords, _token) = (text, keywords, Token().Match(text));

    /// <summary>
    /// Empty if the line is wrong; <paramref name="error"/> then gets the offset and the cause. The lines of one calendar
    /// share <paramref name="keywords"/>, so that a keyword which they repeat is one rule.
    /// </summary>
    public static IReadOnlyList<DateRule> Parse(string text, Dictionary<string, DateRule> keywords, Action<int, string> error)
    {
        var parser = new DateRuleParser(text, keywords);
        try
        {
            return parser.Rules();
        }
        catch (FormatException exception)
        {
            error(parser._token.Success ? parser._token.Index : text.Length, exception.Message);
            return [];
        }
    }

    private List<DateRule> Rules()
    {
        List<DateRule> rules = [Chain(0)];
        while (Take(","))
            rules.Add(Chain(0));
        return _token.Success ? throw Expected("&, | or a comma") : rules;
    }

    private DateRule Chain(int depth)
    {
        List<(bool IsAnd, DateRule Rule)> terms = [(true, Operand(depth))];
        while (Operator() is { } isAnd)
            terms.Add((isAnd, Operand(depth)));

        return terms is [var only]
            ? only.Rule
            : new(DaysIn, terms.TrueForAll(term => term.Rule.OnlyExcludes), terms.Exists(term => term.Rule.NeedsCycle));

        // A loop, so that a long chain needs no deep stack.
        BitArray DaysIn(CalendarYear year)
        {
            var days = new BitArray(year.Length, true);
            foreach (var (isAnd, rule) in terms)
                days = isAnd ? days.And(rule.DaysIn(year)) : days.Or(rule.DaysIn(year));
            return days;
        }
    }

    private bool? Operator() => Take("&") || Take("AND") ? true : Take("|") || Take("OR") ? false : null;

    private DateRule Operand(int depth)
    {
        if (depth > MaxDepth)
            throw new FormatException($"the condition is nested more than {MaxDepth} deep");
        if (Take("NOT"))
            return Operand(depth + 1).Negated();
        if ((Take("(") ? ")" : Take("{") ? "}" : null) is { } close)
        {
            var group = Chain(depth + 1);
            return Take(close) ? group : throw Expected($"'{close}'");
        }
        if (_token.Groups["mask"].Success)
            throw new FormatException(CalendarDateText.MaskRefusal(_token.Value));
        if (!_token.Groups["word"].Success)
            throw Expected("a date keyword");

        if (!_keywords.TryGetValue(_token.Value, out var keyword))
            keyword = _keywords[_token.Value] = DateKeywords.Parse(_token.Value);
        _token = _token.NextMatch();
        return keyword;
    }

    private bool Take(string expected)
    {
        if (!_token.ValueSpan.Equals(expected, StringComparison.OrdinalIgnoreCase))
            return false;
        _token = _token.NextMatch();
        return true;
    }

    private FormatException Expected(string what) => new(_token.Success
        ? $"expected {what} but found {MessageText.Quote(_token.Value)}"
        : $"expected {what} at the end of {MessageText.Quote(_text)}");

    [GeneratedRegex("(?<mask>" + CalendarDateText.MaskPattern + @")|(?<word>[\w#]+)|\S")]
    private static partial Regex Token();
}
