using System.Buffers;
using Antlr4.Runtime;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>A lexer's input. ANTLR's own streams would copy the whole text.</summary>
internal sealed class SourceText : BaseInputCharStream
{
    /// <summary>The grammar's <c>Blank</c>: word processors and web pages leave more than spaces and tabs.</summary>
    public const string Blanks = " \t\f\u00A0\u200B\u202F\uFEFF";

    private static readonly SearchValues<char> BlankSet = SearchValues.Create(Blanks);

    public SourceText(string text, string fileName)
    {
        Text = text;
        name = fileName;
        n = text.Length;
    }

    public string Text { get; }

    public static bool IsBlank(char letter) => BlankSet.Contains(letter);

    public static bool IsBlank(ReadOnlySpan<char> text) => !text.ContainsAnyExcept(BlankSet);

    /// <summary>The name in a <c>name:</c>.</summary>
    public static ReadOnlySpan<char> KeyIn(ReadOnlySpan<char> text) => text[..^1].Trim(Blanks);

    public ReadOnlySpan<char> Of(IToken token) => Between(token, token);

    public ReadOnlySpan<char> Between(IToken first, IToken last) =>
        Text.AsSpan(first.StartIndex, last.StopIndex + 1 - first.StartIndex);

    /// <summary>Where the token's first visible character is.</summary>
    public SourcePosition PositionOf(IToken token) =>
        new(name, token.Line, token.Column + 1 + Math.Max(0, Of(token).IndexOfAnyExcept(BlankSet)));

    protected override int ValueAt(int i) => Text[i];

    protected override string ConvertDataToString(int start, int count) => Text.Substring(start, count);
}
