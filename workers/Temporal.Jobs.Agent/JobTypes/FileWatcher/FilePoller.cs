using System.Collections.Concurrent;
using System.Diagnostics;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>
/// Paces the polls of all of an agent's watchers. They poll, because the kernel reports no change that another machine makes
/// on a network file system, and has too few notification handles for thousands of watchers.
/// </summary>
internal sealed class FilePoller
{
    private const int RestPerPoll = 20;
    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan MaxInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan PerWatcher = TimeSpan.FromMilliseconds(0.5);

    private readonly ConcurrentDictionary<string, SemaphoreSlim> _trees = new(StringComparer.Ordinal);
    private int _resting;

    /// <summary>
    /// Each directory tree is polled by one watcher at a time, so a mount that hangs holds one thread and not one per watcher.
    /// </summary>
    public async Task<(IReadOnlyDictionary<string, FileFacts> Files, TimeSpan Cost)> PollAsync(
        string path, Func<IReadOnlyDictionary<string, FileFacts>> poll, CancellationToken cancel)
    {
        var tree = _trees.GetOrAdd(string.Join('/', path.Split('/').SkipLast(1).Take(3)), _ => new(1));
        await tree.WaitAsync(cancel);
        return await Task.Run(
            () =>
            {
                try
                {
                    var began = Stopwatch.GetTimestamp();
                    return (poll(), Stopwatch.GetElapsedTime(began));
                }
                finally
                {
                    tree.Release();
                }
            },
            CancellationToken.None).WaitAsync(cancel);
    }

    /// <summary>Longer with many watchers, and after a slow poll, so that watching takes little of the machine.</summary>
    public async Task WaitAsync(TimeSpan lastCost, CancellationToken cancel)
    {
        var wanted = Math.Max((PerWatcher * Interlocked.Increment(ref _resting)).Ticks, lastCost.Ticks * RestPerPoll);
        try
        {
            await Task.Delay(TimeSpan.FromTicks(Math.Clamp(wanted, MinInterval.Ticks, MaxInterval.Ticks)), cancel);
        }
        finally
        {
            Interlocked.Decrement(ref _resting);
        }
    }
}
