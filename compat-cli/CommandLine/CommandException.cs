namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>Ends a command with one line on stderr.</summary>
internal sealed class CommandException(string message, int exitCode = 1) : Exception(message)
{
    public int ExitCode { get; } = exitCode;
}
