using Temporalio.Api.Failure.V1;
using Temporalio.Api.Workflow.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>An activity through all its attempts. As in Temporal, only the last attempt's start enters the history.</summary>
internal sealed class PendingActivity
{
    private readonly Run _run;
    private readonly long _scheduledId;
    private readonly ActivityTaskScheduledEventAttributes _options;
    private readonly DateTime _firstScheduled;
    private DateTime _scheduled;
    private DateTime? _started;
    private DateTime? _lastHeartbeat;
    private int _attempt = 1;
    private long _cancelRequestedId;
    private string _worker = "";
    private Payloads? _heartbeatDetails;
    private Failure? _lastFailure;
    private IDisposable? _dispatch;
    private IDisposable? _deadline;

    private PendingActivity(Run run, HistoryEvent e)
    {
        _run = run;
        _scheduledId = e.EventId;
        _options = e.ActivityTaskScheduledEventAttributes;
        _firstScheduled = _scheduled = e.EventTime.ToDateTime();
    }

    private DateTime? Expiry => _firstScheduled + _options.ScheduleToCloseTimeout.IfSet();

    public static void Schedule(Run run, HistoryEvent scheduled)
    {
        var activity = run.Activities[scheduled.EventId] = new(run, scheduled);
        activity.Offer();
        activity.WatchDeadline();
    }

    /// <summary>The activity whose running attempt the token names.</summary>
    public static PendingActivity Find(Run run, Token token) =>
        run.RequireOpen().Activities.GetValueOrDefault(token.First) is { _started: not null } found
        && found._attempt == token.Second
            ? found
            : throw Errors.NotFound("invalid activityID or activity already timed out or invoking workflow is completed");

    /// <summary>The running activity with that id.</summary>
    public static PendingActivity Find(Run run, string activityId) =>
        run.RequireOpen().Activities.Values
            .FirstOrDefault(each => each._started is not null && each._options.ActivityId == activityId)
            ?? throw Errors.NotFound($"cannot find pending activity with ActivityID {activityId}");

    /// <summary>Records a heartbeat, and returns whether the activity should stop.</summary>
    public bool Heartbeat(Payloads? details)
    {
        if (FailsForSize(details, "Heartbeat details"))
            return true;

        (_heartbeatDetails, _lastHeartbeat) = (details, DateTime.UtcNow);
        WatchDeadline();
        return _cancelRequestedId != 0;
    }

    public void Complete(Payloads? result)
    {
        if (FailsForSize(result, "Complete result"))
            return;

        Finish(new()
        {
            ActivityTaskCompletedEventAttributes = new() { ScheduledEventId = _scheduledId, Result = result, Identity = _worker },
        });
        _run.Settle();
    }

    public void Fail(Failure? failure, Payloads? details = null)
    {
        _heartbeatDetails = details ?? _heartbeatDetails;
        if (FailsForSize(failure, "Failure"))
            return;

        var state = Retry(failure);
        if (state == RetryState.InProgress)
            return;

        Finish(new()
        {
            ActivityTaskFailedEventAttributes =
                new() { ScheduledEventId = _scheduledId, Failure = failure, RetryState = state, Identity = _worker },
        });
        _run.Settle();
    }

    /// <summary>
    /// A running attempt is told in the reply to its next heartbeat; an activity that is not running ends at once.
    /// </summary>
    public void RequestCancel(long eventId, string identity)
    {
        _cancelRequestedId = eventId;
        if (_started is null)
            FinishCanceled(null, identity);
    }

    public void ConfirmCancel(Payloads? details)
    {
        if (_cancelRequestedId == 0)
            throw Errors.Invalid("unable to mark activity as canceled without activity being request canceled first");

        FinishCanceled(details, _worker);
        _run.Settle();
    }

    public void Drop()
    {
        _dispatch?.Dispose();
        _deadline?.Dispose();
        _run.Activities.Remove(_scheduledId);
    }

    public PendingActivityInfo Describe() => new()
    {
        ActivityId = _options.ActivityId,
        ActivityType = _options.ActivityType,
        State = _cancelRequestedId != 0 ? PendingActivityState.CancelRequested
            : _started is null ? PendingActivityState.Scheduled : PendingActivityState.Started,
        Attempt = _attempt,
        MaximumAttempts = _options.RetryPolicy.MaximumAttempts,
        ScheduledTime = _scheduled.ToWire(),
        ExpirationTime = Expiry?.ToWire(),
        LastStartedTime = _started?.ToWire(),
        LastHeartbeatTime = _lastHeartbeat?.ToWire(),
        HeartbeatDetails = _heartbeatDetails,
        LastFailure = _lastFailure,
        LastWorkerIdentity = _worker,
    };

    private void Offer() => _dispatch = _run.Namespace.ActivityQueues.Offer(_options.TaskQueue.Name, Start);

    private PollActivityTaskQueueResponse Start(string identity)
    {
        (_started, _worker) = (DateTime.UtcNow, identity);
        WatchDeadline();
        return new()
        {
            TaskToken = new Token(_run.Execution.RunId, _scheduledId, _attempt).ToWire(),
            WorkflowNamespace = _run.Namespace.Name,
            WorkflowType = _run.Started.WorkflowType,
            WorkflowExecution = _run.Execution,
            ActivityId = _options.ActivityId,
            ActivityType = _options.ActivityType,
            Header = _options.Header,
            Input = _options.Input,
            HeartbeatDetails = _heartbeatDetails,
            ScheduledTime = _firstScheduled.ToWire(),
            CurrentAttemptScheduledTime = _scheduled.ToWire(),
            StartedTime = _started.Value.ToWire(),
            Attempt = _attempt,
            ScheduleToCloseTimeout = _options.ScheduleToCloseTimeout,
            StartToCloseTimeout = _options.StartToCloseTimeout,
            HeartbeatTimeout = _options.HeartbeatTimeout,
            RetryPolicy = _options.RetryPolicy,
        };
    }

    private void WatchDeadline()
    {
        (DateTime? Due, TimeoutType Type)[] limits =
        [
            (_started + _options.StartToCloseTimeout.IfSet(), TimeoutType.StartToClose),
            (_started is null ? _scheduled + _options.ScheduleToStartTimeout.IfSet() : null, TimeoutType.ScheduleToStart),
            (Expiry, TimeoutType.ScheduleToClose),
            ((_lastHeartbeat > _started ? _lastHeartbeat : _started) + _options.HeartbeatTimeout.IfSet(), TimeoutType.Heartbeat),
        ];
        var (due, type) = limits.MinBy(limit => limit.Due ?? DateTime.MaxValue);
        _deadline?.Dispose();
        _deadline = due is null ? null : _run.Namespace.StateLock.At(due.Value, () => TimeOut(type));
    }

    private void TimeOut(TimeoutType type)
    {
        var state = Retry(Failures.OfTimeout(type));
        if (state == RetryState.InProgress)
            return;

        var failure = Failures.OfTimeout(state == RetryState.Timeout ? TimeoutType.ScheduleToClose : type);
        (failure.Cause, failure.TimeoutFailureInfo.LastHeartbeatDetails) = (_lastFailure, _heartbeatDetails);
        Finish(new()
        {
            ActivityTaskTimedOutEventAttributes =
                new() { ScheduledEventId = _scheduledId, Failure = failure, RetryState = state },
        });
        _run.Settle();
    }

    private RetryState Retry(Failure? failure)
    {
        if (_cancelRequestedId != 0)
            return RetryState.CancelRequested;

        var state = ActivityRules.RetryStateAfter(_options.RetryPolicy, _attempt, failure);
        if (state != RetryState.InProgress)
            return state;

        var next = DateTime.UtcNow + ActivityRules.Backoff(_options.RetryPolicy, _attempt, failure);
        if (next > Expiry)
            return RetryState.Timeout;

        (_attempt, _scheduled, _started, _lastFailure) = (_attempt + 1, next, null, failure);
        _dispatch = _run.Namespace.StateLock.At(next, Offer);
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
            ScheduledEventId = _scheduledId,
            LatestCancelRequestedEventId = _cancelRequestedId,
            Details = details,
            Identity = identity,
        },
    });

    private void Finish(HistoryEvent outcome)
    {
        Drop();
        if (_started is { } time)
        {
            _run.Log.Buffer(new()
            {
                EventTime = time.ToWire(),
                ActivityTaskStartedEventAttributes =
                    new() { ScheduledEventId = _scheduledId, Attempt = _attempt, Identity = _worker, LastFailure = _lastFailure },
            });
        }

        _run.Log.Buffer(outcome);
    }
}
