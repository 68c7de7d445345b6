using Temporalio.Api.Command.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>Turns the checked commands of one completed workflow task into events and their effects.</summary>
internal sealed class Commands(Run run, long completedId, string identity)
{
    public void Apply(IEnumerable<Command> commands)
    {
        foreach (var command in commands)
            Apply(command, new() { UserMetadata = command.UserMetadata });
    }

    private void Apply(Command command, HistoryEvent e)
    {
        switch (command)
        {
            case { ScheduleActivityTaskCommandAttributes: { } activity }:
                e.ActivityTaskScheduledEventAttributes = ActivityRules.WithDefaults(activity);
                e.ActivityTaskScheduledEventAttributes.WorkflowTaskCompletedEventId = completedId;
                PendingActivity.Schedule(run, run.Log.Append(e));
                break;
            case { RequestCancelActivityTaskCommandAttributes.ScheduledEventId: var scheduledId }:
                e.ActivityTaskCancelRequestedEventAttributes =
                    new() { ScheduledEventId = scheduledId, WorkflowTaskCompletedEventId = completedId };
                run.Log.Append(e);
                run.Activities.GetValueOrDefault(scheduledId)?.RequestCancel(e.EventId, identity);
                break;
            case { StartTimerCommandAttributes: { } timer }:
                e.TimerStartedEventAttributes = new()
                {
                    TimerId = timer.TimerId,
                    StartToFireTimeout = timer.StartToFireTimeout,
                    WorkflowTaskCompletedEventId = completedId,
                };
                run.Timers.Start(run.Log.Append(e));
                break;
            case { CancelTimerCommandAttributes.TimerId: { } timerId }:
                e.TimerCanceledEventAttributes = new()
                {
                    TimerId = timerId,
                    StartedEventId = run.Timers.Cancel(timerId),
                    Identity = identity,
                    WorkflowTaskCompletedEventId = completedId,
                };
                run.Log.Append(e);
                break;
            case { RecordMarkerCommandAttributes: { } marker }:
                e.MarkerRecordedEventAttributes = new()
                {
                    MarkerName = marker.MarkerName,
                    Details = { marker.Details },
                    Header = marker.Header,
                    Failure = marker.Failure,
                    WorkflowTaskCompletedEventId = completedId,
                };
                run.Log.Append(e);
                break;
            case { UpsertWorkflowSearchAttributesCommandAttributes.SearchAttributes: var attributes }:
                e.UpsertWorkflowSearchAttributesEventAttributes =
                    new() { SearchAttributes = attributes, WorkflowTaskCompletedEventId = completedId };
                run.Log.Append(e);
                run.Properties.Upsert(attributes);
                break;
            case { ModifyWorkflowPropertiesCommandAttributes.UpsertedMemo: var memo }:
                e.WorkflowPropertiesModifiedEventAttributes =
                    new() { UpsertedMemo = memo, WorkflowTaskCompletedEventId = completedId };
                run.Log.Append(e);
                run.Properties.Upsert(memo);
                break;
            case { CompleteWorkflowExecutionCommandAttributes.Result: var result }:
                e.WorkflowExecutionCompletedEventAttributes =
                    new() { Result = result, WorkflowTaskCompletedEventId = completedId };
                run.Close(WorkflowExecutionStatus.Completed, e);
                break;
            case { FailWorkflowExecutionCommandAttributes.Failure: var failure }:
                e.WorkflowExecutionFailedEventAttributes = new()
                {
                    Failure = failure,
                    RetryState = RetryState.RetryPolicyNotSet,
                    WorkflowTaskCompletedEventId = completedId,
                };
                run.Close(WorkflowExecutionStatus.Failed, e);
                break;
            case { CancelWorkflowExecutionCommandAttributes.Details: var details }:
                e.WorkflowExecutionCanceledEventAttributes =
                    new() { Details = details, WorkflowTaskCompletedEventId = completedId };
                run.Close(WorkflowExecutionStatus.Canceled, e);
                break;
            case { ContinueAsNewWorkflowExecutionCommandAttributes: { } next }:
                ContinueAsNew(next, e);
                break;
        }
    }

    private void ContinueAsNew(ContinueAsNewWorkflowExecutionCommandAttributes next, HistoryEvent e)
    {
        var started = new WorkflowExecutionStartedEventAttributes
        {
            WorkflowId = run.Execution.WorkflowId,
            OriginalExecutionRunId = Guid.NewGuid().ToString(),
            ContinuedExecutionRunId = run.Execution.RunId,
            FirstExecutionRunId = run.Started.FirstExecutionRunId,
            Initiator = ContinueAsNewInitiator.Workflow,
            Attempt = 1,
            WorkflowType = next.WorkflowType is { Name.Length: > 0 } ? next.WorkflowType : run.Started.WorkflowType,
            TaskQueue = next.TaskQueue is { Name.Length: > 0 } ? next.TaskQueue : run.Started.TaskQueue,
            WorkflowTaskTimeout = next.WorkflowTaskTimeout.IfSet() is { } timeout
                ? Duration.FromTimeSpan(timeout)
                : run.Started.WorkflowTaskTimeout,
            Input = next.Input,
            Header = next.Header,
            Memo = next.Memo,
            SearchAttributes = next.SearchAttributes,
        };
        e.WorkflowExecutionContinuedAsNewEventAttributes = new()
        {
            NewExecutionRunId = started.OriginalExecutionRunId,
            WorkflowType = started.WorkflowType,
            TaskQueue = started.TaskQueue,
            WorkflowTaskTimeout = started.WorkflowTaskTimeout,
            Input = next.Input,
            Header = next.Header,
            Memo = next.Memo,
            SearchAttributes = next.SearchAttributes,
            WorkflowTaskCompletedEventId = completedId,
        };
        run.Close(WorkflowExecutionStatus.ContinuedAsNew, e);
        run.Namespace.Start(new() { WorkflowExecutionStartedEventAttributes = started, UserMetadata = e.UserMetadata }).Settle();
    }
}
