using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>Measures many jobs that start at once.</summary>
internal static class Bursts
{
    private const int Jobs = 500, Boxes = 50;

    /// <summary>
    /// Time for the workflows of one minute's jobs to start. In production they start well before the jobs are due.
    /// </summary>
    private static readonly TimeSpan Lead = TimeSpan.FromSeconds(20);

    private static readonly string[] BoxNames = [.. Enumerable.Range(0, Boxes).Select(box => $"box{box}")];

    private static string SmallBoxes => string.Concat(BoxNames.Select(box => Shapes.BoxedChain(box, Jobs / Boxes)));

    public static async IAsyncEnumerable<Row> ParallelAsync(Repeats repeats)
    {
        await using var instance = await LiveBenchmarkInstance.StartAsync(Shapes.Parallel("wide", Jobs), SmallBoxes);
        await using var floor = new Floor(instance.Temporal);
        await floor.ChainsAsync(1, Shapes.WarmUp);
        Profile[] cpu = [new(instance, Jobs), new(instance, Jobs), new(instance, Jobs), new(instance, Jobs)];

        var rates = Array.ConvertAll(
            await repeats.MediansAsync(
                () => cpu[0].OfAsync(() => floor.ParallelAsync(Jobs)),
                () => cpu[1].OfAsync(() => instance.RunAsync(Jobs, "wide")),
                () => cpu[2].OfAsync(() => floor.ChainsAsync(Boxes, Jobs / Boxes)),
                () => cpu[3].OfAsync(() => instance.RunAsync(Jobs, BoxNames))),
            Rate);

        yield return Row.Compare($"{Jobs} parallel jobs in a box", rates[1], rates[0], "floor").AtLeast(0.85);
        yield return cpu[1].Against(cpu[0]);
        yield return Row.Compare($"{Boxes} boxes, each a chain of {Jobs / Boxes}", rates[3], rates[2], "floor").AtLeast(0.85);
        yield return cpu[3].Against(cpu[2]);
    }

    public static async IAsyncEnumerable<Row> SameMinuteAsync(Repeats repeats)
    {
        await using var instance = await LiveBenchmarkInstance.StartAsync(Shapes.Parallel("wide", Jobs));
        await using var floor = new Floor(instance.Temporal);
        await floor.ChainsAsync(1, Shapes.WarmUp);

        var times = Array.ConvertAll(
            await repeats.MediansAsync(
                () => LastStartAsync(instance), () => floor.ParallelAsync(Jobs), () => floor.ChainsAsync(Jobs, 1)),
            Figure.Seconds);

        yield return Row.Compare($"{Jobs} jobs due on one minute, last start", times[0], times[1], "floor").AtMost(1.3);
        yield return Row.Compare("… against a workflow for each job", times[0], times[2], "floor");
    }

    public static async IAsyncEnumerable<Row> TwoSchedulersAsync(Repeats repeats)
    {
        await using var instance = await LiveBenchmarkInstance.StartAsync(SmallBoxes);
        await instance.AddSchedulerAsync();
        var before = Events();

        var times = await repeats.MediansAsync(() => instance.RunAsync(Jobs, BoxNames));

        int[] shares = [.. Events().Zip(before, (now, then) => now - then)];
        yield return new($"{Boxes} boxes with two schedulers", $"{Rate(times[0])}");
        yield return new("… events that each committed", $"{shares[0]:N0} and {shares[1]:N0}")
        {
            Target = "both take part",
            IsMet = shares.Min() > 0,
        };

        int[] Events() => [.. instance.Schedulers.Select(scheduler => scheduler.LinesWith("EVENT:"))];
    }

    private static Figure Rate(TimeSpan time) => new(Jobs / time.TotalSeconds, "jobs/s");

    private static async Task<TimeSpan> LastStartAsync(LiveBenchmarkInstance instance)
    {
        var minute = new DateTime((DateTime.UtcNow + Lead).Ticks / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute)
            .AddMinutes(1);
        var before = instance.Successes();
        await instance.LoadAsync(Shapes.DueAt($"due{minute:HHmm}", Jobs, minute));
        await instance.IdleAsync();
        return instance.Successes() - before == Jobs
            ? instance.Read<DateTime>("select max(started_at) from job_run") - minute
            : throw new CommandException("not all the jobs that were due succeeded");
    }
}
