using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Benchmarks.Commands;

/// <summary>The commands that handle a whole estate, on 100,000 jobs against 10,000.</summary>
internal static class LargeEstate
{
    private const int Small = 10_000, Large = 100_000;

    public static async IAsyncEnumerable<Row> CheckAsync(Repeats repeats)
    {
        await using var instance = new BenchmarkInstance();
        var runs = await repeats.AlternateAsync(() => CheckAsync(instance, Large), () => CheckAsync(instance, Small));
        foreach (var row in Rows("`check`", runs[0], runs[1], aimSeconds: 10)) yield return row;
    }

    public static async IAsyncEnumerable<Row> LoadAndReportAsync(Repeats repeats)
    {
        var runs = await repeats.AlternateAsync(() => LoadAndReportAsync(Large), () => LoadAndReportAsync(Small));
        var loads = Rows("`jil`", [.. runs[0].Select(run => run.Load)], runs[1].Select(run => run.Load), aimSeconds: 30);
        var reports = Rows(
            "`autorep -J ALL`", [.. runs[0].Select(run => run.Report)], runs[1].Select(run => run.Report), aimSeconds: 5);
        foreach (var row in loads.Concat(reports)) yield return row;
    }

    private static async Task<Measurement> CheckAsync(BenchmarkInstance instance, int jobs)
    {
        var check = await instance.RunAsync("check", instance.WriteFile("estate.jil", SampleEstate.Jil(jobs)));
        return check.Output.Contains($"{jobs} jobs, 0 errors", StringComparison.Ordinal)
            ? check
            : throw new CommandException($"check did not count {jobs} jobs");
    }

    /// <summary>Each load is into a new instance, with its scheduler running.</summary>
    private static async Task<(Measurement Load, Measurement Report)> LoadAndReportAsync(int jobs)
    {
        await using var instance = new BenchmarkInstance();
        await instance.UpAsync();
        var load = await instance.RunAsync("jil", instance.WriteFile("estate.jil", SampleEstate.IdleJil(jobs)));
        var report = await instance.RunAsync("autorep", "-J", "ALL");
        return report.Output.AsSpan().Count(" IN ") == jobs
            ? (load, report)
            : throw new CommandException($"autorep did not list {jobs} inactive jobs");
    }

    private static Row[] Rows(string command, List<Measurement> large, IEnumerable<Measurement> small, int aimSeconds)
    {
        var (work, time) = ($"{command}, {Large:N0} jobs", Figure.Seconds(Repeats.Median(large).Wall));
        return
        [
            Row.Compare(work, time, Figure.Seconds(Repeats.Median(small).Wall), $"{Small:N0} jobs").AtMost(12),
            Row.Within($"{work}: time", time, aimSeconds),
            Row.Within($"{work}: peak memory", Figure.Mebibytes(large.Max(run => run.PeakBytes)), 1024),
        ];
    }
}
