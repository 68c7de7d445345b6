using System.CommandLine;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>A command whose help ends with examples.</summary>
internal class CliCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples { get; } = examples;
}
