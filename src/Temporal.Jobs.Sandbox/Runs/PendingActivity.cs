using Temporalio.Api.Failure.V1;
using Temporalio.Api.Workflow.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>An activity through all its attempts. As in Temporal, only the last attempt's start enters the history.</summary>
internal sealed class PendingActivity
{
    private readonly Run run;
    private readonly long scheduledId;
    private readonly ActivityTaskScheduledEventAttributes options;
    private readonly DateTime firstScheduled;
    private DateTime scheduled;
    private DateTime? started;
    private DateTime? lastHeartbeat;
    private int attempt = 1;
    private long cancelRequestedId;
    private string worker = "";
    private Payloads? heartbeatDetails;
    private Failure? lastFailure;
    private IDisposable? dispatch;
    private IDisposable? deadline;

    private PendingActivity(Run run, HistoryEvent e)
    {
        this.run = run;
        scheduledId = e.EventId;
        options = e.ActivityTaskScheduledEventAttributes;
        firstScheduled = scheduled = e.EventTime.ToDateTime();
    }

    private DateTime? Expiry => firstScheduled + options.ScheduleToCloseTimeout.IfSet();

    public static void Schedule(Run run, HistoryEvent scheduled)
    {
        var activity = run.Activities[scheduled.EventId] = new(run, scheduled);
        activity.Offer();
        activity.WatchDeadline();
    }

    /// <summary>The activity whose running attempt the token names.</summary>
    public static PendingActivity Find(Run run, Token token) =>
        run.RequireOpen().Activities.GetValueOrDefault(token.First) is { started: not null } found
        && found.attempt == token.Second
            ? found
            : throw Errors.NotFound("invalid activityID or activity already timed out or invoking workflow is completed");

    /// <summary>The running activity with that id.</summary>
    public static PendingActivity Find(Run run, string activityId) =>
        run.RequireOpen().Activities.Values.FirstOrDefault(each => each.started is not null && each.options.ActivityId == activityId)
            ?? throw Errors.NotFound($"cannot find pending activity with ActivityID {activityId}");

    /// <summary>Tells whether the activity should stop.</summary>
    public bool Heartbeat(Payloads? details)
    {
        if (FailsForSize(details, "Heartbeat details"))
            return true;

        (heartbeatDetails, lastHeartbeat) = (details, DateTime.UtcNow);
        WatchDeadline();
        return cancelRequestedId != 0;
    }

    public void Complete(Payloads? result)
    {
        if (FailsForSize(result, "Complete result"))
            return;

        Finish(new()
        {
            ActivityTaskCompletedEventAttributes = new() { ScheduledEventId = scheduledId, Result = result, Identity = worker },
        });
        run.Settle();
    }

    public void Fail(Failure? failure, Payloads? details = null)
    {
        heartbeatDetails = details ?? heartbeatDetails;
        if (FailsForSize(failure, "Failure"))
            return;

        var state = Retry(failure);
        if (state == RetryState.InProgress)
            return;

        Finish(new()
        {
            ActivityTaskFailedEventAttributes =
                new() { ScheduledEventId = scheduledId, Failure = failure, RetryState = state, Identity = worker },
        });
        run.Settle();
    }

    /// <summary>A running attempt hears of it in a heartbeat's reply; any other ends at once.</summary>
    public void RequestCancel(long eventId, string identity)
    {
        cancelRequestedId = eventId;
        if (started is null)
            FinishCanceled(null, identity);
    }

    public void ConfirmCancel(Payloads? details)
    {
        if (cancelRequestedId == 0)
            throw Errors.Invalid("unable to mark activity as canceled without activity being request canceled first");

        FinishCanceled(details, worker);
        run.Settle();
    }

    public void Drop()
    {
        dispatch?.Dispose();
        deadline?.Dispose();
        run.Activities.Remove(scheduledId);
    }

    public PendingActivityInfo Describe() => new()
    {
        ActivityId = options.ActivityId,
        ActivityType = options.ActivityType,
        State = cancelRequestedId != 0 ? PendingActivityState.CancelRequested
            : started is null ? PendingActivityState.Scheduled : PendingActivityState.Started,
        Attempt = attempt,
        MaximumAttempts = options.RetryPolicy.MaximumAttempts,
        ScheduledTime = scheduled.ToWire(),
        ExpirationTime = Expiry?.ToWire(),
        LastStartedTime = started?.ToWire(),
        LastHeartbeatTime = lastHeartbeat?.ToWire(),
        HeartbeatDetails = heartbeatDetails,
        LastFailure = lastFailure,
        LastWorkerIdentity = worker,
    };

    private void Offer() => dispatch = run.Space.ActivityQueues.Offer(options.TaskQueue.Name, Start);

    private PollActivityTaskQueueResponse Start(string identity)
    {
        (started, worker) = (DateTime.UtcNow, identity);
        WatchDeadline();
        return new()
        {
            TaskToken = new Token(run.Execution.RunId, scheduledId, attempt).ToWire(),
            WorkflowNamespace = run.Space.Name,
            WorkflowType = run.Started.WorkflowType,
            WorkflowExecution = run.Execution,
            ActivityId = options.ActivityId,
            ActivityType = options.ActivityType,
            Header = options.Header,
            Input = options.Input,
            HeartbeatDetails = heartbeatDetails,
            ScheduledTime = firstScheduled.ToWire(),
            CurrentAttemptScheduledTime = scheduled.ToWire(),
            StartedTime = started.Value.ToWire(),
            Attempt = attempt,
            ScheduleToCloseTimeout = options.ScheduleToCloseTimeout,
            StartToCloseTimeout = options.StartToCloseTimeout,
            HeartbeatTimeout = options.HeartbeatTimeout,
            RetryPolicy = options.RetryPolicy,
        };
    }

    private void WatchDeadline()
    {
        (DateTime? Due, TimeoutType Type)[] limits =
        [
            (started + options.StartToCloseTimeout.IfSet(), TimeoutType.StartToClose),
            (started is null ? scheduled + options.ScheduleToStartTimeout.IfSet() : null, TimeoutType.ScheduleToStart),
            (Expiry, TimeoutType.ScheduleToClose),
            ((lastHeartbeat > started ? lastHeartbeat : started) + options.HeartbeatTimeout.IfSet(), TimeoutType.Heartbeat),
        ];
        var (due, type) = limits.MinBy(limit => limit.Due ?? DateTime.MaxValue);
        deadline?.Dispose();
        deadline = due is null ? null : run.Space.Gate.At(due.Value, () => TimeOut(type));
    }

    private void TimeOut(TimeoutType type)
    {
        var state = Retry(Failures.OfTimeout(type));
        if (state == RetryState.InProgress)
            return;

        var failure = Failures.OfTimeout(state == RetryState.Timeout ? TimeoutType.ScheduleToClose : type);
        (failure.Cause, failure.TimeoutFailureInfo.LastHeartbeatDetails) = (lastFailure, heartbeatDetails);
        Finish(new()
        {
            ActivityTaskTimedOutEventAttributes = new() { ScheduledEventId = scheduledId, Failure = failure, RetryState = state },
        });
        run.Settle();
    }

    private RetryState Retry(Failure? failure)
    {
        if (cancelRequestedId != 0)
            return RetryState.CancelRequested;

        var state = ActivityRules.Verdict(options.RetryPolicy, attempt, failure);
        if (state != RetryState.InProgress)
            return state;

        var next = DateTime.UtcNow + ActivityRules.Backoff(options.RetryPolicy, attempt, failure);
        if (next > Expiry)
            return RetryState.Timeout;

        (attempt, scheduled, started, lastFailure) = (attempt + 1, next, null, failure);
        dispatch = run.Space.Gate.At(next, Offer);
        WatchDeadline();
        return state;
    }

    private bool FailsForSize(IMessage? payload, string what)
    {
        if (!Limits.IsOversize(payload))
            return false;

        Fail(Failures.OfServer($"{what} exceeds size limit.", nonRetryable: true));
        return true;
    }

    private void FinishCanceled(Payloads? details, string identity) => Finish(new()
    {
        ActivityTaskCanceledEventAttributes = new()
        {
            ScheduledEventId = scheduledId,
            LatestCancelRequestedEventId = cancelRequestedId,
            Details = details,
            Identity = identity,
        },
    });

    private void Finish(HistoryEvent outcome)
    {
        Drop();
        if (started is { } time)
        {
            run.Log.Buffer(new()
            {
                EventTime = time.ToWire(),
                ActivityTaskStartedEventAttributes =
                    new() { ScheduledEventId = scheduledId, Attempt = attempt, Identity = worker, LastFailure = lastFailure },
            });
        }

        run.Log.Buffer(outcome);
    }
}
