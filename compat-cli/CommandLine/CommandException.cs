using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>Ends a command with one line on stderr.</summary>
internal sealed class CommandException(string message, int exitCode = 1) : Exception(message)
{
    public int ExitCode { get; } = exitCode;

    /// <summary>What later releases of AutoSys print for this failure.</summary>
    public NumberedMessage? Numbered { get; init; }

    /// <summary>Whether <see cref="Numbered"/> is printed. Null until the instance's release has been looked up.</summary>
    public bool? ShowsNumber { get; set; }
}
