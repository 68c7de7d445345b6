using Temporal.Jobs.Client.Sessions;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>Runs AutoSys's commands in this process, with one user's rights. The hosting program supplies it.</summary>
internal interface ICommandRunner
{
    /// <summary>Why the console does not run this command line, or null. A mere mistake in its flags is no refusal.</summary>
    string? WhyRefused(IReadOnlyList<string> arguments);

    /// <summary>Runs a command that only reads, and returns its exit code. One that is refused fails.</summary>
    int Run(IReadOnlyList<string> arguments, Session session, TextWriter output, TextWriter errors);

    /// <summary>Does what <c>jil</c> does with this input, and returns its exit code.</summary>
    int LoadJil(byte[] jil, Session session, TextWriter output, TextWriter errors);
}
