using System.CommandLine;

namespace Temporal.Jobs.Cli.CommandLine;

internal static class Formats
{
    /// <summary>Adds a <c>--format</c> with choices of its own. The first is the default.</summary>
    public static Option<string> Format(this Command command, params string[] choices) => command.With(
        new Option<string>("--format") { Description = "The form of the output.", DefaultValueFactory = _ => choices[0] }
            .AcceptOnlyFromAmong(choices));
}
