using System.Text;
using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>
/// Hands a command to a C shell. That shell runs the back-quoted commands in a variable's value unless a modifier quotes it, so
/// a value is either plain enough to be put in as text, or a variable with such a modifier.
/// </summary>
internal static partial class CShellText
{
    /// <summary>The Bourne shell's line that runs the command.</summary>
    public static string Call(string shell, string command, IReadOnlyDictionary<string, string> globals)
    {
        var (text, variables, at) = (new StringBuilder(), new List<string>(), 0);
        command = command.Trim();
        foreach (var reference in GlobalReferences.In(command))
        {
            var (quote, inBackQuotes) = Quoting(command[..reference.Index]);
            var before = command[at..reference.Index];
            text.Append(quote is null && before.EndsWith('\\') ? before[..^1] : before);
            at = reference.Index + reference.Length;
            var value = globals.GetValueOrDefault(reference.Name, "");
            if (reference.Name != "" && Plain().IsMatch(value))
            {
                // Empty quotes keep the value from lengthening the name of a variable before it.
                text.Append(EndsInVariable().IsMatch(before) ? $"{quote ?? '"'}{quote ?? '"'}" : "").Append(value);
                continue;
            }

            if (inBackQuotes && reference.Name != "")
                throw new JobSetUpException($"The global {reference.Name} is in back quotes, where csh would parse it");
            var expansion = reference.Name == "" ? "$$" : $"${{_tjobs_{variables.Count}:{(quote is null ? 'x' : 'q')}}}";
            text.Append(quote).Append(expansion).Append(quote);
            if (reference.Name != "")
                variables.Add(value);
        }

        text.Append(command.AsSpan(at));

        // The values come through the environment, and leave it before the command runs.
        var exports = variables.Select((value, index) => $"export _tjobs_e{index}={ShellText.Quote(value)}\n");
        var sets = variables.Select((_, index) => $"set _tjobs_{index} = $_tjobs_e{index}:q ; unsetenv _tjobs_e{index}\n");
        var line = string.Concat(sets) + (OneProgram().IsMatch(command) ? "exec " : "") + text;
        return $"{string.Concat(exports)}exec {ShellText.Quote(shell)} -f -c {ShellText.Quote(line)}";
    }

    /// <summary>The open quote after the text, and whether a word there is in back quotes.</summary>
    private static (char? Quote, bool InBackQuotes) Quoting(string text)
    {
        var (quote, inBackQuotes) = ((char?)null, false);
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] == quote) quote = null;
            else if (text[at] == '\\' && quote is null) at++;
            else if (text[at] == '`' && quote != '\'') inBackQuotes = !inBackQuotes;
            else if (text[at] is '\'' or '"' && !inBackQuotes) quote ??= text[at];
        }

        return (inBackQuotes ? null : quote, inBackQuotes);
    }

    [GeneratedRegex(@"\A[A-Za-z0-9_./+,=@% *?-]*\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\$\w*\z")]
    private static partial Regex EndsInVariable();

    [GeneratedRegex(@"\A[\w.-]*/[\w./-]+(?:[ \t][^;&|()#\n]*)?\z")]
    private static partial Regex OneProgram();
}
