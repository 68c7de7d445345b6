using Temporalio.Workflows;

namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>The least that Temporal can do for some jobs: one activity each, and no ledger, claim or signature.</summary>
[Workflow]
internal sealed class FloorWorkflow
{
    [WorkflowRun]
    public async Task RunAsync(int jobs, bool inParallel)
    {
        if (inParallel) await Workflow.WhenAllAsync(Enumerable.Range(0, jobs).Select(_ => RunJobAsync()));
        else for (var job = 0; job < jobs; job++) await RunJobAsync();
    }

    private static Task RunJobAsync() => Workflow.ExecuteActivityAsync(
        () => Floor.RunJobAsync(),
        new() { TaskQueue = Floor.AgentQueue(Workflow.Info.TaskQueue), StartToCloseTimeout = TimeSpan.FromMinutes(5) });
}
