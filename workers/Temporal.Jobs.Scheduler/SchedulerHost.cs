using Serilog;
using Temporal.Jobs.Scheduler.Operations;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Scheduler.Trust;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporalio.Client;
using Temporalio.Worker;

namespace Temporal.Jobs.Scheduler;

/// <summary>Runs one scheduler. Any number may serve an instance at once.</summary>
internal static class SchedulerHost
{
    private const long LargeHeap = 200 << 20;

    /// <summary>Returns when <paramref name="stop"/> is cancelled, or on STOP_DEMON.</summary>
    public static async Task RunAsync(
        ITemporalClient client, Database database, SchedulerOptions options, ILogger log, Action ready, CancellationToken stop)
    {
        using var ledger = new Ledger(database);
        using var presence = new Presence(ledger, log);
        await presence.JoinAsync(options.Engine);

        // A new time zone has had every job read, and an idle process would hold that memory for ever.
        if (GC.GetTotalMemory(forceFullCollection: false) > LargeHeap)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // Makes the first key, and stops a scheduler whose login cannot read it.
        database.Use(new InstanceKeys().Current);

        var searchAttributes = new SearchAttributes(client, log);
        await searchAttributes.CheckAsync(CancellationToken.None);

        using var worker = new TemporalWorker(client, new TemporalWorkerOptions(Names.SchedulerQueue(database.Instance))
        {
            // How long a workflow waits for a scheduler that has died. In a burst, one that waits longer must be replayed.
            StickyQueueScheduleToStartTimeout = TimeSpan.FromSeconds(Math.Clamp(options.SweepInterval.TotalSeconds / 2, 3, 15)),

            // Steps share a commit only if their workflow tasks are in hand together.
            MaxConcurrentWorkflowTaskPolls = 16,
            NonStickyToStickyPollRatio = 0.5f,
            MaxCachedWorkflows = 2000,

            // Turns off only the two-second deadlock check, which a cold start on a busy machine trips. No workflow blocks.
            DebugMode = true,
        }
            .AddWorkflow<JobWorkflow>()
            .AddAllActivities(new StepActivity(database.Instance, new(new Stepper(ledger, searchAttributes, log).CommitAsync)))
            .AddWorkflow<JobCommandWorkflow>()
            .AddAllActivities(new JobCommands(database, options.RunJobCommand))
            .AddAllActivities(new OwnOrders(database, options.Smtp, log)));

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task[] parts =
        [
            .. options.Webhook is { } webhook ? [new AlarmWebhook(database, webhook, log).RunAsync(stopping.Token)] : (Task[])[],
            worker.ExecuteAsync(stopping.Token),
            new Dispatcher(client, database, log).RunAsync(ready, stopping.Token),
            new RequestDesk(database, log).RunAsync(stopping.Token),
            new Sweeper(client, ledger, log).RunAsync(options.SweepInterval, stopping.Token),
            searchAttributes.RunAsync(options.SweepInterval, stopping.Token),
            presence.RunAsync(stopping.Token),
            new VersionWatch(client, ledger, log).RunAsync(10 * options.SweepInterval, stopping.Token),
            new InstanceFollowers(ledger, options.Instances, log).RunAsync(stopping.Token),
        ];
        log.Information("The scheduler of {Instance} has started", database.Instance);
        await Task.WhenAny(parts);
        await stopping.CancelAsync();
        try
        {
            await Task.WhenAll(parts);
        }
        catch (OperationCanceledException)
        {
            log.Information("The scheduler of {Instance} has stopped", database.Instance);
        }
    }
}
