using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Temporal.Jobs.Jil.Generated;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>Parses one file a statement at a time, keeping no tree and no token of the statements before.</summary>
internal sealed class DocumentReader
{
    private readonly ProblemList problems = new();
    private readonly SourceText source;
    private readonly JilLexer lexer;
    private readonly JilParser parser;

    public DocumentReader(SourceText source)
    {
        this.source = source;
        lexer = new JilLexer(source, TextWriter.Null, TextWriter.Null);
        parser = new JilParser(new UnbufferedTokenStream(lexer), TextWriter.Null, TextWriter.Null)
        {
            BuildParseTree = false,
            ErrorHandler = new BailErrorStrategy(),
        };
        parser.Interpreter.PredictionMode = PredictionMode.SLL;
    }

    private IToken Next => parser.CurrentToken;

    public JilDocument Read()
    {
        var preamble = parser.preamble();
        if (lexer.CutOff is null)
            Preamble.Check(preamble, statementFollows: Next.Type == JilLexer.SUBCOMMAND, source, problems);

        var reader = new StatementReader(source, problems);
        var statements = new List<JilStatement>();
        while (Next.Type == JilLexer.SUBCOMMAND && problems.Errors < JilLimits.Errors)
        {
            var statement = parser.statement();
            if (lexer.CutOff is null)
                statements.Add(reader.Read(statement));
        }

        CheckEnd();
        foreach (var position in lexer.NestedComments)
            problems.Warning(position, "nested-comment", "this comment runs on to the end of a later one; is its '*/' missing?");
        return new JilDocument(statements, problems.InFileOrder());
    }

    private void CheckEnd()
    {
        const string Unread = "nothing from here on was read";
        if (lexer.CutOff is { } position)
        {
            problems.Error(position, "limit", $"a statement has more than {JilLimits.WordsInStatement:N0} words; {Unread}");
        }
        else if (Next.Type == JilLexer.SUBCOMMAND)
        {
            problems.Error(source.PositionOf(Next), "limit", $"there are {JilLimits.Errors:N0} errors above; {Unread}");
        }
        else if (Next.Type == JilLexer.EXIT)
        {
            parser.Consume();
            if (Next.Type != TokenConstants.EOF)
                problems.Error(source.PositionOf(Next), "text-after-exit", $"'exit' stands above this line; {Unread}");
        }
    }
}
