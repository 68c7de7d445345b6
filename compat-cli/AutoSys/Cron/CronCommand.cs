using System.Text.RegularExpressions;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Cli.AutoSys.Cron;

/// <summary>What an entry runs: the text before its first bare <c>%</c>, and the lines of input after it.</summary>
internal sealed partial record CronCommand(string Text, IReadOnlyList<string> Input)
{
    private const string DefaultShell = "/bin/sh";

    /// <summary>The program's base name, less the characters that a job name or a file name cannot hold.</summary>
    public string Program => NotInName().Replace(BaseName, "").TrimStart('.', '-') is { Length: > 0 } name ? name : "job";

    private string BaseName => Path.GetFileName(FirstWord().Match(Text).Groups[1].Value);

    public static CronCommand Read(string written)
    {
        List<string> parts = [""];
        foreach (var piece in Piece().Matches(written).Select(match => match.Value))
        {
            if (piece == "%") parts.Add("");
            else parts[^1] += piece == @"\%" ? "%" : piece;
        }

        // Cron adds a final newline to the input only if it has none.
        if (parts is [_, .., ""]) parts.RemoveAt(parts.Count - 1);
        return new(parts[0].Trim(' ', '\t'), parts[1..]);
    }

    /// <summary>
    /// The command stays as written unless its input, shell, folder, variables or <c>$$</c> need a shell around it.
    /// </summary>
    public IEnumerable<AttributeValue> Attributes(IReadOnlyDictionary<string, string> environment)
    {
        var variables = environment.OrderBy(pair => pair.Key, StringComparer.Ordinal).ToLookup(FitsEnvvars, Assignment);
        var shell = environment.GetValueOrDefault("SHELL") is { Length: > 0 } named ? named : DefaultShell;
        var folder = environment.GetValueOrDefault("HOME") is { Length: > 0 } home ? $"cd {Word(home)} && " : "";
        var input = Input.Count > 0 ? $"printf '%s\\n' {Words(Input)} | " : "";
        var exports = variables[false].Any() ? $"env {Words(variables[false])} " : "";
        var before = folder + input + exports;
        var asWritten = before.Length == 0 && shell == DefaultShell && !GlobalReferences.In(Text).Any();
        return
        [
            new("command", asWritten ? Text : $"{before}{Word(shell)} -c {Word(Text)}"),
            .. variables[true].Select(assignment => new AttributeValue("envvars", assignment)),
        ];
    }

    private static string Assignment(KeyValuePair<string, string> variable) => $"{variable.Key}={variable.Value}";

    private static bool FitsEnvvars(KeyValuePair<string, string> variable) => !GlobalReferences.In(variable.Value).Any()
        && ListValues.Variables(Assignment(variable)) is [var read] && read.Value == variable.Value;

    private static string Words(IEnumerable<string> texts) => string.Join(' ', texts.Select(Word));

    /// <summary>
    /// Quotes one shell word. An empty pair of quotes splits each <c>$$</c>, which would otherwise name a global.
    /// </summary>
    private static string Word(string text) =>
        PlainWord().IsMatch(text) ? text : DollarBeforeDollar().Replace(ShellText.Quote(text), _ => "$''");

    [GeneratedRegex(@"\\.?|%|[^\\%]+")]
    private static partial Regex Piece();

    [GeneratedRegex(
        """\A[\s({]*(?:\w+=(?:"[^"]*"|'[^']*'|\S)*\s+)*("[^"]*"|'[^']*'|[^\s;&|<>)]*)""", RegexOptions.NonBacktracking)]
    private static partial Regex FirstWord();

    [GeneratedRegex("[^A-Za-z0-9_.-]")]
    private static partial Regex NotInName();

    [GeneratedRegex(@"\A[A-Za-z0-9_./-]+\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex(@"\$(?=\$)")]
    private static partial Regex DollarBeforeDollar();
}
