using System.Diagnostics;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>Runs the programs in AutoSys's folder. Their input and output pass through a private folder.</summary>
internal sealed class AutoSysProcesses(BridgeOptions options, string workFolder) : IAutoSysCommands
{
    /// <summary>
    /// The script is fixed, and names and values reach it only as arguments. Input comes from a file, since a pipe that is cut by
    /// a crash would give jil half a statement. The lock is held for as long as the command runs, even if the bridge dies.
    /// </summary>
    private const string Script = """f=$1; lock=$2; shift 2; exec flock -s -o "$lock" "$@" <"$f.in" >"$f.out" 2>"$f.err" """;

    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(10);

    public static IReadOnlyList<string> Required { get; } = ["autorep", "sendevent", "jil"];

    private string LockFile => Path.Combine(workFolder, "lock");

    public void AwaitEarlierCalls(CancellationToken stop)
    {
        Directory.CreateDirectory(workFolder, InstanceHome.OwnerOnly);
        var (exitCode, output) = Programs.RunAsync("flock", "-x", "-w", $"{Timeout.TotalSeconds}", LockFile, "true")
            .WaitAsync(stop).GetAwaiter().GetResult();
        if (exitCode != 0) throw new CommandException($"a command of an earlier bridge still holds {LockFile}. {output}");
        foreach (var file in Directory.GetFiles(workFolder).Where(file => file != LockFile)) File.Delete(file);
    }

    public string NewFile() => Path.Combine(workFolder, Guid.NewGuid().ToString("N"));

    public AutoSysAnswer Run(AutoSysCall call)
    {
        var file = NewFile();
        try
        {
            File.WriteAllText($"{file}.in", call.Input);
            using var process = Process.Start(StartInfo(call, file))!;
            if (process.WaitForExit(Timeout))
                return new(process.ExitCode, File.ReadAllBytes($"{file}.out"), TextFile.Decode(File.ReadAllBytes($"{file}.err")));

            process.Kill(entireProcessTree: true);
            throw new AutoSysException($"{call.Program} gave no answer in {Timeout.TotalMinutes} minutes");
        }
        finally
        {
            foreach (var ending in (string[])["in", "out", "err"]) File.Delete($"{file}.{ending}");
        }
    }

    private ProcessStartInfo StartInfo(AutoSysCall call, string file)
    {
        var start = Programs.Session(Script, [file, LockFile, Path.Combine(options.Folder, call.Program), .. call.Arguments]);

        // AutoSys's commands have no use for this instance's credentials.
        foreach (var name in start.Environment.Keys.Where(IsOurs).ToList()) start.Environment.Remove(name);
        if (options.Instance is { } instance) start.Environment["AUTOSERV"] = instance;
        return start;

        static bool IsOurs(string name) => name is "TJOBS_DATABASE" or "TJOBS_HOME" or "TJOBS_INSTANCE_KEY" or "TEMPORAL_API_KEY"
            or "TEMPORAL_ADDRESS" or "TEMPORAL_NAMESPACE";
    }
}
