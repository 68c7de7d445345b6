using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>
/// A command or a profile, read just far enough to tell shell syntax from quoted text. It serves warnings only: nothing is run,
/// and a mistake here costs no more than a wrong or a missing warning.
/// </summary>
internal sealed partial class ShellScript
{
    /// <summary>What stands in <see cref="Code"/> for a character that is not syntax, by the quoting around it.</summary>
    public const char Unquoted = '\u0001', SingleQuoted = '\u0002', DoubleQuoted = '\u0003';

    private readonly char[] _code;
    private readonly Stack<char> _closers = new();
    private readonly Queue<string> _hereDocumentEnds = new();

    public ShellScript(string text)
    {
        (Text, _code) = (text, text.ToCharArray());
        foreach (var global in GlobalReferences.In(text)) Hide(global.Index, global.Index + global.Length, Unquoted);
        for (var at = 0; at < text.Length;) at = Read(at);
        Code = new(_code);
    }

    public string Text { get; }

    /// <summary>The text with its quoted parts, escapes, comments, here-documents and globals hidden. Offsets stay.</summary>
    public string Code { get; }

    /// <summary>The words of each simple command as written, from its program on.</summary>
    public IEnumerable<string[]> Commands() =>
        from command in SimpleCommand().Matches(Code)
        select Word().Matches(command.Value).Select(word => Text.Substring(command.Index + word.Index, word.Length))
            .SkipWhile(word => Prefix().IsMatch(word)).ToArray() into words
        where words.Length > 0
        select words;

    /// <summary>Reads the token at a position, and returns the position after it.</summary>
    private int Read(int at)
    {
        var inQuotes = _closers.TryPeek(out var closer) && closer == '"';
        switch (_code.AsSpan(at))
        {
            case [var letter, ..] when letter == closer && _closers.Count > 0:
                _closers.Pop();
                return at + 1;
            case ['\\', '\n', ..] when !inQuotes:
                return Hide(at, at + 2, ' ');
            case ['\\', _, ..]:
                return Hide(at, at + 2, inQuotes ? DoubleQuoted : Unquoted);
            case ['$', '(', ..]:
                return Open(')', at + 2);
            case ['`', ..]:
                return Open('`', at + 1);
            case ['$', ..] when inQuotes && Variable().Match(Text, at) is { Success: true } variable:
                return at + variable.Length;
            case var _ when inQuotes:
                return Hide(at, at + 1, DoubleQuoted);
            case ['\'', ..]:
                return Hide(at + 1, EndAt('\'', at + 1), SingleQuoted) + 1;
            case ['"', ..]:
                return Open('"', at + 1);
            case ['(', ..]:
                return Open(')', at + 1);
            case ['#', ..] when at == 0 || char.IsWhiteSpace(_code[at - 1]) || _code[at - 1] == ';':
                return Hide(at, EndAt('\n', at), ' ');
            case ['<', '<', '<', ..]:
                return at + 3;
            case ['<', '<', ..] when HereDocument().Match(Text, at) is { Success: true } opening:
                _hereDocumentEnds.Enqueue(opening.Groups["end"].Value);
                return at + opening.Length;
            case ['\n', ..] when _hereDocumentEnds.TryPeek(out var last):
                var end = EndAt('\n', at + 1);
                if (Text.AsSpan((at + 1)..end).Trim().SequenceEqual(last)) _hereDocumentEnds.Dequeue();
                return Hide(at + 1, end, ' ');
            default:
                return at + 1;
        }
    }

    private int Open(char closer, int next)
    {
        _closers.Push(closer);
        return next;
    }

    private int EndAt(char letter, int from) => Text.IndexOf(letter, from) is >= 0 and var index ? index : Text.Length;

    private int Hide(int from, int to, char mark)
    {
        _code.AsSpan(from..to).Fill(mark);
        return to;
    }

    // The start of an expansion, up to the operator that says what is done to the variable.
    [GeneratedRegex(@"\G\$(?:\w+|\{[#!]?\w+(?:[/^,\[]|:\s?-?[0-9$]?)?)")]
    private static partial Regex Variable();

    [GeneratedRegex("""\G<<-?[ \t]*\\?(?<quote>['"]?)(?<end>[A-Za-z_]\w*)\k<quote>""")]
    private static partial Regex HereDocument();

    [GeneratedRegex(@"[^;&|()`\n]+")]
    private static partial Regex SimpleCommand();

    [GeneratedRegex(@"\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\A(?:\w+=|-|(?:if|then|elif|else|do|while|until|!|\{|sudo|exec|env|nohup|nice|time|command|xargs)\z)")]
    private static partial Regex Prefix();
}
