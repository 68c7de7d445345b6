using Serilog;
using Temporal.Jobs.Scheduler.Activities;
using Temporal.Jobs.Scheduler.Services;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporalio.Client;
using Temporalio.Worker;

namespace Temporal.Jobs.Scheduler;

/// <summary>A scheduler's Temporal workers. Each has slots of its own, so that no other work can keep a step waiting.</summary>
internal sealed class SchedulerWorkers(ITemporalClient client, Ledger ledger, SchedulerOptions options, ILogger log)
{
    /// <summary>Each of these activities holds a database connection, of which the pool has 100.</summary>
    private const int SideSlots = 16;

    private string Queue => Names.SchedulerQueue(ledger.Database.Instance);

    private JobCommands Commands => new(ledger.Database, options.RunJobCommand);

    public Task RunJobsAsync(SearchAttributes attributes, SchedulerHealth health, CancellationToken stop)
    {
        var steps = new StepBatcher(new StepCommitter(ledger, attributes, log).CommitAsync);
        var worker = new TemporalWorkerOptions(Queue)
        {
            // How long a workflow waits for a scheduler that has died. In a burst, one that waits longer must be replayed.
            StickyQueueScheduleToStartTimeout = TimeSpan.FromSeconds(Math.Clamp(options.SweepInterval.TotalSeconds / 2, 3, 15)),

            // Steps share a commit only if their workflow tasks are in hand together.
            MaxConcurrentWorkflowTaskPolls = 16,
            NonStickyToStickyPollRatio = 0.5f,
            MaxCachedWorkflows = 2000,
        };
        worker.AddWorkflow<JobWorkflow>()
            .AddAllActivities(new StepActivity(ledger.Database.Instance, steps, attributes, health))
            .AddAllActivities(new SchedulerActivities(ledger.Database, options.Smtp, log));

        // A command's workflow that release 0.1.0 began still runs its activity here.
        return RunAsync(worker.AddWorkflow<JobCommandWorkflow>().AddAllActivities(Commands), stop);
    }

    public Task RunCommandsAsync(CancellationToken stop) =>
        RunAsync(Side(Names.CommandQueueOf(Queue)).AddAllActivities(Commands), stop);

    public Task RunHeartbeatsAsync(CancellationToken stop) => RunAsync(
        Side(Names.HeartbeatQueue(ledger.Database.Instance))
            .AddWorkflow<AgentHeartbeatWorkflow>().AddAllActivities(new HeartbeatActivities(ledger, log)),
        stop);

    private static TemporalWorkerOptions Side(string queue) => new(queue)
    {
        MaxConcurrentActivities = SideSlots,
        MaxConcurrentActivityTaskPolls = 2,
        MaxConcurrentWorkflowTaskPolls = 2,
        MaxCachedWorkflows = 0,
    };

    private async Task RunAsync(TemporalWorkerOptions settings, CancellationToken stop)
    {
        // Turns off only the two-second deadlock check, which a cold start on a busy machine trips. No workflow blocks.
        settings.DebugMode = true;
        using var worker = new TemporalWorker(client, settings);
        await worker.ExecuteAsync(stop);
    }
}
