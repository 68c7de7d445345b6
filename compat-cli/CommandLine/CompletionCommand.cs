using System.CommandLine;
using System.CommandLine.Completions;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>
/// Shell completion. The scripts ask this program for suggestions, so they stay right across upgrades. When it has none they
/// offer files.
/// </summary>
internal sealed class CompletionCommand : CliCommand
{
    private const string Bash = """
        _tjobs() {
          local program=tjobs
          [[ ${1##*/} != tjobs ]] || program=${1/#\~/$HOME}
          mapfile -t COMPREPLY < <("$program" completion bash -- "${COMP_WORDS[@]:0:COMP_CWORD}" "$2" 2>/dev/null)
        }
        complete -o default -F _tjobs NAMES
        """;

    private const string Zsh = """
        #compdef NAMES
        _tjobs() {
          local program=tjobs
          [[ ${words[1]:t} != tjobs ]] || program=${words[1]/#\~/$HOME}
          local -a found=(${(f)"$("$program" completion zsh -- "${(@)words[1,CURRENT-1]}" "$PREFIX" 2>/dev/null)"})
          if (( $#found )); then compadd -a found; else _files; fi
        }
        if [[ $funcstack[1] == _tjobs ]]; then _tjobs; else compdef _tjobs NAMES; fi
        """;

    private const string Fish = """
        function __tjobs_complete
            set -l words (commandline -opc)
            set -l current (commandline -ct)
            set -l program tjobs
            string match -q '*/tjobs' -- $words[1]; and set program (string replace -r '^~' $HOME -- $words[1])
            set -l found ($program completion fish -- $words "$current" 2>/dev/null)
            if set -q found[1]
                printf '%s\n' $found
            else
                __fish_complete_path "$current"
            end
        end
        for name in NAMES
            complete -c $name -f -a '(__tjobs_complete)'
        end
        """;

    public CompletionCommand(IReadOnlyList<CommandEntry> commands, IReadOnlyList<string> linkNames)
        : base("completion", "Print the script that completes tjobs and AutoSys's commands in a shell.",
            "source <(tjobs completion bash)", "tjobs completion fish | source")
    {
        var shell = new Argument<string>("SHELL") { Description = "The shell." }.AcceptOnlyFromAmong("bash", "zsh", "fish");
        var words = new Argument<string[]>("words") { Hidden = true, Arity = ArgumentArity.ZeroOrMore };
        Add(shell);
        Add(words);
        SetAction(parsed =>
        {
            if (parsed.GetValue(words) is [_, _, ..] typed)
            {
                foreach (var word in Suggest(commands, typed)) Console.WriteLine(word);
                return;
            }

            var script = parsed.GetValue(shell) switch { "bash" => Bash, "zsh" => Zsh, _ => Fish };
            Console.WriteLine(script.Replace("NAMES", string.Join(' ', linkNames), StringComparison.Ordinal));
        });
    }

    /// <summary>The suggestions for the last word of a command line, which may be empty.</summary>
    internal static IEnumerable<string> Suggest(IReadOnlyList<CommandEntry> commands, string[] line)
    {
        var name = Path.GetFileName(line[0]);
        var choices = (name == "tjobs" ? line[1..^1] : [name, .. line[1..^1]]) switch
        {
            [] when line[^1] is ['-', ..] => ["--help", "--version"],
            [] => commands.Select(entry => entry.Name),
            [var first, .. var rest] => commands.Where(entry => entry.Name == first)
                .SelectMany(entry => Choices(entry.Create(), rest, line[^1])),
        };
        return choices.Where(word => word.StartsWith(line[^1], StringComparison.Ordinal))
            .Distinct().Order(StringComparer.Ordinal);
    }

    private static IEnumerable<string> Choices(Command command, string[] before, string current)
    {
        if (before is [var first, .. var rest] && command.Subcommands.FirstOrDefault(inner => inner.Name == first) is { } chosen)
            return Choices(chosen, rest, current);

        var options = command.Options.Where(option => !option.Hidden).ToList();
        if (before is [.., var last] && options.Find(option => NamesOf(option).Contains(last)) is { } awaiting
            && awaiting.Arity.MinimumNumberOfValues > 0)
            return ValuesOf(awaiting);
        if (current is ['-', ..]) return options.SelectMany(NamesOf).Append("--help");
        return before is []
            ? command.Subcommands.Select(inner => inner.Name).Concat(command.Arguments.Take(1).SelectMany(ValuesOf))
            : [];
    }

    private static IEnumerable<string> NamesOf(Option option) => option.Aliases.Prepend(option.Name);

    private static IEnumerable<string> ValuesOf(Symbol symbol) =>
        symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
}
