using System.Collections.Concurrent;
using Temporal.Jobs.Client;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

/// <summary>Two applications that send events through failing links, and repeat each with its id until it is accepted.</summary>
internal sealed class Traffic(Cluster cluster, MixedEstate estate, JobsClient jobs, TemporalClient temporal)
{
    /// <summary>These come quickly, so that a short run too has every job at work.</summary>
    private const int FirstEvents = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200), LongPause = TimeSpan.FromSeconds(2);

    private readonly ConcurrentQueue<string> _accepted = [];
    private readonly List<(RawSignal Signal, int NamespacesLost)> _signals = [];

    /// <summary>The ids, in the order of their acceptance.</summary>
    public IReadOnlyList<string> Accepted => [.. _accepted];

    public Task RunAsync(int seed, Task until) => Task.WhenAll(
        KeepSendingAsync(Evidence.ClientPrefix, new(seed + 1), SendAsync, until),
        KeepSendingAsync("signal-", new(seed + 2), SignalFirstAsync, until));

    /// <summary>Temporal keeps a signal until a step takes it, so those of a lost namespace must be sent again.</summary>
    public async Task RepeatSignalsOfLostNamespacesAsync()
    {
        foreach (var (signal, _) in _signals.Where(sent => sent.NamespacesLost < cluster.NamespacesLost))
            await PersistAsync(() => SignalAsync(signal));
    }

    private static async Task PersistAsync(Func<Task> send)
    {
        while (true)
        {
            try
            {
                await send();
                return;
            }
            catch (Exception error) when (error is JobsException { IsTransient: true } or RpcException)
            {
                await Task.Delay(Pause);
            }
        }
    }

    private async Task KeepSendingAsync(string prefix, Random random, Func<string, bool, string, Task> send, Task until)
    {
        for (var number = 0; !until.IsCompleted; number++)
        {
            var (id, isKill) = ($"{prefix}{number}", random.Next(10) == 0);
            var job = isKill ? MixedEstate.Doomed : MixedEstate.Startable[random.Next(MixedEstate.Startable.Count)];
            for (var copies = random.Next(5) == 0 ? 2 : 1; copies > 0; copies--) await PersistAsync(() => send(id, isKill, job));
            _accepted.Enqueue(id);
            if (random.Next(10) == 0) estate.DeliverWatchedFile();
            await Task.Delay(number < FirstEvents ? Pause : LongPause);
        }
    }

    private Task SendAsync(string id, bool isKill, string job) =>
        jobs.SendAsync(new(isKill ? EventType.KillJob : EventType.StartJob, job) { Key = id });

    private Task SignalFirstAsync(string id, bool isKill, string job)
    {
        var signal = new RawSignal(id, isKill ? "KILLJOB" : "STARTJOB", job);
        _signals.Add((signal, cluster.NamespacesLost));
        return SignalAsync(signal);
    }

    private Task<WorkflowHandle> SignalAsync(RawSignal signal) => temporal.StartWorkflowAsync(
        "Job",
        [],
        new($"{cluster.Name}/job/{signal.Job}", $"tjobs-{cluster.Name}")
        {
            StartSignal = "sendevent",
            StartSignalArgs = [signal],
            Rpc = new() { Timeout = TimeSpan.FromSeconds(10) },
        });

    private sealed record RawSignal(string Id, string Event, string Job);
}
