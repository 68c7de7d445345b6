using System.Runtime.InteropServices;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>How this program was started, and how to start it again.</summary>
internal static class ThisProgram
{
    public static string Executable => Path.Combine(AppContext.BaseDirectory, "tjobs");

    /// <summary>The checkout's launcher script, if that started this process.</summary>
    public static string? Launcher => Environment.GetEnvironmentVariable("TJOBS_LAUNCHER") is { Length: > 0 } path ? path : null;

    /// <summary>
    /// The DOTNET_ROOT with which <see cref="Executable"/> finds its runtime from a clean environment. Null if it has its own.
    /// </summary>
    public static string? DotnetRoot =>
        RuntimeEnvironment.GetRuntimeDirectory() is var runtime && runtime != AppContext.BaseDirectory
            ? Path.GetFullPath("../../..", runtime)
            : null;

    /// <summary>The name of the link that was called, which .NET's own argument list has lost.</summary>
    public static string InvokedAs() => Path.GetFileName(File.ReadAllText("/proc/self/cmdline").Split('\0')[0]);
}
