using System.Diagnostics;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>Measures the largest box, agent and instance. A measurement that takes minutes is run only once.</summary>
internal static class Extremes
{
    private const int Members = 5000, WatcherBoxes = 4, WatchersPerBox = 500, Watchers = WatcherBoxes * WatchersPerBox;
    private const int IdleJobs = 100_000, StoredEvents = 1_000_000, MemoryLimit = 300, PromptSeconds = 5;

    private const string StatusOfVictim = "select status from job_state join job on id = job_id where name = 'victim'";

    private static readonly string History = $"""
        insert into event (position, at, processed_at, kind, job_id, job_name, run, try, status, passing)
        select last_position + n, now(), now(), {(int)EventKind.ChangeStatus}, j.id, j.name, 0, 1, {(int)JobStatus.Success}, false
        from instance, generate_series(1, {StoredEvents}) as n join job j on j.id = 1 + n % {IdleJobs};
        update instance set last_position = last_position + {StoredEvents};
        analyze
        """;

    public static async IAsyncEnumerable<Row> LargeBoxAsync(Repeats _)
    {
        // The first member to be defined is the first to start.
        await using var instance = await LiveBenchmarkInstance.StartAsync(
            Shapes.Box("large"), Victim("box_name: large"), Shapes.Members("large", Members));
        var run = instance.RunAsync(Members, "large");
        await LiveBenchmarkInstance.UntilAsync(
            () => run.IsCompleted || instance.Count("job_run where ended_at is not null") > Members / 10);
        var kill = await KillAsync(instance);
        var time = await run;

        var longest = await instance.Temporal.ListWorkflowsAsync($"WorkflowId = '{instance.Database.Instance}/job/large'")
            .Select(execution => execution.HistoryLength).MaxAsync();
        yield return new($"one box of {Members:N0}", $"{Figure.Seconds(time)}");
        yield return Row.Within("… longest history", new(longest, "events"), 51_200);
        yield return Row.Within("… KILLJOB in the thick of it, to TERMINATED", Figure.Seconds(kill), PromptSeconds);
        yield return Row.Within("… agent's peak memory", Figure.Mebibytes(instance.Agent.PeakBytes), MemoryLimit);
    }

    public static async IAsyncEnumerable<Row> WatchersAsync(Repeats _)
    {
        await using var instance = await LiveBenchmarkInstance.StartAsync(Victim(""));
        var folder = Directory.CreateDirectory(Path.Combine(instance.Folder, "arrivals")).FullName;
        string[] boxes = [.. Enumerable.Range(0, WatcherBoxes).Select(box => $"watch{box}")];
        await instance.LoadAsync(string.Concat(boxes.Select(box => Shapes.Watchers(box, WatchersPerBox, folder))));
        foreach (var job in boxes.Append("victim")) instance.Send(EventKind.StartJob, job);
        var running = $"job_state where status = {(int)JobStatus.Running}";
        await LiveBenchmarkInstance.UntilAsync(() => instance.Count(running) > Watchers + WatcherBoxes);

        var kill = await KillAsync(instance);
        var clock = Stopwatch.StartNew();
        foreach (var box in boxes)
        {
            for (var member = 0; member < WatchersPerBox; member++) File.WriteAllText($"{folder}/{box}_{member}", "data");
        }
        await instance.IdleAsync();

        var ended = instance.Count($"job_run where job_name like 'watch%\\_%' and status = {(int)JobStatus.Success}");
        yield return new($"{Watchers:N0} watchers on one agent, from file to end", $"{Figure.Seconds(clock.Elapsed)}")
        {
            Target = "all succeed",
            IsMet = ended == Watchers,
        };
        yield return Row.Within("… KILLJOB while they wait, to TERMINATED", Figure.Seconds(kill), PromptSeconds);
        yield return Row.Within("… agent's peak memory", Figure.Mebibytes(instance.Agent.PeakBytes), MemoryLimit);
    }

    public static async IAsyncEnumerable<Row> FullInstanceAsync(Repeats repeats)
    {
        var chain = Shapes.BoxedChain("boxed", Chains.Length);
        await using var full = await LiveBenchmarkInstance.StartAsync(chain, SampleEstate.IdleJil(IdleJobs));
        full.Database.Use(sql => new Sql(sql.Connection) { TimeoutSeconds = 600 }.Execute(History));
        await using var empty = await LiveBenchmarkInstance.StartAsync(chain);

        var times = await repeats.MediansAsync(
            () => full.RunAsync(Chains.Length, "boxed"), () => empty.RunAsync(Chains.Length, "boxed"));

        var work = $"chain in a box beside {IdleJobs:N0} jobs and {StoredEvents:N0} events";
        yield return Row.Compare(work, Chains.PerJob(times[0]), Chains.PerJob(times[1]), "empty instance").AtMost(1.1);
        yield return Row.Within("… open workflows when it is idle", new(await full.OpenWorkflowsAsync(), "workflows"), 0);
        yield return Row.Within("… scheduler's memory then", Figure.Mebibytes(full.Schedulers[0].ResidentBytes), MemoryLimit);
        yield return new("… and its peak since it started", $"{Figure.Mebibytes(full.Schedulers[0].PeakBytes)}");
    }

    private static string Victim(string attributes) => Shapes.Job("victim", attributes, "sleep 3600");

    private static async Task<TimeSpan> KillAsync(LiveBenchmarkInstance instance)
    {
        var clock = Stopwatch.StartNew();
        instance.Send(EventKind.KillJob, "victim");
        await LiveBenchmarkInstance.UntilAsync(() => instance.Read<short>(StatusOfVictim) == (short)JobStatus.Terminated);
        return clock.Elapsed;
    }
}
