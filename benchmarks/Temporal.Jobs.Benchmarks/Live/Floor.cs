using System.Diagnostics;
using Temporalio.Activities;
using Temporalio.Client;
using Temporalio.Worker;

namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>Hosts <see cref="FloorWorkflow"/> and its activity, on two task queues and with the SDK's defaults.</summary>
internal sealed class Floor : IAsyncDisposable
{
    private readonly string _queue = $"floor-{Guid.NewGuid():N}";
    private readonly CancellationTokenSource _stop = new();
    private readonly ITemporalClient _client;
    private readonly Task _serving;

    public Floor(ITemporalClient client)
    {
        _client = client;
        _serving = Task.WhenAll(
            ServeAsync(new TemporalWorkerOptions(_queue).AddWorkflow<FloorWorkflow>()),
            ServeAsync(new TemporalWorkerOptions(AgentQueue(_queue)).AddActivity(RunJobAsync)));
    }

    public static string AgentQueue(string queue) => $"{queue}-agent";

    [Activity]
    public static async Task RunJobAsync()
    {
        using var process = Process.Start("/bin/sh", ["-c", Shapes.Command]);
        await process.WaitForExitAsync();
    }

    public Task<TimeSpan> ChainsAsync(int chains, int length) => TimeAsync(chains, length, inParallel: false);

    public Task<TimeSpan> ParallelAsync(int jobs) => TimeAsync(1, jobs, inParallel: true);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task ServeAsync(TemporalWorkerOptions options)
    {
        using var worker = new TemporalWorker(_client, options);
        await worker.ExecuteAsync(_stop.Token);
    }

    private async Task<TimeSpan> TimeAsync(int workflows, int jobs, bool inParallel)
    {
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, workflows).Select(_ => _client.ExecuteWorkflowAsync(
            (FloorWorkflow floor) => floor.RunAsync(jobs, inParallel), new($"{_queue}/{Guid.NewGuid():N}", _queue))));
        return clock.Elapsed;
    }
}
