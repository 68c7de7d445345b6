using System.Diagnostics;
using System.Text.RegularExpressions;
using Antlr4.Runtime;
using NodaTime;
using Temporal.Jobs.Jil.Generated;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Conditions;

/// <summary>Turns the text of a condition into a <see cref="Condition"/>.</summary>
internal static partial class ConditionReader
{
    private const int UnlimitedHours = 9999;

    /// <exception cref="ConditionException">The text is not a valid condition.</exception>
    public static Condition Read(string text) => Read(ConditionSyntax.Parse(text));

    public static ValueError? Check(string text)
    {
        try
        {
            Read(text);
            return null;
        }
        catch (ConditionException error)
        {
            return new ValueError(error.Message, error.Offset, error.Code);
        }
    }

    private static Condition Read(ConditionParser.ExpressionContext expression)
    {
        var operands = Array.ConvertAll(expression.operand(), Read);
        return operands is [var only] ? only : new Chain(operands[0], [.. expression._connectives.Select((connective, index) =>
            new Link(connective.Type == ConditionLexer.AND ? Connective.And : Connective.Or, operands[index + 1]))]);
    }

    private static Condition Read(ConditionParser.OperandContext operand) => operand switch
    {
        ConditionParser.GroupContext group => Read(group.expression()),
        ConditionParser.StatusOperandContext status when status.job() is var job =>
            new StatusAtom(Test(status.test), Name(job.name), Instance(job), LookBack(job)),
        ConditionParser.ExitCodeOperandContext exit when exit.job() is var job =>
            new ExitCodeAtom(Name(job.name), Instance(job), LookBack(job), Read(exit.comparison()), ExitCode(exit.literal())),
        ConditionParser.GlobalOperandContext global =>
            new GlobalAtom(Name(global.word()), Read(global.comparison()), Text(global.literal())),
        _ => throw new UnreachableException(),
    };

    private static Comparison Read(ConditionParser.ComparisonContext comparison) => comparison.Start.Type switch
    {
        ConditionLexer.EQUAL => Comparison.Equal,
        ConditionLexer.NOT_EQUAL => Comparison.NotEqual,
        ConditionLexer.LESS => Comparison.Less,
        ConditionLexer.LESS_OR_EQUAL => Comparison.LessOrEqual,
        ConditionLexer.GREATER => Comparison.Greater,
        _ => Comparison.GreaterOrEqual,
    };

    private static StatusTest Test(IToken test) => test.Type switch
    {
        ConditionLexer.SUCCESS => StatusTest.Success,
        ConditionLexer.FAILURE => StatusTest.Failure,
        ConditionLexer.TERMINATED => StatusTest.Terminated,
        ConditionLexer.DONE => StatusTest.Done,
        _ => StatusTest.NotRunning,
    };

    private static string Name(ConditionParser.WordContext word) =>
        word.Start.Text is var name && Values.IsName(name) ? name : throw Invalid(word, "a name");

    private static string? Instance(ConditionParser.JobContext job) => job.instance is null ? null : Name(job.instance);

    private static string Text(ConditionParser.LiteralContext literal) =>
        literal.Start.Type == ConditionLexer.STRING ? literal.Start.Text[1..^1] : literal.Start.Text;

    private static int ExitCode(ConditionParser.LiteralContext literal) =>
        Values.Integer(Text(literal)) is >= int.MinValue and <= int.MaxValue and var code
            ? (int)code
            : throw Invalid(literal, "an exit code");

    private static Duration? LookBack(ConditionParser.JobContext job)
    {
        if (job.lookBack is null)
            return null;
        if (LookBackPattern().Match(job.lookBack.Start.Text) is not { Success: true, Groups: var parts })
            throw Invalid(job.lookBack, "a look-back: hours up to 9999, or hours.minutes");
        var hours = Values.Integer(parts["hours"].Value) ?? 0;
        var minutes = Values.Integer(parts["minutes"].Value) ?? 0;
        return hours == UnlimitedHours ? null : Duration.FromMinutes((hours * NodaConstants.MinutesPerHour) + minutes);
    }

    private static ConditionException Invalid(ParserRuleContext word, string expected) =>
        new($"{MessageText.Quote(word.Start.Text)} is not {expected}", word.Start.StartIndex);

    [GeneratedRegex(@"\A(?<hours>[0-9]{0,4})(?:(?:\.|\\?:)(?<minutes>[0-5]?[0-9]))?\z")]
    private static partial Regex LookBackPattern();
}
