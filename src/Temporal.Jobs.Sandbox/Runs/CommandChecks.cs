using Temporalio.Api.Command.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>Validates a workflow task's commands, which take effect together or not at all.</summary>
internal static class CommandChecks
{
    public static Refusal? FirstRefusal(Run run, IEnumerable<Command> commands)
    {
        var activities = run.Activities.Count;
        var closed = false;
        foreach (var command in commands)
        {
            if (closed)
                return new(WorkflowTaskFailedCause.UnhandledCommand, "a command follows the one that closes the workflow");

            closed = command.CommandType is CommandType.CompleteWorkflowExecution or CommandType.FailWorkflowExecution
                or CommandType.CancelWorkflowExecution or CommandType.ContinueAsNewWorkflowExecution;
            if (closed && run.Log.HasBuffered)
                return new(WorkflowTaskFailedCause.UnhandledCommand);
            if (command.CommandType == CommandType.ScheduleActivityTask && ++activities > Limits.PendingActivities)
            {
                return new(
                    WorkflowTaskFailedCause.PendingActivitiesLimitExceeded,
                    $"the number of pending activities has reached the per-workflow limit of {Limits.PendingActivities}");
            }

            if (Check(run, command) is { } refusal)
                return refusal;
        }

        return null;
    }

    private static Refusal? Check(Run run, Command command) => command switch
    {
        { ScheduleActivityTaskCommandAttributes: { } activity } =>
            string.IsNullOrEmpty(activity.TaskQueue?.Name)
            || (activity.StartToCloseTimeout.IfSet() ?? activity.ScheduleToCloseTimeout.IfSet()) is null
                ? new(WorkflowTaskFailedCause.BadScheduleActivityAttributes, "An activity needs a task queue and a timeout.")
                : Size(activity.Input, WorkflowTaskFailedCause.BadScheduleActivityAttributes),
        { RecordMarkerCommandAttributes: { } marker } => Size(marker, WorkflowTaskFailedCause.BadRecordMarkerAttributes),
        { ModifyWorkflowPropertiesCommandAttributes: { } properties } =>
            Size(properties.UpsertedMemo, WorkflowTaskFailedCause.BadModifyWorkflowPropertiesAttributes),
        { UpsertWorkflowSearchAttributesCommandAttributes: { } upsert } => Attributes(run, upsert.SearchAttributes),
        { CompleteWorkflowExecutionCommandAttributes: { } complete } =>
            Size(complete.Result, WorkflowTaskFailedCause.BadCompleteWorkflowExecutionAttributes),
        { FailWorkflowExecutionCommandAttributes: { } fail } =>
            Size(fail.Failure, WorkflowTaskFailedCause.BadFailWorkflowExecutionAttributes),
        { ContinueAsNewWorkflowExecutionCommandAttributes: { } next } =>
            Attributes(run, next.SearchAttributes) ?? Size(next.Input, WorkflowTaskFailedCause.BadContinueAsNewAttributes),
        { StartTimerCommandAttributes: not null } or { CancelTimerCommandAttributes: not null } => null,
        { RequestCancelActivityTaskCommandAttributes: not null } => null,
        { CancelWorkflowExecutionCommandAttributes: not null } => null,
        _ => new(WorkflowTaskFailedCause.Unspecified, Errors.Unsupported($"the command {command.CommandType}")),
    };

    private static Refusal? Size(IMessage? payload, WorkflowTaskFailedCause cause) =>
        Limits.IsOversize(payload) ? new(cause, "The payload exceeds size limit.", EndsRun: true) : null;

    private static Refusal? Attributes(Run run, SearchAttributes? attributes) =>
        run.Namespace.Attributes.ProblemWith(attributes) is { } problem
            ? new(WorkflowTaskFailedCause.BadSearchAttributes, problem)
            : null;

    /// <summary>Why a workflow task's commands are refused. With <c>EndsRun</c> the run is terminated too.</summary>
    internal sealed record Refusal(WorkflowTaskFailedCause Cause, string? Detail = null, bool EndsRun = false)
    {
        // The SDK recognises "UnhandledCommand" by this text.
        public string Message => Detail is null ? Cause.ToString() : $"{Cause}: {Detail}";
    }
}
