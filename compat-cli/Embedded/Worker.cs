using Serilog;
using Temporal.Jobs.Cli.Shell;

namespace Temporal.Jobs.Cli.Embedded;

/// <summary>A scheduler or an agent inside this process. Once it has started, a failure only restarts it.</summary>
internal sealed class Worker : IAsyncDisposable
{
    private static readonly TimeSpan RestartDelay = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource stopping = new();
    private readonly Task running;
    private volatile bool restarts;

    public Worker(string name, Func<CancellationToken, Task> run, ILogger log) =>
        running = Task.Run(() => RunAsync(name, run, log));

    /// <summary>Ends when the worker returns by itself, and fails when it fails to start.</summary>
    public Task Ended => running;

    public void RestartFromNowOn() => restarts = true;

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    private async Task RunAsync(string name, Func<CancellationToken, Task> run, ILogger log)
    {
        while (true)
        {
            try
            {
                await run(stopping.Token);
                return;
            }
            catch (Exception failure) when (restarts && !stopping.IsCancellationRequested)
            {
                log.Error("The {Worker} failed, and is started again: {Cause}", name, Failure.Describe(failure));
            }

            await Task.Delay(RestartDelay, stopping.Token);
        }
    }
}
