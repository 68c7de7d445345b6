using System.Diagnostics;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>Finds and runs the machine's programs.</summary>
internal static class Programs
{
    public static IEnumerable<string> PathFolders =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Where(Path.IsPathRooted);

    public static string? OnPath(string name) =>
        PathFolders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    /// <summary>Runs a command to its end. The output holds both streams.</summary>
    public static async Task<(int ExitCode, string Output)> RunAsync(params string[] command)
    {
        var start = Shell("""exec "$@" </dev/null 2>&1""", command);
        start.RedirectStandardOutput = true;
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, output);
    }

    /// <summary>
    /// A script in a session of its own, so that the terminal's Ctrl+C cannot stop it before an orderly shutdown does.
    /// </summary>
    public static ProcessStartInfo Session(string script, IEnumerable<string> arguments) =>
        new("setsid", ["/bin/sh", "-c", script, "tjobs", .. arguments]) { WorkingDirectory = "/" };

    /// <summary>The end of a program's output, which is where it says why it failed.</summary>
    public static string LastOutput(string output) =>
        string.Join(" / ", output.Split('\n', StringSplitOptions.TrimEntries).Where(line => line.Length > 0).TakeLast(3));

    private static ProcessStartInfo Shell(string script, IEnumerable<string> arguments) =>
        new("/bin/sh", ["-c", script, "tjobs", .. arguments]) { WorkingDirectory = "/" };
}
