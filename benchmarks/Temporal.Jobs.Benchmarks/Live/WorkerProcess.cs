using System.Diagnostics;
using System.Globalization;

namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>A <c>tjobs scheduler</c> or <c>tjobs agent</c>. It logs to a file, so that no pipe has to be drained.</summary>
internal sealed class WorkerProcess(Process process, string log) : IDisposable
{
    public TimeSpan Cpu => CpuTime.Of(process.Id);

    /// <summary>The CPU time of its child processes that have ended, including their children's.</summary>
    public TimeSpan ChildrensCpu => CpuTime.OfChildren(process.Id);

    public long ResidentBytes => Memory("VmRSS:");

    public long PeakBytes => Memory("VmHWM:");

    public static WorkerProcess Start(BenchmarkInstance instance, string database, params string[] arguments)
    {
        var log = instance.WriteFile($"{arguments[0]}-{Guid.NewGuid():N}.log", "");
        var start = instance.Command("/bin/sh", ["-c", "exec \"$@\" >\"$0\" 2>&1", log, BenchmarkInstance.Tjobs, .. arguments]);
        start.Environment["TJOBS_DATABASE"] = database;
        return new(Process.Start(start)!, log);
    }

    public int LinesWith(string text) => process.HasExited
        ? throw new InvalidOperationException($"a worker has ended: {File.ReadAllText(log)}")
        : File.ReadLines(log).Count(line => line.Contains(text, StringComparison.Ordinal));

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private long Memory(string field) => 1024 * long.Parse(
        File.ReadLines($"/proc/{process.Id}/status").First(line => line.StartsWith(field, StringComparison.Ordinal))
            [field.Length..^"kB".Length],
        CultureInfo.InvariantCulture);
}
