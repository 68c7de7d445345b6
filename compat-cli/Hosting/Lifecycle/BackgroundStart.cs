using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Serilog.Core;
using Serilog.Events;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

/// <summary>Runs a command again in a session of its own, and relays its output until it is ready or has failed.</summary>
internal static class BackgroundStart
{
    private const string Script = """output=$1; shift; exec "$@" </dev/null >>"$output" 2>&1""";

    public static async Task<int> StartAsync(
        InstanceHome home, IReadOnlyList<string> arguments, Func<ProcessId?, bool> isReady, CancellationToken cancel)
    {
        // A file, since a pipe would tie the instance to this process.
        var output = Path.Combine(home.LogsFolder, $"{arguments[0]}.{Environment.ProcessId}.out");
        File.WriteAllText(output, "");
        using var reader = new StreamReader(new FileStream(output, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));

        KeepDescriptorsFromChildren();
        var start = Programs.Session(Script, [output, ThisProgram.Executable, .. arguments]);
        start.WorkingDirectory = "";
        start.Environment["DOTNET_ROOT"] = ThisProgram.DotnetRoot;
        start.Environment[OpenFileLimit.Variable] = OpenFileLimit.Original?.ToString(CultureInfo.InvariantCulture);
        using var child = Process.Start(start)!;
        var id = ProcessId.Of(child.Id);
        using var forwarding = cancel.Register(() => id?.Send(Signal.Terminate));
        while (true)
        {
            var ended = child.HasExited;
            var ready = !cancel.IsCancellationRequested && isReady(id);
            await Console.Error.WriteAsync(await reader.ReadToEndAsync(CancellationToken.None));
            if (ended)
            {
                File.Delete(output);
                return child.ExitCode is > 0 and < 128
                    ? child.ExitCode
                    : throw new CommandException($"the instance was stopped while it started (exit code {child.ExitCode})");
            }

            if (ready)
            {
                // Only a crash of the runtime writes there from now on.
                File.Move(output, Path.Combine(home.LogsFolder, $"{arguments[0]}.out"), overwrite: true);
                return 0;
            }

            await Task.Delay(20, CancellationToken.None);
        }
    }

    /// <summary>
    /// The child calls this once it is ready: nobody reads its console any more, and the caller's folder may be unmounted or
    /// removed.
    /// </summary>
    public static void DetachFromTerminal(LoggingLevelSwitch console)
    {
        console.MinimumLevel = LogEventLevel.Fatal + 1;
        Directory.SetCurrentDirectory("/");
    }

    /// <summary>A caller's pipe or lock on a descriptor above 2 would stay open for as long as the instance runs.</summary>
    private static void KeepDescriptorsFromChildren()
    {
        const int SetFlags = 2, CloseOnExec = 1;
        foreach (var entry in Directory.GetFileSystemEntries("/proc/self/fd"))
        {
            if (int.Parse(Path.GetFileName(entry), CultureInfo.InvariantCulture) is > 2 and var descriptor)
                _ = Control(descriptor, SetFlags, CloseOnExec);
        }
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command, int argument);
}
