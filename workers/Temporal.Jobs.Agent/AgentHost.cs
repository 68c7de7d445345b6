using Temporal.Jobs.Agent.Answers;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Relay;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporalio.Client;
using Temporalio.Worker;

namespace Temporal.Jobs.Agent;

/// <summary>Runs an agent's Temporal workers, its socket for jobs' commands, and the pruning of its claims.</summary>
internal static class AgentHost
{
    /// <summary>A waiting try costs no thread, so there is no reason to let slots run out and hold up a kill.</summary>
    private const int Slots = 1_000_000;

    private static readonly TimeSpan PrunePeriod = TimeSpan.FromHours(1);
    private static readonly TimeSpan KillTimeout = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Serves until <paramref name="stop"/>, then returns and leaves the jobs running. Throws an <see cref="IOException"/> or
    /// <see cref="UnauthorizedAccessException"/> at once if it can't set up the claim store.
    /// </summary>
    public static async Task RunAsync(ITemporalClient client, AgentOptions options, Serilog.ILogger log, CancellationToken stop)
    {
        var store = new ClaimStore(options.Folder);
        log.Information("Agent for {Machines}, with claim store {Store}", options.Machines, store.ReadId());
        if (options.OpenFiles is { } limit) log.Information("Its jobs may open {Limit} files", limit);
        await using var agent = new JobAgent(options, log);
        var scheduler = new SchedulerCommandClient(client, options.Instance, store);
        var (activities, queries) = (new AgentActivities(agent, options), new AgentQueryActivities(options, scheduler));
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var queues = options.Machines.SelectMany(machine => new (string Name, int Polls)[]
        {
            (Names.MachineQueue(options.Instance, machine), 5), (Names.UrgentQueue(options.Instance, machine), 2),
        }).Distinct();
        Task[] parts =
        [
            new RelayServer(options, scheduler, log).RunAsync(ending.Token),
            .. queues.Select(queue => ServeAsync(client, queue, activities, queries, ending.Token)),
            Task.Run(() => PruneAsync(store, options.KeepClaims, log, ending.Token), ending.Token),
        ];

        // One worker's failure stops the rest.
        await Task.WhenAny(parts);
        await ending.CancelAsync();
        try
        {
            await Task.WhenAll(parts);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            log.Information("Agent stopped");
        }
    }

    /// <summary>
    /// Ends every command, and whatever finished ones left running in their groups. A watcher has no process to leave behind,
    /// so it stays for the next agent.
    /// </summary>
    public static Task KillAllAsync(string folder) => Task.WhenAll(new ClaimStore(folder).All().Select(async claim =>
    {
        if (claim.Read().Header is { IsWatcher: true }) return;
        var wasRunning = claim.Read().Process is { GroupIsRunning: true };
        await new SignalSender(claim, KillTimeout).KillAsync([SignalSender.SigKill], CancellationToken.None);
        if (claim.Read().Process is { GroupIsRunning: true } process)
        {
            process.SignalGroup(SignalSender.SigKill);
            await Polling.UntilAsync(() => !process.GroupIsRunning, KillTimeout, CancellationToken.None);
        }

        // The log writers are outside the job's group, and create files until they have copied its last output. The caller may
        // be about to delete the folder.
        if (wasRunning)
            await Polling.UntilAsync(() => !claim.LogPipes.Writers.IsHeld, KillTimeout, CancellationToken.None);
    }));

    /// <summary>The jobs whose commands run now, with or without an agent. A watcher has no process, and is not listed.</summary>
    public static IReadOnlyList<string> RunningJobs(string folder) =>
    [
        .. new ClaimStore(folder).All()
            .Select(claim => claim.Read() is { Outcome: null, Header.IsWatcher: false } state
                && (claim.Lifeline.IsHeld || OutcomeResolver.StillRuns(state)) ? state.Header.Job : null)
            .OfType<string>().Distinct().Order(StringComparer.Ordinal),
    ];

    private static async Task ServeAsync(
        ITemporalClient client, (string Name, int Polls) queue, AgentActivities activities, AgentQueryActivities queries,
        CancellationToken stop)
    {
        var options = new TemporalWorkerOptions(queue.Name)
        {
            Identity = Release.Current.Identity(),
            MaxConcurrentActivities = Slots,
            MaxConcurrentActivityTaskPolls = queue.Polls,

            // The activities pace their own heartbeats; the SDK would hold them back to four fifths of the timeout.
            MaxHeartbeatThrottleInterval = TimeSpan.FromMilliseconds(100),
        };
        using var worker = new TemporalWorker(client, options.AddAllActivities(activities).AddAllActivities(queries));
        await worker.ExecuteAsync(stop);
    }

    private static async Task PruneAsync(ClaimStore store, TimeSpan keep, Serilog.ILogger log, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                store.Prune(DateTimeOffset.UtcNow - keep);
                store.PruneAnswered(DateTimeOffset.UtcNow - (3 * AgentQueryActivities.MaxQueryAge));
            }
            catch (Exception error) when (Files.IsFailure(error))
            {
                log.Warning("Cannot prune old claims: {Cause}", error.Message);
            }

            await Task.Delay(PrunePeriod, stop);
        }
    }
}
