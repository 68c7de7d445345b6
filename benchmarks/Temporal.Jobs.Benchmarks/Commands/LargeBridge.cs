using System.Diagnostics;
using Temporal.Jobs.Benchmarks.Live;

namespace Temporal.Jobs.Benchmarks.Commands;

/// <summary>Measures what a bridge asks of an instance that plays AutoSys with 20,000 idle jobs. It is measured once.</summary>
internal static class LargeBridge
{
    private const int Jobs = 20_000, Minutes = 2;

    public static async IAsyncEnumerable<Row> RunAsync(Repeats _)
    {
        await using BenchmarkInstance autoSys = new(), here = new();
        await autoSys.UpAsync("--no-agent", "--release", "12");
        await here.UpAsync("--no-agent", "--release", "12");
        await autoSys.PipeAsync(SampleEstate.IdleJil(Jobs), "jil", "-q");
        var calls = here.WriteFile("calls", "");
        foreach (var name in (string[])["autorep", "sendevent", "jil", "autocal_asc"])
        {
            var script = autoSys.WriteFile(name, $"""
                #!/bin/sh
                echo {name} >>'{calls}'
                export AUTOSERV={autoSys.Home.Name} TJOBS_DATABASE='{autoSys.Running.Database}' TJOBS_HOME='{autoSys.Home.Folder}'
                exec '{BenchmarkInstance.Tjobs}' {name} "$@"
                """);
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        var watch = Stopwatch.StartNew();
        using var bridge = WorkerProcess.Start(here, here.Running.Database, "bridge", "--autosys", autoSys.Home.Folder);
        await LiveBenchmarkInstance.UntilAsync(() => bridge.LinesWith("is ready") > 0);
        var work = $"bridge, {Jobs:N0} jobs";
        yield return new($"{work}: the first copy", $"{Figure.Seconds(watch.Elapsed)}");

        var (before, cpu) = (File.ReadLines(calls).Count(), bridge.Cpu);
        await Task.Delay(TimeSpan.FromMinutes(Minutes));
        yield return new($"{work}: calls a minute", $"{(File.ReadLines(calls).Count() - before) / (double)Minutes:0.#}");
        yield return new($"{work}: its CPU time a minute", $"{Figure.Seconds((bridge.Cpu - cpu) / Minutes)}");
        yield return new($"{work}: its peak memory", $"{Figure.Mebibytes(bridge.PeakBytes)}");
    }
}
