using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Text;
using static Temporal.Jobs.Store.ConnectionText;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>
/// Picks the command, runs it, and turns any failure into one line. <see cref="Console.Out"/> is buffered unless it is a
/// terminal, so a command that follows or prompts flushes it. Signals end the process unless a <see cref="StopSignal"/> is held.
/// </summary>
internal static class CommandRunner
{
    public static int Run(IReadOnlyList<CommandEntry> commands, string[] args)
    {
        // This stream ignores a closed pipe, so "| head" neither causes an error nor cuts a load short.
        Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 32 * 1024)
        {
            AutoFlush = !Console.IsOutputRedirected,
        });

        var name = "tjobs";
        try
        {
            if (Find(commands, ThisProgram.InvokedAs()) is { AutoSys: true } linked)
                args = [linked.Name, .. args];

            var chosen = args.Length > 0 ? Find(commands, args[0]) : null;
            if (chosen is not null)
                name = chosen.AutoSys ? chosen.Name : $"tjobs {chosen.Name}";
            else if (args is [var word, ..] && !word.StartsWith('-'))
                throw new CommandException($"there is no command '{Hidden(word)}'; see 'tjobs --help'");

            try
            {
                return Invoke(chosen switch
                {
                    { AutoSys: true } => ParseWithExitCode(chosen.Create(), args[1..]),
                    null => Parse(WholeProgram(commands), args.Length > 0 ? args : ["--help"], name),
                    _ => Parse(Root(chosen.Create()), args, name),
                });
            }
            finally
            {
                Console.Out.Flush();
            }
        }
        catch (Exception failure)
        {
            return ErrorText.Report(name, failure);
        }
    }

    /// <summary>
    /// Reads the arguments that follow the name of one of AutoSys's commands. A mistake is a <see cref="CommandException"/>.
    /// </summary>
    public static ParseResult Parse(Command command, IReadOnlyList<string> arguments)
    {
        CommonFlags.AddTo(command);
        var words = CommonFlags.WithoutLogin(command, arguments);
        return Parse(Root(command), [command.Name, .. (command as CliCommand)?.Normalize(words) ?? words], command.Name);
    }

    /// <summary>Runs what was parsed. Help and the version go to <paramref name="output"/>, if it is given.</summary>
    public static int Invoke(ParseResult parsed, TextWriter? output = null)
    {
        var settings = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
            Output = output ?? Console.Out,
        };
        return parsed.Action is AsynchronousCommandLineAction
            ? parsed.InvokeAsync(settings).GetAwaiter().GetResult()
            : parsed.Invoke(settings);
    }

    /// <summary>Whether the line asks only for help or the version, so that the command's own flags are not checked.</summary>
    public static bool IsInformation(ParseResult parsed) => parsed.Action is HelpWithExamples or CommonFlags.PrintVersion;

    /// <summary>As <see cref="Parse(Command, IReadOnlyList{string})"/>, but a mistake has the command's own exit code.</summary>
    public static ParseResult ParseWithExitCode(Command command, string[] arguments)
    {
        try
        {
            return Parse(command, arguments);
        }
        catch (CommandException mistake) when (command is CliCommand ours)
        {
            throw new CommandException(mistake.Message, ours.UsageExitCode(arguments));
        }
    }

    private static CommandEntry? Find(IReadOnlyList<CommandEntry> commands, string name)
    {
        foreach (var command in commands)
        {
            if (command.Name == name)
                return command;
        }

        return null;
    }

    private static CliCommand WholeProgram(IReadOnlyList<CommandEntry> commands)
    {
        var root = Root([.. commands.Select(command => command.Create())]);
        root.Options.Add(new VersionOption());
        return root;
    }

    private static CliCommand Root(params Command[] commands)
    {
        var root = new CliCommand("tjobs", "AutoSys, on Temporal.", "tjobs run examples/nightly.jil", "tjobs up --detach");
        root.Options.Add(new HelpOption("--help", "-h", "-?") { Action = new HelpWithExamples() });
        foreach (var command in commands)
            root.Subcommands.Add(command);
        return root;
    }

    private static ParseResult Parse(Command root, string[] args, string name)
    {
        // No response files: "@daily" is a value.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        return !IsInformation(parsed) && UsageError(parsed) is { } usageError
            ? throw new CommandException($"{usageError.TrimEnd('.')}; see '{name} --help'")
            : parsed;
    }

    private static string? UsageError(ParseResult parsed)
    {
        if (parsed.UnmatchedTokens is [var stray, ..] && parsed.Errors.Count > 0)
            return stray.StartsWith('-') ? $"there is no option '{Hidden(stray)}'" : $"'{Hidden(stray)}' was not expected";

        // The parser would take a mistyped option for a file name.
        foreach (var token in parsed.Tokens)
        {
            if (token.Type == TokenType.DoubleDash)
                break;
            if (token.Type == TokenType.Argument && token.Value is ['-', not (>= '0' and <= '9'), ..] && IsOperand(parsed, token))
                return $"there is no option '{Hidden(token.Value)}'";
        }

        return parsed.Errors is [var error, ..] ? error.Message : null;
    }

    private static bool IsOperand(ParseResult parsed, Token token) =>
        parsed.CommandResult.Children.OfType<ArgumentResult>().Any(argument => argument.Tokens.Contains(token));
}
