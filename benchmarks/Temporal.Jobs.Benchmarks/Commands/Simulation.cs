using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Benchmarks.Commands;

/// <summary>A month of daily jobs against a tenth of it.</summary>
internal static class Simulation
{
    private const int Jobs = 10_000;

    public static async IAsyncEnumerable<Row> RunAsync(Repeats repeats)
    {
        await using var site = new BenchmarkInstance();
        var file = site.WriteFile("estate.jil", SampleEstate.Jil(Jobs));
        var times = await repeats.MediansAsync(() => SimulateAsync(site, file, 30), () => SimulateAsync(site, file, 3));
        var (work, month) = ($"`simulate`, 30 days of {Jobs:N0} daily jobs", Figure.Seconds(times[0]));
        yield return Row.Compare(work, month, Figure.Seconds(times[1]), "3 days").AtMost(10);
        yield return Row.Within($"{work}: time", month, 10);
    }

    private static async Task<TimeSpan> SimulateAsync(BenchmarkInstance site, string file, int days)
    {
        var run = await site.RunAsync(
            "simulate", file, "--from", "2026-03-01 00:00", "--to", $"2026-03-{days:00} 23:59", "--timezone", "UTC");
        return run.Output.Contains($"\n{Jobs * days} starts, 0 failed", StringComparison.Ordinal)
            ? run.Wall
            : throw new CommandException($"simulate did not count {Jobs * days} starts");
    }
}
