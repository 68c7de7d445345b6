using System.CommandLine;
using Temporal.Jobs.Benchmarks.Commands;
using Temporal.Jobs.Benchmarks.Live;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Benchmarks;

internal static class Program
{
    private static readonly (string Name, Func<Repeats, IAsyncEnumerable<Row>> Run)[] Benchmarks =
    [
        ("chain", Chains.RunAsync),
        ("parallel", Bursts.ParallelAsync),
        ("minute", Bursts.SameMinuteAsync),
        ("schedulers", Bursts.TwoSchedulersAsync),
        ("full", Extremes.FullInstanceAsync),
        ("box", Extremes.LargeBoxAsync),
        ("watchers", Extremes.WatchersAsync),
        ("check", LargeEstate.CheckAsync),
        ("jil", LargeEstate.LoadAndReportAsync),
        ("console", LargeConsole.RunAsync),
        ("bridge", LargeBridge.RunAsync),
        ("start-up", StartUp.RunAsync),
        ("simulate", Simulation.RunAsync),
    ];

    private static Task<int> Main(string[] args)
    {
        var names = new Argument<string[]>("NAME") { Description = "The benchmarks to run; all by default." };
        names.AcceptOnlyFromAmong([.. Benchmarks.Select(benchmark => benchmark.Name)]);
        var command = new RootCommand("Measure tjobs against its targets. Exits 0 even if one is missed.") { names };
        var repeats = command.Number("--repeats", "N", "Each figure is the median of this many runs; 3 by default.", least: 1);
        command.SetAction((parsed, _) => RunAsync(parsed.GetValue(names) ?? [], new(parsed.GetValue(repeats) ?? 3)));
        return command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = null });
    }

    private static async Task<int> RunAsync(string[] names, Repeats repeats)
    {
        Console.WriteLine($"{Hardware.Describe()}; medians of {repeats.Count}; load average {Hardware.Load()} at the start.\n");
        Console.WriteLine(Row.Heading);
        foreach (var (name, run) in Benchmarks.Where(benchmark => names.Length == 0 || names.Contains(benchmark.Name)))
        {
            try
            {
                await foreach (var row in run(repeats)) Console.WriteLine(row);
            }
            catch (Exception failure)
            {
                return ErrorText.Report($"benchmark {name}", failure);
            }
        }

        Console.WriteLine($"\nLoad average {Hardware.Load()} at the end.");
        return 0;
    }
}
