using Temporalio.Api.Failure.V1;
using Temporalio.Api.TaskQueue.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>
/// A run's workflow tasks, of which there is one at a time. Repeated attempts are transient, as in Temporal: their events enter
/// the history only if they succeed, so the history of a workflow that keeps failing does not grow.
/// </summary>
internal sealed class WorkflowTasks(Run run)
{
    public const string ServerIdentity = "history-service";

    private static readonly TimeSpan DefaultStickyTimeout = TimeSpan.FromSeconds(5);

    private HistoryEvent? _scheduled;
    private HistoryEvent? _started;
    private IDisposable? _waiting;
    private StickyExecutionAttributes? _sticky;
    private long _starts;
    private bool _due = true;
    private bool _closeRefused;

    public int Attempt { get; private set; } = 1;

    /// <summary>The started event of the last task that completed; 0 before the first.</summary>
    public long PreviousStartedId { get; private set; }

    public bool IsPending => _scheduled is not null;

    public bool IsInFlight => _started is not null;

    /// <summary>Signals are refused meanwhile, or a steady stream of them could keep the run from ever closing.</summary>
    public bool IsRetryingClose => _closeRefused && IsInFlight;

    public IEnumerable<HistoryEvent> TransientEvents => IsTransient && _started is not null ? [_scheduled!, _started] : [];

    private bool IsTransient => Attempt > 1;

    public void ScheduleIfDue()
    {
        if (IsInFlight)
            return;

        if (run.Log.Flush())
        {
            // The flushed events have taken the event ids of a transient task, so that is scheduled afresh.
            if (IsTransient)
                Clear();
            Attempt = 1;
            _due = true;
        }

        if (_due && !IsPending)
        {
            Schedule();
            _waiting = Offer(
                (identity, isSticky) => Start(identity, isSticky, run.Log.Bytes),
                () => Abort(TimedOut(TimeoutType.ScheduleToStart)));
        }

        _due = false;
    }

    /// <summary>Offers a task to the worker that caches the run, if it is still there, or else to any worker.</summary>
    public IDisposable Offer(Func<string, bool, PollWorkflowTaskQueueResponse?> start, Action stickyTimedOut)
    {
        var queues = run.Namespace.WorkflowQueues;
        if (_sticky?.WorkerTaskQueue?.Name is not { } stickyQueue || !queues.HasPoller(stickyQueue))
            return queues.Offer(run.Started.TaskQueue.Name, identity => start(identity, false));

        var timeout = _sticky.ScheduleToStartTimeout.IfSet() ?? DefaultStickyTimeout;
        return DisposeAction.Both(queues.Offer(stickyQueue, identity => start(identity, true)), After(timeout, stickyTimedOut));
    }

    /// <summary>A task with the history up to <paramref name="last"/>, less what a sticky worker already has.</summary>
    public PollWorkflowTaskQueueResponse TaskFor(Token token, long first, long last)
    {
        var page = HistoryPage.Read(run, first, last);
        return new()
        {
            TaskToken = token.ToWire(),
            WorkflowExecution = run.Execution,
            WorkflowType = run.Started.WorkflowType,
            WorkflowExecutionTaskQueue = run.Started.TaskQueue,
            PreviousStartedEventId = PreviousStartedId,
            Attempt = Attempt,
            History = page.History,
            NextPageToken = page.NextToken,
        };
    }

    public void ClearSticky() => _sticky = null;

    public RespondWorkflowTaskCompletedResponse Complete(Token token, RespondWorkflowTaskCompletedRequest request)
    {
        Require(token);
        if (CommandChecks.FirstRefusal(run, request.Commands) is { } refusal)
        {
            Fail(refusal.Cause, Failures.OfServer(refusal.Message), request.Identity, refusal.EndsRun);
            throw Errors.Invalid(refusal.Message);
        }

        // Temporal tells the next task the size that was stored before this one's commands.
        var storedBytes = run.Log.Bytes;
        foreach (var e in TransientEvents)
            run.Log.Append(e);
        var completed = run.Log.Append(new()
        {
            WorkflowTaskCompletedEventAttributes = new()
            {
                ScheduledEventId = _scheduled!.EventId,
                StartedEventId = _started!.EventId,
                Identity = request.Identity,
                SdkMetadata = request.SdkMetadata,
                MeteringMetadata = request.MeteringMetadata,
            },
        });
        (PreviousStartedId, Attempt, _sticky, _closeRefused) = (_started.EventId, 1, request.StickyAttributes, false);
        Clear();
        new Commands(run, completed.EventId, request.Identity).Apply(request.Commands);
        run.Queries.Answer(request.QueryResults);

        var response = new RespondWorkflowTaskCompletedResponse();
        _due = run.Log.Flush() || request.ForceCreateNewWorkflowTask;
        if (_due && run.IsOpen && request.ReturnNewWorkflowTask)
        {
            Schedule();
            response.WorkflowTask = Start(request.Identity, isSticky: true, storedBytes);
        }

        run.Settle();
        return response;
    }

    public void Fail(Token token, RespondWorkflowTaskFailedRequest request)
    {
        Require(token);
        Fail(request.Cause, request.Failure, request.Identity, request.Cause == WorkflowTaskFailedCause.GrpcMessageTooLarge);
    }

    /// <summary>Fails the task in flight, if any, so that buffered events can be written.</summary>
    public void Interrupt()
    {
        if (IsInFlight)
            Abort(Failed(WorkflowTaskFailedCause.ForceCloseCommand, null, ServerIdentity));
    }

    public void Drop()
    {
        Clear();
        ClearSticky();
    }

    private void Schedule()
    {
        _due = false;
        _scheduled = Record(run.Log.Count + 1, new()
        {
            WorkflowTaskScheduledEventAttributes = new()
            {
                TaskQueue = _sticky?.WorkerTaskQueue ?? run.Started.TaskQueue,
                StartToCloseTimeout = run.Started.WorkflowTaskTimeout,
                Attempt = Attempt,
            },
        });
    }

    private PollWorkflowTaskQueueResponse Start(string identity, bool isSticky, long storedBytes)
    {
        _waiting?.Dispose();
        if (!isSticky)
            ClearSticky();
        _started = Record(_scheduled!.EventId + 1, new()
        {
            WorkflowTaskStartedEventAttributes = new()
            {
                ScheduledEventId = _scheduled.EventId,
                Identity = identity,
                HistorySizeBytes = storedBytes,
                SuggestContinueAsNew =
                    run.Log.Count + 1 >= Limits.SuggestContinueAsNewEvents || storedBytes >= Limits.SuggestContinueAsNewBytes,
            },
        });
        _waiting = After(run.Started.WorkflowTaskTimeout.ToTimeSpan(), () => Abort(TimedOut(TimeoutType.StartToClose)));
        run.Changed.Fire();

        var token = new Token(run.Execution.RunId, _scheduled.EventId, ++_starts);
        var task = TaskFor(token, isSticky ? PreviousStartedId + 1 : 1, _started.EventId);
        (task.StartedEventId, task.ScheduledTime, task.StartedTime) =
            (_started.EventId, _scheduled.EventTime, _started.EventTime);
        task.Queries.Add(run.Queries.Waiting());
        return task;
    }

    private void Fail(WorkflowTaskFailedCause cause, Failure? failure, string identity, bool endsRun)
    {
        // A repeated failure is left to time out, which keeps a broken workflow from spinning.
        if (IsTransient && !endsRun && cause != WorkflowTaskFailedCause.UnhandledCommand)
            return;

        Abort(Failed(cause, failure, identity));
        if (endsRun)
            run.Terminate(failure?.Message ?? cause.ToString());
        else
            run.Settle();
    }

    private void Abort(HistoryEvent outcome)
    {
        if (!IsTransient)
            run.Log.Append(outcome);

        // A failure on a sticky worker may come from its cache, so it does not count as an attempt.
        Attempt = IsInFlight && _sticky is null ? Attempt + 1 : 1;
        _closeRefused = outcome.WorkflowTaskFailedEventAttributes?.Cause == WorkflowTaskFailedCause.UnhandledCommand;
        _due = true;
        Drop();
    }

    private void Clear()
    {
        _waiting?.Dispose();
        (_scheduled, _started, _waiting) = (null, null, null);
    }

    private void Require(Token token)
    {
        if (!IsInFlight || token.First != _scheduled!.EventId || token.Second != _starts)
            throw Errors.NotFound("Workflow task not found.");
    }

    private HistoryEvent Record(long transientId, HistoryEvent e) =>
        IsTransient ? EventLog.Stamp(e, transientId) : run.Log.Append(e);

    private IDisposable After(TimeSpan delay, Action action) => run.Namespace.StateLock.At(DateTime.UtcNow + delay, () =>
    {
        action();
        run.Settle();
    });

    private HistoryEvent TimedOut(TimeoutType type) => new()
    {
        WorkflowTaskTimedOutEventAttributes = new()
        {
            ScheduledEventId = _scheduled!.EventId,
            StartedEventId = _started?.EventId ?? 0,
            TimeoutType = type,
        },
    };

    private HistoryEvent Failed(WorkflowTaskFailedCause cause, Failure? failure, string identity) => new()
    {
        WorkflowTaskFailedEventAttributes = new()
        {
            ScheduledEventId = _scheduled!.EventId,
            StartedEventId = _started!.EventId,
            Cause = cause,
            Failure = failure,
            Identity = identity,
        },
    };
}
