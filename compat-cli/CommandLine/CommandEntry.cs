using System.CommandLine;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>A line of the command table. An AutoSys command also gets a link of its own name.</summary>
internal sealed record CommandEntry(string Name, Func<Command> Create, bool AutoSys = false);
