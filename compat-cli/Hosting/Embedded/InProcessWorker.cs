using Serilog;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>A scheduler or an agent inside this process. Once it has started, a failure only restarts it.</summary>
internal sealed class InProcessWorker : IAsyncDisposable
{
    private static readonly TimeSpan RestartDelay = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _stopping = new();
    private readonly Task _running;
    private volatile bool _restarts;

    public InProcessWorker(string name, Func<CancellationToken, Task> run, ILogger log) =>
        _running = Task.Run(() => RunAsync(name, run, log));

    /// <summary>Ends when the worker returns by itself, and fails when it fails to start.</summary>
    public Task Ended => _running;

    public void RestartFromNowOn() => _restarts = true;

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stopping.Dispose();
    }

    private async Task RunAsync(string name, Func<CancellationToken, Task> run, ILogger log)
    {
        while (true)
        {
            try
            {
                await run(_stopping.Token);
                return;
            }
            catch (Exception failure) when (_restarts && !_stopping.IsCancellationRequested)
            {
                log.Error("The {Worker} failed, and is started again: {Cause}", name, ErrorText.Describe(failure));
            }

            await Task.Delay(RestartDelay, _stopping.Token);
        }
    }
}
