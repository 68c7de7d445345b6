using System.Text;
using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>
/// Turns a command or a path into shell text in which each global is a shell variable. The shell never parses a value, so
/// a value can't add a command; and if this reader mistook the quoting, the text would be wrong but still safe.
/// </summary>
internal sealed partial class ShellText
{
    private readonly string _source;
    private readonly Func<string, bool, string> _variableOf;
    private readonly Dictionary<int, GlobalReference> _references;
    private readonly StringBuilder _result = new();
    private readonly Stack<Context> _contexts = new();
    private bool _isCompound;

    private ShellText(string source, Context outermost, Func<string, bool, string> variableOf)
    {
        (_source, _variableOf) = (source, variableOf);
        _references = GlobalReferences.In(source).ToDictionary(reference => reference.Index);
        _contexts.Push(outermost);
        for (var at = 0; at < source.Length;)
            at += _references.TryGetValue(at, out var reference) ? Substitute(reference) : Read(at);
    }

    private enum Context { Command, Path, Single, Double, Backquotes, Parentheses, Arithmetic }

    public static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>One shell word. <paramref name="variableOf"/> takes a global, and whether it stands in arithmetic.</summary>
    public static string Path(string path, Func<string, bool, string> variableOf) =>
        $"\"{new ShellText(path is ['~', '/', ..] ? "$HOME" + path[1..] : path, Context.Path, variableOf)._result}\"";

    /// <summary>One shell word in which only globals are special.</summary>
    public static string Literal(string text, Func<string, bool, string> variableOf)
    {
        var (word, at) = (new StringBuilder(), 0);
        foreach (var reference in GlobalReferences.In(text))
        {
            word.Append(Quote(text[at..reference.Index])).Append('"').Append(Expansion(reference, false, variableOf)).Append('"');
            at = reference.Index + reference.Length;
        }

        return word + Quote(text[at..]);
    }

    /// <summary>A command that is one program takes the shell's place, so that a signal for the job reaches it.</summary>
    public static string Command(string command, Func<string, bool, string> variableOf)
    {
        var reader = new ShellText(command.Trim(), Context.Command, variableOf);
        var text = reader._result.ToString();
        if (reader._isCompound || reader._contexts.Count > 1 || PlainFirstWord().Match(text) is not { Success: true } first)
            return text;
        return first.Value.Contains('/', StringComparison.Ordinal)
            ? $"exec {text}"
            : $"case $(command -v {first.Value}) in /*) exec {text}\nesac\n{text}";
    }

    private static string Expansion(GlobalReference reference, bool inArithmetic, Func<string, bool, string> variableOf) =>
        reference.Name.Length == 0 ? "${$}" : $"${{{variableOf(reference.Name, inArithmetic)}}}";

    [GeneratedRegex(@"^(?:[\w./+@:,~-]|\$\{\w+\}|\$\w)+(?=\s|$)")]
    private static partial Regex PlainFirstWord();

    [GeneratedRegex(@"\G%([A-Za-z_][A-Za-z0-9_]*)%")]
    private static partial Regex WindowsVariable();

    private int Substitute(GlobalReference reference)
    {
        var expansion = Expansion(reference, _contexts.Contains(Context.Arithmetic), _variableOf);
        return Emit(_contexts.Peek() == Context.Single ? $"'\"{expansion}\"'" : expansion, reference.Length);
    }

    /// <summary>Returns how many characters it took.</summary>
    private int Read(int at)
    {
        var context = _contexts.Peek();
        var quoted = context is Context.Double or Context.Path;
        var rest = _source.AsSpan(at);
        switch (rest)
        {
            case ['\'', ..] when context == Context.Single:
            case ['"', ..] when context == Context.Double:
            case ['`', ..] when context == Context.Backquotes:
            case [')', ..] when context is Context.Parentheses or Context.Arithmetic:
                _contexts.Pop();
                break;
            case [_, ..] when context == Context.Single:
                break;
            case ['"' or '\\', ..] when context == Context.Path:
                return Emit($"\\{rest[0]}", 1);
            case ['%', ..] when context == Context.Path && WindowsVariable().Match(_source, at) is { Success: true } variable:
                return Emit($"${{{variable.Groups[1].Value}-{variable.Value}}}", variable.Length);
            case ['\\', ..] when _references.ContainsKey(at + 1):
                return Emit(quoted ? @"\\" : "", 1);
            case ['$', ..] when _references.ContainsKey(at + 1):
                return Emit(@"\$", 1);
            case ['\\', _, ..]:
            case ['>' or '<', '&', ..] when !quoted:
                return Emit(rest[..2], 2);
            case ['$', '(', ..]:
                _contexts.Push(rest is [_, _, '(', ..] ? Context.Arithmetic : Context.Parentheses);
                return Emit(rest[..2], 2);
            case ['`', ..]:
                _contexts.Push(Context.Backquotes);
                break;
            case ['\'' or '"' or '(', ..] when !quoted:
                _isCompound |= rest[0] == '(' && context == Context.Command;
                _contexts.Push(rest[0] switch { '\'' => Context.Single, '"' => Context.Double, _ => Context.Parentheses });
                break;
            case [';' or '&' or '|' or '\n' or '#', ..] when context == Context.Command:
                _isCompound = true;
                break;
        }

        return Emit(rest[..1], 1);
    }

    private int Emit(ReadOnlySpan<char> text, int taken)
    {
        _result.Append(text);
        return taken;
    }
}
