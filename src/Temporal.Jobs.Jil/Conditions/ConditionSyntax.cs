using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using Temporal.Jobs.Jil.Generated;
using Temporal.Jobs.Jil.Syntax;

namespace Temporal.Jobs.Jil.Conditions;

/// <summary>A condition that cannot be read, with the offset of the cause in its text.</summary>
internal sealed class ConditionException(string message, int offset, string code = "invalid-condition") : FormatException(message)
{
    public int Offset => offset;

    public string Code => code;
}

/// <summary>Runs the condition grammar, and turns its errors into readable messages.</summary>
internal static class ConditionSyntax
{
    private static readonly string[] Tests = ["success", "failure", "terminated", "done", "notrunning", "exitcode", "value"];

    /// <exception cref="ConditionException">The text is not a valid condition.</exception>
    public static ConditionParser.ExpressionContext Parse(string text)
    {
        var tokens = new BufferedTokenStream(new ConditionLexer(new SourceText(text, ""), TextWriter.Null, TextWriter.Null));
        tokens.Fill();
        CheckDepth(tokens.GetTokens());
        var parser = new ConditionParser(tokens, TextWriter.Null, TextWriter.Null) { ErrorHandler = new BailErrorStrategy() };
        parser.Interpreter.PredictionMode = PredictionMode.SLL;
        try
        {
            return parser.whole().expression();
        }
        catch (ParseCanceledException cancelled) when (cancelled.InnerException is RecognitionException error)
        {
            throw new ConditionException(Describe(error), error.OffendingToken.StartIndex);
        }
    }

    // The parser and every reader of a condition recurse once for each parenthesis.
    private static void CheckDepth(IList<IToken> tokens)
    {
        var depth = 0;
        foreach (var token in tokens)
        {
            depth += token.Type switch { ConditionLexer.OPEN => 1, ConditionLexer.CLOSE => -1, _ => 0 };
            if (depth > JilLimits.ConditionDepth)
                throw new ConditionException($"parentheses nest over {JilLimits.ConditionDepth} deep", token.StartIndex, "limit");
        }
    }

    private static string Describe(RecognitionException error)
    {
        var token = error.OffendingToken;
        var found = token.Type == TokenConstants.EOF ? "the end" : MessageText.Quote(token.Text);
        var expected = error.GetExpectedTokens();
        var wanted = expected switch
        {
            _ when expected.Contains(ConditionLexer.STRING) => "a value",
            _ when expected.Contains(ConditionLexer.WORD) => "a name or a look-back",
            _ when expected.Contains(ConditionLexer.SUCCESS) => "a test such as success(job)",
            _ when expected.Contains(ConditionLexer.EQUAL) => "one of = != < <= > >=",
            _ when expected.Contains(ConditionLexer.OPEN) => "'('",
            _ when error.Context is ConditionParser.GroupContext => "AND, OR or ')'",
            _ when expected.Contains(ConditionLexer.CLOSE) => "')'",
            _ => "AND or OR",
        };
        var hint = token.Type == ConditionLexer.WORD && expected.Contains(ConditionLexer.SUCCESS)
            ? MessageText.Suggestion(token.Text, Tests)
            : "";
        return $"expected {wanted} but found {found}{hint}";
    }
}
