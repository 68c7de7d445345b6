using System.CommandLine;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>A command whose help ends with examples.</summary>
internal class CliCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples { get; } = examples;

    /// <summary>The exit code for a command line that cannot be read.</summary>
    public virtual int UsageExitCode(IReadOnlyList<string> arguments) => 1;

    /// <summary>Rewrites the spellings that AutoSys allows and the parser does not.</summary>
    public virtual IEnumerable<string> Normalize(IReadOnlyList<string> arguments) => arguments;

    /// <summary>Throws a <see cref="CommandException"/> for flags that are wrong on any instance. It reads nothing.</summary>
    public virtual void Check(ParseResult parsed)
    {
    }
}
