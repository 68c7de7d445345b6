using System.CommandLine;
using System.CommandLine.Completions;
using System.Text.RegularExpressions;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Store;
using Temporal.Jobs.WebConsole.Aews;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>Judges a command line with the real command's parser and checks. It never runs the command.</summary>
internal sealed partial class CommandJudge(IReadOnlyList<CommandEntry> commands, ICommandRunner remote)
{
    private readonly Dictionary<string, CommandEntry> _commands =
        commands.Where(command => command.AutoSys).ToDictionary(command => command.Name);

    private readonly Dictionary<string, Command> _samples = [];
    private readonly Dictionary<string, (string Message, bool IsSyntax)?> _mistakes = [];

    public IEnumerable<string> Names => _commands.Keys.Concat(AutoSysPrograms.Names);

    public bool Has(string name) => _commands.ContainsKey(name);

    /// <summary>The call as one line, without its passwords.</summary>
    public static string TextOf(CommandCall call) => string.Join(' ', call.Arguments.Select((word, at) =>
        at > 0 && IsPasswordFlag(call.Name, call.Arguments[at - 1]) ? "***"
        : AttachedPassword().Match(word) is { Success: true } flag && IsPasswordFlag(call.Name, flag.Groups["flag"].Value)
            ? $"{flag.Value}***"
        : word.Length == 0 || word.Any(char.IsWhiteSpace) ? $"\"{ConnectionText.Hidden(word)}\""
        : ConnectionText.Hidden(word)).Prepend(call.Name));

    public Judgement Judge(CommandCall call)
    {
        if (!_commands.TryGetValue(call.Name, out var entry))
        {
            return AutoSysPrograms.AdviceOn(call.Name) is { } advice
                ? Judgement.Fails($"there is no {call.Name} here: {advice}")
                : Judgement.Fails($"$AUTOSYS/bin has no {call.Name} here");
        }
        if (!_samples.TryGetValue(call.Name, out var sample)) _samples[call.Name] = sample = entry.Create();
        var line = new FilledLine(sample, call.Arguments, "1");
        if (call.IsRemote && remote.WhyRefused([call.Name, .. line.Words]) is { } refusal) return Judgement.Fails(refusal);
        var doubt = line.Doubt ?? (call.IsPartial && call.Arguments.Count == 0 ? "its flags are given elsewhere" : null);
        if (MistakeIn(entry, line.Words) is not var (message, isSyntax))
        {
            return doubt is not null ? Judgement.Unknown(doubt)
                : call.IsOnWindows ? Judgement.Unknown("the flags are right, but the commands run only on Linux; use ssh or AEWS")
                : Judgement.Works;
        }

        // A flag that does not exist is wrong whatever the variables hold, and whatever is added.
        if (isSyntax && message.StartsWith("there is no option", StringComparison.Ordinal)) return Judgement.Fails(message);
        if (doubt is not null) return Judgement.Unknown(doubt);
        if (MistakeIn(entry, new FilledLine(sample, call.Arguments, "2").Words)?.Message != message)
            return Judgement.Unknown("it depends on the value of a variable");
        return call.MayBeText ? Judgement.Unknown($"it may be only text; as a command, {message}")
            : call.IsPartial && (!message.Contains('\'') || message.StartsWith("Required argument", StringComparison.Ordinal))
                ? Judgement.Unknown($"more may be added to it; as it stands, {message}")
            : Judgement.Fails(message);
    }

    private static bool IsPasswordFlag(string command, string flag) => flag is "-pw" or "-pwx" or "-saml"
        || (flag is "-P" or "-p" && (command is "xql" or "zql" or "autosys_secure" or "as_config" or "as_safetool"
            || command.StartsWith("auto_", StringComparison.Ordinal)));

    private (string Message, bool IsSyntax)? MistakeIn(CommandEntry entry, List<string> words)
    {
        var key = string.Join('\0', words.Prepend(entry.Name));
        if (_mistakes.TryGetValue(key, out var known)) return known;
        var (command, isSyntax) = (entry.Create(), true);
        try
        {
            var parsed = CommandRunner.Parse(command, words);
            isSyntax = false;
            if (!CommandRunner.IsInformation(parsed)) (command as CliCommand)?.Check(parsed);
            return _mistakes[key] = null;
        }
        catch (Exception mistake) when (mistake is CommandException or FormatException)
        {
            return _mistakes[key] = (mistake.Message.Split("; see '")[0], isSyntax);
        }
    }

    [GeneratedRegex("^(?<flag>-pwx|-pw|-saml|-[Pp](?!w))[=:]?(?=.)(?<!-pw(?=x$))")]
    private static partial Regex AttachedPassword();

    /// <summary>A call's arguments, with a value of the right kind in place of each variable.</summary>
    private sealed class FilledLine
    {
        public FilledLine(Command command, IReadOnlyList<string> arguments, string digit)
        {
            foreach (var argument in arguments)
            {
                if (!ShellWords.HasVariable(argument))
                {
                    Words.Add(argument);
                    continue;
                }

                // A value may be joined to its flag, as in -J$job.
                if (argument is ['-', not '$', ..] && TakesValue(command, argument[..2]) is not null) Words.Add(argument[..2]);
                if (Words is [.., "-usr" or "-pw" or "-pwx" or "-saml"]) Words.Add(digit);
                else if (Words is [.., var flag] && TakesValue(command, flag) is { } option) Words.Add(ValueFor(option, digit));
                else Doubt ??= "a variable may hold any flags";
            }
        }

        public List<string> Words { get; } = [];

        /// <summary>Set if what the line does depends on a variable.</summary>
        public string? Doubt { get; private set; }

        /// <summary>In a run of flags, such as -qj, the last takes the value.</summary>
        private static Option? TakesValue(Command command, string flag) => flag is ['-', _, ..]
            && (command.FindFlag(flag) ?? (flag.Skip(1).All(char.IsAsciiLetter) ? command.FindFlag($"-{flag[^1]}") : null))
                is { Arity.MaximumNumberOfValues: > 0 } option ? option : null;

        private string ValueFor(Option option, string digit)
        {
            if (option.GetCompletions(CompletionContext.Empty).FirstOrDefault() is { } choice)
            {
                Doubt ??= $"the value of {option.Name} is a variable";
                return choice.Label;
            }
            return option.HelpName switch
            {
                { } name when name.Contains('=') => $"name={digit}",
                { } name when name.Contains("time", StringComparison.Ordinal) => $"2090-01-0{digit} 00:00",
                _ => digit,
            };
        }
    }
}
