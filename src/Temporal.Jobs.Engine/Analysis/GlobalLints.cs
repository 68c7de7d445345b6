using System.Text.RegularExpressions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>
/// Warns of globals that can let a job succeed without doing its work: one that is not set becomes empty text, and the shell does
/// not parse a global's value. Each global is reported once, except where an empty value would do damage.
/// </summary>
internal sealed partial class GlobalLints(RuleContext context, IReadOnlyList<Job> jobs, bool isWholeEstate)
{
    private static readonly string[] ExpandedAttributes =
        ["command", "profile", "std_in_file", "std_out_file", "std_err_file", "watch_file", "envvars", "chk_files"];

    /// <summary>The globals that the jobs' own <c>sendevent</c> commands set. A value that the shell computes is null.</summary>
    private readonly ILookup<string, string?> _sent = jobs.Select(job => job.Saved.Command ?? "")
        .Where(command => command.Contains("sendevent", StringComparison.Ordinal))
        .SelectMany(command => Setting().Matches(command))
        .ToLookup(match => match.Groups["name"].Value, LiteralValue);

    private readonly HashSet<(string Code, string Global)> _reported = [];

    public IEnumerable<Lint> Check(Job job)
    {
        if (job.Saved.Type is JobType.Box or JobType.Unsupported) yield break;
        foreach (var (attribute, text) in job.Saved.Attributes.Values)
        {
            if (!text.Contains("$$", StringComparison.Ordinal) || !ExpandedAttributes.Contains(attribute)) continue;
            var references = GlobalReferences.In(attribute, text).Where(reference => reference.Name != "").ToList();
            foreach (var lint in attribute == "command" ? InCommand(job, text, references) : []) yield return lint;
            foreach (var (name, _, _) in references)
            {
                if (!isWholeEstate || context.Estate.Globals[name] is not null || _sent.Contains(name)) continue;
                if (!_reported.Add(("unset-global", name))) continue;
                var outcome = context.Settings.FailOnUnsetGlobal
                    ? $"{job.Name} fails, as FailOnUnsetGlobal is on"
                    : $"{job.Name} runs with empty text in its {attribute}, unless FailOnUnsetGlobal is on";
                yield return new(job, attribute, "unset-global", $"nothing here sets the global {name}: without it {outcome}");
            }
        }
    }

    private static string? LiteralValue(Match setting) =>
        setting.Groups["value"].Value is var value && (setting.Groups["single"].Success || value.IndexOfAny(['$', '`']) < 0)
            ? value
            : null;

    /// <summary>The characters that a shell would act on, in text with this quoting around it.</summary>
    private static char[] SyntaxWithin(char quoting) => quoting switch
    {
        ShellScript.SingleQuoted => ['\''],
        ShellScript.DoubleQuoted => ['"', '`', '$'],
        _ => ['\'', '"', '`', '$', '|', ';', '&', '<', '>'],
    };

    private IEnumerable<Lint> InCommand(Job job, string command, List<GlobalReference> references)
    {
        if (!context.Settings.FailOnUnsetGlobal
            && DangerousGlobals.FirstIn(command, name => context.Estate.Globals[name] is not { Value: not "" })
                is var (global, effect))
        {
            _reported.Add(("unset-global", global));
            yield return new(job, "command", "dangerous-global",
                $"if the global {global} is not set, {job.Name} still runs and {effect}; FailOnUnsetGlobal fails it instead");
        }

        if (context.Settings.ShellParsesGlobals
            || !references.Exists(each => _sent.Contains(each.Name) || context.Estate.Globals[each.Name] is not null))
            yield break;

        // Another shell that is handed the text does parse it.
        var code = new ShellScript(command).Code;
        if (OtherShell().IsMatch(code)) yield break;
        foreach (var (name, index, _) in references)
        {
            var values = _sent[name].Prepend(context.Estate.Globals[name]?.Value);
            if (values.FirstOrDefault(each => each?.IndexOfAny(SyntaxWithin(code[index])) >= 0) is not { } value
                || !_reported.Add(("global-not-parsed", name)))
                continue;
            yield return new(job, "command", "global-not-parsed",
                $"the global {name} is {MessageText.Quote(value)}, whose quotes and operators reach {job.Name} as plain text; "
                + "ShellParsesGlobals lets the shell parse them, as AutoSys does");
        }
    }

    [GeneratedRegex(
        """
        \s-G\s* (?: "(?<name>[\w.\#@-]+)\s*=(?<value>(?:[^"\\]|\\.)*)" | (?<single>')(?<name>[\w.\#@-]+)\s*=(?<value>[^']*)'
          | \\?["']?(?<name>[\w.\#@-]+)= (?: "(?<value>(?:[^"\\]|\\.)*)" | (?<single>')(?<value>[^']*)' )? )
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Setting();

    [GeneratedRegex(@"\b(?:eval|ssh)\s|\b(?:sh|bash|ksh|dash|zsh)\s+-[a-z]*c\s")]
    private static partial Regex OtherShell();
}
