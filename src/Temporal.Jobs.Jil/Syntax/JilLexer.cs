using Antlr4.Runtime;
using Temporal.Jobs.Jil.Syntax;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Generated;

/// <summary>The predicates of the lexer's grammar, and the context that they read.</summary>
internal partial class JilLexer
{
    // Keeps a line full of "/*" from being searched to its end for each of them.
    private const int LongestCommentAfterText = 2000;

    private AttributeTable? attributes;
    private Layout layout = Layout.Stray;
    private int partsInValue;
    private bool valueIsQuoted;
    private bool valueIsContinued;
    private int wordsInStatement;

    /// <summary>Comments that hold the start of another, as happens when one is left open above the next banner.</summary>
    public List<SourcePosition> NestedComments { get; } = [];

    /// <summary>Where the input was cut off because a statement passed the limit.</summary>
    public SourcePosition? CutOff { get; private set; }

    private SourceText Source => (SourceText)InputStream;

    private ReadOnlySpan<char> Matched => Source.Text.AsSpan(TokenStartCharIndex, Source.Index - TokenStartCharIndex);

    private ReadOnlySpan<char> Ahead => Source.Text.AsSpan(Source.Index);

    public override IToken NextToken()
    {
        if (++wordsInStatement > JilLimits.WordsInStatement)
        {
            CutOff ??= new SourcePosition(SourceName, Line, Column + 1);
            return EmitEOF();
        }

        var token = (CommonToken)base.NextToken();
        if (token.Type == KEY)
            BeginPair(token);
        if (token.Type == SUBCOMMAND)
            BeginStatement(token);
        if (token.Type == CONTINUATION && layout != Layout.List)
            layout = Layout.Stray;
        partsInValue = token.Type is KEY or SUBCOMMAND ? 0 : partsInValue + 1;
        valueIsContinued = token.Type == CONTINUATION || (valueIsContinued && partsInValue > 0);
        valueIsQuoted = partsInValue == 1 && token.Type == QUOTED;
        return token;
    }

    private void BeginPair(CommonToken token)
    {
        var key = SourceText.KeyIn(Source.Of(token));
        var attribute = attributes?.Find(key);
        layout = attribute?.Kind.Layout ?? (attributes is null ? Layout.Stray : Layout.Text);

        // Else the attributes under a misspelt subcommand would count against the statement above it.
        if (attribute is null && Wording.Misspelt(key.ToString(), Subcommand.Names) is not null)
            token.Type = SUBCOMMAND;
    }

    private void BeginStatement(IToken token)
    {
        attributes = Subcommand.Find(SourceText.KeyIn(Source.Of(token)))?.Attributes ?? JobAttributes.Table;
        layout = Layout.Word;
        wordsInStatement = 0;
    }

    // Not in free text, where "echo delete_job: x | jil" is one command, nor on a line such as "// delete_job: x".
    private bool StartsStatement() =>
        layout is Layout.Word or Layout.List && !valueIsContinued && Subcommand.Find(SourceText.KeyIn(Matched)) is not null;

    private bool StartsPair() => layout != Layout.Stray && attributes?.Find(SourceText.KeyIn(Matched)) is not null;

    // Elsewhere a backslash before a quote ends a Windows folder.
    private bool QuotesNest() => layout is Layout.Command or Layout.Prose or Layout.Text;

    // A name may start with '#'.
    private bool HashOpensComment() => layout is Layout.Word or Layout.List
        ? partsInValue > 0 || Ahead is [] or [' ' or '\t' or '\n', ..]
        : valueIsQuoted;

    private bool SlashOpensComment() =>
        layout is Layout.Word or Layout.List || (valueIsQuoted && layout != Layout.Command) || CommentEndsText();

    // In free text "/*" may be a wildcard or an SQL hint: a comment closes on its line, and the value does not go on.
    private bool CommentEndsText()
    {
        var line = Ahead[..Math.Min(Ahead.Length, LongestCommentAfterText)];
        line = line.IndexOf('\n') is >= 0 and var end ? line[..end] : line;
        var close = line.IndexOf("*/", StringComparison.Ordinal);
        if (close < 0 || line[..close] is ['/', ..] or [.., '/'])
            return false;
        var rest = line[(close + 2)..].TrimStart(SourceText.Blanks);
        return rest is [] or ['/', '*', ..]
            || (rest.IndexOf(':') is > 0 and var colon && attributes?.Find(rest[..colon]) is not null);
    }

    private void NoteComment()
    {
        var body = Matched.TrimStart(SourceText.Blanks)[2..];
        var lastLine = body[(body.LastIndexOf('\n') + 1)..];
        if (lastLine.Length < body.Length && lastLine.TrimStart(SourceText.Blanks) is ['/', '*', not '/', ..])
            NestedComments.Add(new SourcePosition(SourceName, TokenStartLine, TokenStartColumn + 1));
    }
}
