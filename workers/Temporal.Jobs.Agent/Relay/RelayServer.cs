using System.Net.Sockets;
using System.Text.Json;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Relay;

/// <summary>Takes commands from the processes of running tries, and passes them on in their owner's name.</summary>
internal sealed class RelayServer(AgentOptions options, SchedulerCommandClient scheduler, Serilog.ILogger log)
{
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly ClaimStore _store = new(options.Folder);

    public async Task RunAsync(CancellationToken stop)
    {
        var name = RelayProtocol.NameFor(options.Folder);
        for (var warned = false; ; warned = true)
        {
            try
            {
                using var listener = RelayProtocol.NewSocket();
                listener.Bind(RelayProtocol.Address(name));
                listener.Listen();
                while (true)
                    _ = ServeAsync(await listener.AcceptAsync(stop), stop);
            }
            catch (SocketException error)
            {
                // Another agent on the same claim store answers the jobs for as long as it runs.
                if (!warned)
                    log.Warning("Cannot take commands from jobs at @{Socket} for now: {Cause}", name, error.Message);
            }

            await Task.Delay(Pause, stop);
        }
    }

    /// <summary>A process that has started a session of its own still counts, for as long as it descends from the job.</summary>
    private static bool BelongsTo(JobProcess job, int pid)
    {
        for (; pid > 1; pid = ProcessStatus.Of(pid)?.Parent ?? 0)
        {
            if (Libc.getsid(pid) == job.Pid)
                return true;
        }

        return false;
    }

    /// <summary>A caller sends nothing after its call, so anything more means that it has gone.</summary>
    private static async Task CancelWhenGoneAsync(Stream stream, CancellationTokenSource waiting)
    {
        await ((Task)stream.ReadAsync(new byte[1], waiting.Token).AsTask())
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await waiting.CancelAsync();
    }

    private async Task ServeAsync(Socket socket, CancellationToken stop)
    {
        await Task.Yield();
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var watch = Task.CompletedTask;
        try
        {
            waiting.CancelAfter(CallTimeout);
            var call = await RelayProtocol.ReadAsync<CommandCall>(stream, RelayProtocol.MaxCallLength, waiting.Token);
            waiting.CancelAfter(Timeout.InfiniteTimeSpan);
            var peer = RelayProtocol.PeerOf(socket);
            watch = CancelWhenGoneAsync(stream, waiting);
            await RelayProtocol.WriteAsync(stream, await ReplyAsync(call, peer, waiting.Token), waiting.Token);
        }
        catch (Exception error)
            when (error is OperationCanceledException or SocketException or JsonException || Files.IsFailure(error))
        {
            // A caller that is still there calls again, with the same key.
            log.Debug("A job's command was broken off: {Cause}", error.Message);
        }
        finally
        {
            await waiting.CancelAsync();
            await watch;
        }
    }

    private async Task<CommandReply> ReplyAsync(CommandCall call, (int Pid, uint User) peer, CancellationToken cancel)
    {
        if (_store.Find(call.TryId)?.Read() is not { Outcome: null, Owner: { } owner, Process: { IsRunning: true } job }
            || owner.User != peer.User || !BelongsTo(job, peer.Pid))
        {
            return CommandReply.Refusal(
                call.Arguments, "the agent passes on commands only for a running job, from its owner's processes");
        }

        if (call.Instance?.Equals(options.Instance, StringComparison.OrdinalIgnoreCase) == false)
            return CommandReply.Refusal(call.Arguments, $"only the instance {options.Instance} can be reached from here");
        return await scheduler.RunAsync(
            new($"{call.TryId}/{call.Key:N}", $"{owner.Name}@{Environment.MachineName}", call.Arguments)
            {
                TryId = call.TryId,
                IsTerminal = call.IsTerminal,
            },
            cancel);
    }
}
