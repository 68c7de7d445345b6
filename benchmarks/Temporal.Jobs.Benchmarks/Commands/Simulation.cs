using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Benchmarks.Commands;

/// <summary>Compares the simulation of 30 days of daily jobs with that of 3 days.</summary>
internal static class Simulation
{
    private const int Jobs = 10_000;

    public static async IAsyncEnumerable<Row> RunAsync(Repeats repeats)
    {
        await using var instance = new BenchmarkInstance();
        var file = instance.WriteFile("estate.jil", SampleEstate.Jil(Jobs));
        var times = await repeats.MediansAsync(() => SimulateAsync(instance, file, 30), () => SimulateAsync(instance, file, 3));
        var (work, month) = ($"`simulate`, 30 days of {Jobs:N0} daily jobs", Figure.Seconds(times[0]));
        yield return Row.Compare(work, month, Figure.Seconds(times[1]), "3 days").AtMost(10);
        yield return Row.Within($"{work}: time", month, 10);
    }

    private static async Task<TimeSpan> SimulateAsync(BenchmarkInstance instance, string file, int days)
    {
        var run = await instance.RunAsync(
            "simulate", file, "--from", "2026-03-01 00:00", "--to", $"2026-03-{days:00} 23:59", "--timezone", "UTC");
        return run.Output.Contains($"\n{Jobs * days} starts, 0 failed", StringComparison.Ordinal)
            ? run.Wall
            : throw new CommandException($"simulate did not count {Jobs * days} starts");
    }
}
