using Antlr4.Runtime;
using Temporal.Jobs.Jil.Syntax;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Generated;

/// <summary>The predicates of the lexer's grammar, and the context that they read.</summary>
internal partial class JilLexer
{
    // Keeps a line full of "/*" from being searched to its end for each of them.
    private const int MaxCommentAfterTextLength = 2000;

    private AttributeTable? _attributes;
    private Layout _layout = Layout.Stray;
    private int _partsInValue;
    private bool _valueIsQuoted;
    private bool _valueIsContinued;
    private bool _valueIsBlob;
    private int _wordsInStatement;

    /// <summary>Comments that hold the start of another, as happens when one is left open above the next banner.</summary>
    public List<SourcePosition> NestedComments { get; } = [];

    /// <summary>Comments that begin in free text, where a wildcard could be meant, and hide the attributes below.</summary>
    public List<SourcePosition> CommentsOverPairs { get; } = [];

    /// <summary>Where the input was cut off because a statement passed the limit.</summary>
    public SourcePosition? CutOff { get; private set; }

    private SourceText Source => (SourceText)InputStream;

    private ReadOnlySpan<char> Matched => Source.Text.AsSpan(TokenStartCharIndex, Source.Index - TokenStartCharIndex);

    private ReadOnlySpan<char> Ahead => Source.Text.AsSpan(Source.Index);

    private bool SlashAlwaysOpensComment =>
        _layout is Layout.Word or Layout.List || (_valueIsQuoted && _layout != Layout.Command);

    public override IToken NextToken()
    {
        if (++_wordsInStatement > JilLimits.WordsInStatement)
        {
            CutOff ??= new SourcePosition(SourceName, Line, Column + 1);
            return EmitEOF();
        }

        var token = (CommonToken)base.NextToken();
        if (token.Type == KEY)
            BeginPair(token);
        if (token.Type == SUBCOMMAND)
            BeginStatement(token);
        if (token.Type == CONTINUATION && _layout != Layout.List)
            _layout = Layout.Stray;
        _partsInValue = token.Type is KEY or SUBCOMMAND ? 0 : _partsInValue + 1;
        _valueIsContinued = token.Type == CONTINUATION || (_valueIsContinued && _partsInValue > 0);
        _valueIsQuoted = _partsInValue == 1 && token.Type == QUOTED;
        return token;
    }

    private void BeginPair(CommonToken token)
    {
        var key = SourceText.KeyIn(Source.Of(token));
        var attribute = _attributes?.Find(key);
        _valueIsBlob = attribute?.Kind == ValueKinds.Blob;
        _layout = attribute?.Kind.Layout ?? (_attributes is null ? Layout.Stray : Layout.Text);

        // Otherwise the attributes under a misspelt subcommand would count against the statement above it.
        if (attribute is null && MessageText.Misspelt(key.ToString(), Subcommand.Names) is not null)
            token.Type = SUBCOMMAND;
    }

    private void BeginStatement(IToken token)
    {
        _attributes = Subcommand.Find(SourceText.KeyIn(Source.Of(token)))?.Attributes ?? JobAttributes.Table;
        _layout = Layout.Word;
        _valueIsBlob = false;
        _wordsInStatement = 0;
    }

    // Not in free text, where "echo delete_job: x | jil" is one command, nor on a line such as "// delete_job: x".
    private bool StartsStatement() =>
        _layout is Layout.Word or Layout.List && !_valueIsContinued && Subcommand.Find(SourceText.KeyIn(Matched)) is not null;

    private bool StartsPair() => _layout != Layout.Stray && _attributes?.Find(SourceText.KeyIn(Matched)) is not null;

    private bool OpensBlob() => _valueIsBlob && _partsInValue == 0;

    // Elsewhere a backslash before a quote ends a Windows folder.
    private bool QuotesNest() => _layout is Layout.Command or Layout.Prose or Layout.Text;

    // A name may start with '#'.
    private bool HashOpensComment() => _layout is Layout.Word or Layout.List
        ? _partsInValue > 0 || Ahead is [] or [' ' or '\t' or '\n', ..]
        : _valueIsQuoted;

    private bool SlashOpensComment() => SlashAlwaysOpensComment || CommentEndsText();

    // In free text "/*" may be a wildcard or an SQL hint: a comment closes soon, and the value does not go on.
    private bool CommentEndsText()
    {
        var line = Ahead[..Math.Min(Ahead.Length, MaxCommentAfterTextLength)];
        var close = line.IndexOf("*/", StringComparison.Ordinal);
        if (close < 0 || line[..close] is ['/', ..] or [.., '/'])
            return false;
        var rest = Ahead[(close + 2)..].TrimStart(SourceText.Blanks);
        rest = rest[..Math.Min(rest.Length, MaxCommentAfterTextLength)];
        rest = rest.IndexOf('\n') is >= 0 and var end ? rest[..end] : rest;
        if (line[..close].Contains('\n') && !MaySpanLines(line[..close], rest))
            return false;
        return rest is [] or ['/', '*', ..]
            || (rest.IndexOf(':') is > 0 and var colon && _attributes?.Find(rest[..colon]) is not null);
    }

    // After "du -s /*", the next "*/" belongs to a later comment, statement or value. In a value it counts only as the last word.
    private bool MaySpanLines(ReadOnlySpan<char> body, ReadOnlySpan<char> rest) =>
        !body.Contains("/*", StringComparison.Ordinal) && !HasLineWithKey(body, key => Subcommand.Find(key) is not null)
        && ((rest is [] && body is [.., ' ' or '\t']) || !HasLineWithKey(body[body.LastIndexOf('\n')..], IsAttribute));

    private bool IsAttribute(string key) => _attributes?.Find(key) is not null;

    private static bool HasLineWithKey(ReadOnlySpan<char> body, Func<string, bool> isKey) => body.ToString().Split('\n').Skip(1)
        .Any(line => line.Split(':', 2) is [var key, _] && isKey(key.AsSpan().Trim(SourceText.Blanks).ToString()));

    private void NoteComment()
    {
        var body = Matched.TrimStart(SourceText.Blanks)[2..];
        var lastLine = body[(body.LastIndexOf('\n') + 1)..];
        if (lastLine.Length < body.Length && lastLine.TrimStart(SourceText.Blanks) is ['/', '*', not '/', ..])
            NestedComments.Add(new SourcePosition(SourceName, TokenStartLine, TokenStartColumn + 1));
        else if (CurrentMode == VALUE && !SlashAlwaysOpensComment
            && HasLineWithKey(body, IsAttribute))
            CommentsOverPairs.Add(new SourcePosition(SourceName, TokenStartLine, TokenStartColumn + 1));
    }
}
