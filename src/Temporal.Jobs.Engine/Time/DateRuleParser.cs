using System.Text.RegularExpressions;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Reads one <c>condition:</c> line. As in a job's condition, AND and OR apply from left to right.</summary>
internal sealed partial class DateRuleParser
{
    private const int MaxDepth = 50;

    private readonly string text;
    private Match token;

    private DateRuleParser(string text)
    {
        this.text = text;
        token = Token().Match(text);
    }

    /// <summary>Empty if the line is wrong; <paramref name="error"/> then gets the offset and the cause.</summary>
    public static IReadOnlyList<DateRule> Parse(string text, Action<int, string> error)
    {
        var parser = new DateRuleParser(text);
        try
        {
            return parser.Rules();
        }
        catch (FormatException exception)
        {
            error(parser.token.Success ? parser.token.Index : text.Length, exception.Message);
            return [];
        }
    }

    private List<DateRule> Rules()
    {
        List<DateRule> rules = [Chain(0)];
        while (Take(","))
            rules.Add(Chain(0));
        return token.Success ? throw Expected("&, | or a comma") : rules;
    }

    private DateRule Chain(int depth)
    {
        List<(bool IsAnd, DateRule Rule)> terms = [(true, Operand(depth))];
        while (Operator() is { } isAnd)
            terms.Add((isAnd, Operand(depth)));

        // A loop, so that a long chain needs no deep stack.
        DayTest holds = (day, calendar) =>
        {
            var result = true;
            foreach (var (isAnd, rule) in terms)
                result = isAnd ? result && rule.Holds(day, calendar) : result || rule.Holds(day, calendar);
            return result;
        };
        return new DateRule(holds, terms.TrueForAll(term => term.Rule.OnlyExcludes), terms.Exists(term => term.Rule.NeedsCycle));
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
        if (!token.Groups["word"].Success)
            throw Expected("a date keyword");

        var keyword = DateKeywords.Parse(token.Value);
        token = token.NextMatch();
        return keyword;
    }

    private bool Take(string expected)
    {
        if (!token.Value.Equals(expected, StringComparison.OrdinalIgnoreCase))
            return false;
        token = token.NextMatch();
        return true;
    }

    private FormatException Expected(string what) => new(token.Success
        ? $"expected {what} but found '{token.Value}'"
        : $"expected {what} at the end of '{text}'");

    [GeneratedRegex(@"(?<word>[\w#]+)|\S")]
    private static partial Regex Token();
}
