using System.CommandLine;
using System.CommandLine.Invocation;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>The flags that all of AutoSys's commands take: <c>-x</c>, and the login flags, which have no effect here.</summary>
internal static class CommonFlags
{
    public static string Version => $"Temporal.Jobs {Release.Current.Version}";

    /// <summary>Adds <c>-x</c>, unless the command has its own.</summary>
    public static void AddTo(Command command)
    {
        if (command.FindFlag("-x") is null) command.Switch("-x", "Show the version.").Action = new PrintVersion();
    }

    /// <summary>Drops the login flags before anything reads the line, so that no error or relay repeats a password.</summary>
    public static List<string> WithoutLogin(Command command, IReadOnlyList<string> arguments)
    {
        var kept = new List<string>(arguments.Count);
        for (var at = 0; at < arguments.Count; at++)
        {
            var word = arguments[at];
            var flag = word.Split('=', ':')[0];
            if (IsLogin(flag))
            {
                if (flag == word && ++at == arguments.Count) throw new CommandException($"{flag} needs a value");
                continue;
            }

            if (word.StartsWith("-pw", StringComparison.Ordinal) && command.FindFlag("-p") is not Option<string>)
                throw new CommandException("-pw and -pwx take the password as the next word");

            kept.Add(word);

            // A value may look like anything, but a login flag stays one where the flag before it has lost its value.
            if (command.FindFlag(word) is { Arity.MinimumNumberOfValues: > 0 } && at + 1 < arguments.Count
                && !IsLogin(arguments[at + 1]))
                kept.Add(arguments[++at]);
        }

        return kept;
    }

    private static bool IsLogin(string flag) => flag is "-usr" or "-pw" or "-pwx" or "-saml";

    internal sealed class PrintVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(Version);
            return 0;
        }
    }
}
