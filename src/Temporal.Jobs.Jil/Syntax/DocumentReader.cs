using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Temporal.Jobs.Jil.Generated;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>Parses one file a statement at a time, keeping no tree and no token of the statements before.</summary>
internal sealed class DocumentReader
{
    private readonly ProblemList _problems = new();
    private readonly SourceText _source;
    private readonly JilLexer _lexer;
    private readonly JilParser _parser;

    public DocumentReader(SourceText source)
    {
        _source = source;
        _lexer = new JilLexer(source, TextWriter.Null, TextWriter.Null);
        _parser = new JilParser(new UnbufferedTokenStream(_lexer), TextWriter.Null, TextWriter.Null)
        {
            BuildParseTree = false,
            ErrorHandler = new BailErrorStrategy(),
        };
        _parser.Interpreter.PredictionMode = PredictionMode.SLL;
    }

    private IToken Next => _parser.CurrentToken;

    public JilDocument Read()
    {
        var preamble = _parser.preamble();
        if (_lexer.CutOff is null)
            Preamble.Check(preamble, statementFollows: Next.Type == JilLexer.SUBCOMMAND, _source, _problems);

        var reader = new StatementReader(_source, _problems);
        var statements = new List<JilStatement>();
        while (Next.Type == JilLexer.SUBCOMMAND && _problems.Errors < JilLimits.Errors)
        {
            var statement = _parser.statement();
            if (_lexer.CutOff is null)
                statements.Add(reader.Read(statement));
        }

        CheckEnd();
        foreach (var position in _lexer.NestedComments)
            _problems.Warning(position, "nested-comment", "this comment runs on to the end of a later one; is its '*/' missing?");
        foreach (var position in _lexer.CommentsOverPairs)
            _problems.Warning(position, "nested-comment", "this comment hides attributes below it; if '/*' is a path, quote it");
        return new JilDocument(statements, _problems.InFileOrder());
    }

    private void CheckEnd()
    {
        const string Unread = "nothing from here on was read";
        if (_lexer.CutOff is { } position)
        {
            _problems.Error(position, "limit", $"a statement has more than {JilLimits.WordsInStatement:N0} words; {Unread}");
        }
        else if (Next.Type == JilLexer.SUBCOMMAND)
        {
            _problems.Error(_source.PositionOf(Next), "limit", $"there are {JilLimits.Errors:N0} errors above; {Unread}");
        }
        else if (Next.Type == JilLexer.EXIT)
        {
            _parser.Consume();
            if (Next.Type != TokenConstants.EOF)
                _problems.Error(_source.PositionOf(Next), "text-after-exit", $"'exit' stands above this line; {Unread}");
        }
    }
}
