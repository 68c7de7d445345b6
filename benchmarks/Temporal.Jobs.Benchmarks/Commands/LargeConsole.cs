using System.Diagnostics;
using System.Net.Http.Json;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Benchmarks.Commands;

/// <summary>Measures the requests of the console's pages on an instance with 100,000 jobs.</summary>
internal static class LargeConsole
{
    private const int Jobs = 100_000;

    /// <summary>A request is short, so its time is noisy and it is repeated often.</summary>
    private const int RunsPerRepeat = 3;

    private static readonly (string Work, string Path)[] Questions =
    [
        ("whether anything has changed", "instance"),
        ("the top of the tree", "jobs?top=true"),
        ("the last page of all jobs", $"jobs?offset={Jobs - 100}"),
        ("a box's members", $"jobs?box={SampleEstate.Box(2000)}&order=defined"),
        ("jobs by name", "jobs?name=777_step"),
        ("jobs by status", "jobs?status=FAILURE"),
        ("jobs by machine", "jobs?machine=host077"),
        ("jobs by application", "jobs?application=app01234"),
        ("a box's graph", $"jobs/{SampleEstate.Box(2000)}/graph"),
        ("why a job waits", "jobs/app02000_send/why"),
    ];

    public static async IAsyncEnumerable<Row> RunAsync(Repeats repeats)
    {
        await using var instance = new BenchmarkInstance();
        await instance.UpAsync("--no-agent");
        await instance.PipeAsync(SampleEstate.IdleJil(Jobs), "jil", "-q");
        using var http = new HttpClient { BaseAddress = new($"{ConsoleRecord.Read(instance.Home)!.Url}api/v1/") };
        http.DefaultRequestHeaders.Authorization =
            new("Bearer", (await instance.RunAsync("console", "token", "add", "benchmark")).Output.Trim());

        foreach (var (work, path) in Questions) yield return await TimeAsync(work, () => http.GetAsync(path));
        var edit = new { jil = "update_job: app02000_step09\nn_retrys: 1" };
        yield return await TimeAsync("checking an edit", () => http.PostAsJsonAsync("jil/check", edit));

        async Task<Row> TimeAsync(string work, Func<Task<HttpResponseMessage>> send)
        {
            var times = await new Repeats(repeats.Count * RunsPerRepeat).MediansAsync(async () =>
            {
                var watch = Stopwatch.StartNew();
                using var answer = (await send()).EnsureSuccessStatusCode();
                return watch.Elapsed;
            });
            return new($"console, {Jobs:N0} jobs: {work}", $"{Figure.Milliseconds(times[0])}");
        }
    }
}
