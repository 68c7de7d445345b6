namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>The time from one job's start to the next one's.</summary>
internal static class Chains
{
    public const int Length = 100;

    public static async IAsyncEnumerable<Row> RunAsync(Repeats repeats)
    {
        await using var instance = await LiveBenchmarkInstance.StartAsync(
            Shapes.BoxedChain("boxed", Length), Shapes.StandAloneChain("alone", Length));
        await using var floor = new Floor(instance.Temporal);
        await floor.ChainsAsync(1, Shapes.WarmUp);
        Profile[] cpu = [new(instance, Length), new(instance, Length), new(instance, Length)];

        var times = Array.ConvertAll(
            await repeats.MediansAsync(
                () => cpu[0].OfAsync(() => floor.ChainsAsync(1, Length)),
                () => cpu[1].OfAsync(() => instance.RunAsync(Length, "boxed")),
                () => cpu[2].OfAsync(() => instance.RunAsync(Length, "alone")),
                () => HangfirePeer.ChainAsync(instance.DatabaseUrl, Length)),
            PerJob);

        yield return Row.Compare($"chain of {Length} in a box, per job", times[1], times[0], "floor").AtMost(1.15);
        yield return Row.Compare("… against the peer", times[1], times[3], "Hangfire").AtMost(0.7);
        yield return cpu[1].Against(cpu[0]);
        yield return Row.Compare($"chain of {Length} stand-alone jobs, per job", times[2], times[0], "floor").AtMost(2);
        yield return cpu[2].Against(cpu[0]);
    }

    public static Figure PerJob(TimeSpan time) => Figure.Milliseconds(time / Length);
}
