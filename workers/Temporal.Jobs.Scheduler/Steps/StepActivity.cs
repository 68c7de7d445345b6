using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Services;
using Temporal.Jobs.Workflows;
using Temporalio.Activities;
using Temporalio.Api.Enums.V1;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>The local activity by which a workflow asks for a step.</summary>
internal sealed class StepActivity(string instance, StepBatcher batcher, SearchAttributes attributes, SchedulerHealth health)
{
    [Activity(Names.StepActivity)]
    public async Task<StepResult> StepAsync(StepRequest request)
    {
        var context = ActivityExecutionContext.Current;

        // The SDK also offers it on the task queue, where anybody's workflow could ask for it.
        if (!context.Info.IsLocal) throw new ApplicationFailureException("a step is a local activity", nonRetryable: true);
        var (id, prefix) = (context.Info.WorkflowId!, Names.WorkflowId(instance, ""));

        // A workflow under any other id has no orders, but its signals count all the same.
        var workflow = new WorkflowKey(id.StartsWith(prefix, StringComparison.Ordinal) ? id[prefix.Length..] : $"stray/{id}");
        var mayIndex = attributes.MayBeSetBy(id, context.Info.WorkflowRunId!, context.Info.ActivityId, context.Info.Attempt);
        try
        {
            var result = await batcher.MakeAsync(new(workflow, context.Info.WorkflowRunId!, request), context.CancellationToken);
            health.Steps.TryRemove(workflow, out _);
            return mayIndex || result.News is null ? result : result with { News = result.News with { IsSearchable = false } };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            health.Steps[workflow] = OngoingFailure.After(health.Steps.GetValueOrDefault(workflow), error.Message);
            if (!OutageRetry.IsOutage(error)) throw;

            // The dispatcher reports an outage once. The SDK would log a stack trace for every attempt of every step.
            throw new ApplicationFailureException(error.Message, category: ApplicationErrorCategory.Benign);
        }
    }
}
