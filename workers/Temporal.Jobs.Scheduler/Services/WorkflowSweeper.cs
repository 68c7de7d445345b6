using System.Collections.Concurrent;
using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporalio.Api.Enums.V1;
using Temporalio.Api.WorkflowService.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>
/// Periodically starts the workflows whose timers are nearly due, and restarts those that were terminated or lost with their
/// namespace. It also finds the workflows that are running but stuck, for the watchdog.
/// </summary>
internal sealed class WorkflowSweeper(ITemporalClient client, Ledger ledger, SchedulerHealth health, ILogger log)
{
    private HashSet<WorkflowKey> _beingWoken = [];

    public async Task RunAsync(TimeSpan interval, CancellationToken stop)
    {
        while (true)
        {
            await ledger.ChangeAsync(
                change =>
                {
                    WorkflowTable.OpenForTimers(change);
                    change.NotifySchedulers();
                },
                stop);

            // Skip a workflow that is being woken, as it is about to step, unless it was being woken at the last sweep too.
            var workflows = ledger.Database.Use(WorkflowTable.All);
            var stuck = new ConcurrentDictionary<WorkflowKey, OngoingFailure>();
            await Parallel.ForEachAsync(
                workflows.Where(each => !each.IsBeingWoken || _beingWoken.Contains(each.Workflow)),
                new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = stop },
                async (each, cancel) =>
                {
                    var workflow = client.GetWorkflowHandle(Names.WorkflowId(ledger.Database.Instance, each.Workflow.Name));
                    var open = await DescribeIfRunningAsync(workflow.Id, cancel);
                    if (open is null && !each.IsBeingWoken) Reopen(each.Workflow, workflow.Id);
                    else if (open is not null && await WhyStuckAsync(workflow, open, cancel) is { } failing)
                        stuck[each.Workflow] = failing;
                });
            health.Workflows = stuck;
            _beingWoken = [.. workflows.Where(each => each.IsBeingWoken).Select(each => each.Workflow)];
            await Task.Delay(interval, stop);
        }
    }

    private async Task<DescribeWorkflowExecutionResponse?> DescribeIfRunningAsync(string id, CancellationToken stop)
    {
        try
        {
            var description = await client.WorkflowService.DescribeWorkflowExecutionAsync(
                new() { Namespace = client.Options.Namespace, Execution = new() { WorkflowId = id } },
                new() { Retry = true, CancellationToken = stop });
            return description.WorkflowExecutionInfo.Status == WorkflowExecutionStatus.Running ? description : null;
        }
        catch (RpcException error) when (error.Code == RpcException.StatusCode.NotFound)
        {
            return null;
        }
    }

    private void Reopen(WorkflowKey key, string id)
    {
        if (!ledger.Database.Use(sql => WorkflowTable.WakeIn(sql, key, TimeSpan.Zero))) return;
        ledger.Database.NotifySchedulers();
        log.Information("The workflow {Id} is not running, and is opened again from the ledger", id);
    }

    private async Task<OngoingFailure?> WhyStuckAsync(
        WorkflowHandle workflow, DescribeWorkflowExecutionResponse open, CancellationToken stop)
    {
        var (type, queue) = (open.WorkflowExecutionInfo.Type.Name, open.ExecutionConfig.TaskQueue.Name);
        if (type != Names.Workflow || queue != Names.SchedulerQueue(ledger.Database.Instance))
        {
            var cause = $"someone has started it as {type} on the task queue {queue}; terminate it";
            return OngoingFailure.After(null, cause) with { Since = open.WorkflowExecutionInfo.StartTime.ToDateTimeOffset() };
        }
        if (open.PendingWorkflowTask is not { Attempt: > 1 }) return null;

        // A timeout after a failure only says that Temporal did not hand the task out again at once.
        var failures = (await WorkflowFailures.ReadAsync(workflow, stop)).FindAll(failure => !failure.IsOvercome);
        var relevant = failures.FindLast(failure => failure.Cause != WorkflowTaskFailedCause.Unspecified)
            ?? failures.LastOrDefault();
        return relevant is null
            ? null
            : OngoingFailure.After(null, $"its workflow task keeps failing: {relevant.Message}") with { Since = failures[0].At };
    }
}
