using System.Runtime.InteropServices;

namespace Temporal.Jobs.Cli.Shell;

/// <summary>How this program was started, and how to start it again.</summary>
internal static class ThisProgram
{
    public static string Executable => Path.Combine(AppContext.BaseDirectory, "tjobs");

    /// <summary>The checkout's launcher, if that started us.</summary>
    public static string? Launcher => Environment.GetEnvironmentVariable("TJOBS_LAUNCHER") is { Length: > 0 } path ? path : null;

    /// <summary>The DOTNET_ROOT with which <see cref="Executable"/> finds its runtime from a clean environment.</summary>
    public static string DotnetRoot => Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());

    /// <summary>The name of the link that was called, which .NET's own argument list has lost.</summary>
    public static string InvokedAs() => Path.GetFileName(File.ReadAllText("/proc/self/cmdline").Split('\0')[0]);
}
