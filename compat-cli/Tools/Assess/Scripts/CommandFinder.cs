using System.Text.RegularExpressions;
using static Temporal.Jobs.Cli.Tools.Assess.Scripts.CallPatterns;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>A call of one of AutoSys's programs. A variable in an argument stays as it is written.</summary>
internal sealed record CommandCall(int Offset, string Name, IReadOnlyList<string> Arguments)
{
    /// <summary>Whether more arguments may be added elsewhere, as to a variable or an alias.</summary>
    public bool IsPartial { get; init; }

    /// <summary>Whether it may be a sentence about a command, and no call.</summary>
    public bool MayBeText { get; init; }

    public bool IsOnWindows { get; init; }

    /// <summary>Whether it is sent to AEWS's <c>command/run</c>.</summary>
    public bool IsRemote { get; init; }
}

/// <summary>Finds the calls of AutoSys's programs in a script, by each place where a name stands and what surrounds it.</summary>
internal sealed class CommandFinder
{
    private readonly Dictionary<string, string> _names;
    private readonly Regex _candidates;

    public CommandFinder(IEnumerable<string> names)
    {
        _names = names.Distinct().ToDictionary(name => name, StringComparer.OrdinalIgnoreCase);
        var any = string.Join('|', _names.Keys.OrderByDescending(name => name.Length).Select(Regex.Escape));
        _candidates = new(
            $@"(?<![\w.-])(?<name>{any})(?<exe>\.exe)?(?![\w./\\-])"
                + @"|(?<=[$%]\{?AUTOSYS[}%]?""?[/\\]bin[/\\])(?<name>\w+)(?<exe>\.exe)?(?![\w./\\-])",
            RegexOptions.IgnoreCase | RegexOptions.Compiled);
    }

    /// <summary>A quick test that spares most files the reading.</summary>
    public bool MayBeIn(string text) => _candidates.IsMatch(text);

    public List<CommandCall> Find(ScriptText script)
    {
        List<CommandCall> calls = [];
        Dictionary<string, CommandCall> held = [];
        foreach (Match match in _candidates.Matches(script.Code))
        {
            if (Read(script, match) is not { } call) continue;
            var assignment = Assignment().Match(script.Before(match.Index));
            if (assignment.Success) held.TryAdd(assignment.Groups["name"].Value, call with { IsPartial = true });
            calls.Add(assignment.Success ? call with { IsPartial = true } : call);
        }

        // A variable that holds a command's path or first words, and is then given more.
        HashSet<int> replaced = [];
        foreach (var use in held.Count == 0 ? [] : VariableWithFlags().Matches(script.Code).AsEnumerable())
        {
            if (!held.TryGetValue(use.Groups["name"].Value, out var start) || IsPrinted(script, use.Index)) continue;
            var arguments = ArgumentsAt(script, use.Index, use.Index + use.Length, out _);
            replaced.UnionWith([use.Groups["name"].Index, start.Offset]);
            calls.Add(start with
            {
                Offset = use.Index,
                Arguments = [.. start.Arguments, .. arguments],
                IsPartial = Assignment().IsMatch(script.Before(use.Index)),
            });
        }
        return calls.FindAll(call => !replaced.Contains(call.Offset));
    }

    private static bool IsString(Quote? quote) => quote is { Closer: not ("`" or ")") };

    /// <summary><paramref name="isAlone"/> tells that the name is a whole string, with no arguments in or after it.</summary>
    private static List<string> ArgumentsAt(ScriptText script, int start, int end, out bool isAlone)
    {
        var (quote, words) = (script.QuoteAt(start), new ShellWords(script.Code, end, script.Language));
        List<string> arguments;
        isAlone = false;
        if (!script.Language.IsShell && (quote is not null || Concatenation().IsMatch(script.After(end))))
        {
            var expression = new StringExpression(script, quote is null ? start : end);
            var rest = quote is null ? expression.Read(null).Split('}', 2)[^1] : expression.Read(quote);
            if (rest.Length > 0) return ShellWords.Split(UpToInnerQuote(script, start, rest));
            arguments = expression.ReadRestOfList();
            if (arguments is [['-', ..] line, ..] && line.Contains(' ')) return ShellWords.Split(line);
            if (arguments is not [['-' or '$', ..], ..]) arguments = [];
        }
        else if (script.Language.IsShell && IsString(quote))
        {
            var rest = words.ReadWord(quote!.Closer[0]);
            if (rest.Length > 0 && rest != ",") return ShellWords.Split(UpToInnerQuote(script, start, rest));
            arguments = words.ReadAll(quote.Outer?.Closer == "`").ConvertAll(word => rest == "," ? word.TrimEnd(',', ']') : word);
        }
        else
        {
            // In a program this is inside a string of several lines, which may end on this one.
            if (script.Language.IsShell) return words.ReadAll(quote?.Closer == "`");
            var rest = script.Code[end..Math.Min(script.Code.Length, end + ScriptText.Reach)];
            return ShellWords.Split(StringEnd().Replace(rest, "\n"));
        }
        isAlone = arguments.Count == 0;
        return arguments;
    }

    /// <summary>A command may have quotes of its own inside a string, as in a JSON body or after <c>su -c</c>.</summary>
    private static string UpToInnerQuote(ScriptText script, int start, string rest)
    {
        var prefix = script.Code[Math.Max(script.QuoteAt(start)?.Inside ?? start, start - ScriptText.Reach)..start];
        var open = Array.Find(['"', '\''], sign => prefix.Count(letter => letter == sign) % 2 == 1);
        return open == default ? rest : rest.StartsWith(open) ? rest[1..] : rest.Split(open)[0];
    }

    /// <summary>Whether the place is in a message or a search pattern.</summary>
    private static bool IsPrinted(ScriptText script, int offset)
    {
        var quote = script.QuoteAt(offset);
        if (!script.Language.IsShell)
        {
            return quote is { Closer: not "`" } && script.Code[quote.Start] is not ('q' or '%')
                && PrintCall().IsMatch(script.Before(quote.Start));
        }
        var before = script.Before(offset);
        var from = offset - before.Length;

        // Signs inside quotes separate no commands.
        return PrintCommand().IsMatch(string.Concat(before.Select((letter, at) => IsQuoted(from + at) ? ' ' : letter)));

        bool IsQuoted(int at) => IsString(script.QuoteAt(at)) && script.QuoteAt(at + 1) is null or { Closer: not ("`" or ")") };
    }

    private CommandCall? Read(ScriptText script, Match match)
    {
        var (written, end) = (match.Groups["name"].Value, match.Index + match.Length);
        var (before, after, quote) = (script.Before(match.Index), script.After(end), script.QuoteAt(match.Index));
        var name = _names.GetValueOrDefault(written, written);
        var isOnWindows = match.Groups["exe"].Success || script.Language == ScriptLanguage.Batch;

        // A variable that is named after a command, as $SENDEVENT, is usually set to its path in some other file.
        var isVariable = VariableSign().IsMatch(before);
        if (isVariable && after is ['}' or '%', ..]) (end, after) = (end + 1, after[1..]);
        if ((written != name && !isVariable && script.Language.Escape == '\\' && !isOnWindows) || NoCall().IsMatch(after))
            return null;

        var arguments = ArgumentsAt(script, match.Index, end, out var isAlone);
        var hasFlags = arguments is [['-', not ('-' or ' ' or '>'), ..] or ['-', '-', >= 'a' and <= 'z', ..], ..];
        var isPrinted = IsPrinted(script, match.Index);
        if (isVariable ? !hasFlags || TestOperator().IsMatch(after) : !hasFlags && !IsCall(script, name, before, after, quote))
            return null;
        if (!script.Language.IsShell && quote is null && !(hasFlags && CommandPosition().IsMatch(before))
            && !RedirectedInput().IsMatch(after))
            return null;
        if (isPrinted && !(hasFlags && KeptOutput().IsMatch(before + after))) return null;
        if (arguments.Contains("-ArgumentList", StringComparer.OrdinalIgnoreCase)) (arguments, isAlone) = ([], true);
        return new(match.Index, name, arguments)
        {
            IsPartial = (isAlone && !RedirectedInput().IsMatch(after)) || before.Contains("xargs", StringComparison.Ordinal),
            MayBeText = isPrinted || script.Language == ScriptLanguage.Prose || !CommandPosition().IsMatch(before)
                || arguments.Count == 0,
            IsOnWindows = isOnWindows,
            IsRemote = CommandField().IsMatch(before) && script.Code.Contains("command/run", StringComparison.Ordinal),
        };
    }

    /// <summary>Without a flag after it, a name needs other signs of being run.</summary>
    private static bool IsCall(ScriptText script, string name, string before, string after, Quote? quote)
    {
        var isCaseLabel = after is [')', ..] && quote is null && !before.Contains('(');
        if (isCaseLabel || !CommandPosition().IsMatch(before)) return false;
        if (RedirectedInput().IsMatch(after) || FedOrInBin().IsMatch(before)) return true;
        if (script.Language == ScriptLanguage.Prose || script.Language == ScriptLanguage.Sql) return false;
        if (script.Language.IsShell && !IsString(quote)) return !AutoSysPrograms.IsAmbiguous(name) || !Sentence().IsMatch(after);
        if (quote?.Closer == "`") return !AutoSysPrograms.IsAmbiguous(name) || script.Language.HasQuoteWords;
        return Execution().IsMatch(before) || (!AutoSysPrograms.IsAmbiguous(name) && !Sentence().IsMatch(after)
            && (Assignment().IsMatch(before) || after is [' ', ..]));
    }
}
