namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>A scheduler or agent in the test's process.</summary>
internal sealed class RunningWorker
{
    private readonly Func<Task> _cancel;

    public RunningWorker(Func<CancellationToken, Task> run)
    {
        var stop = new CancellationTokenSource();
        _cancel = stop.CancelAsync;
        Finished = Task.Run(() => run(stop.Token));
    }

    public Task Finished { get; }

    public async Task StopAsync()
    {
        await _cancel();
        await Finished;
    }
}
