using Temporal.Jobs.Sandbox.Visibility;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>One workflow execution. Every change to it ends with <see cref="Settle"/>.</summary>
internal sealed class Run
{
    private readonly HashSet<string> _signalIds = [];
    private readonly IDisposable? _timeout;
    private int _signals;
    private bool _cancelRequested;

    public Run(NamespaceData ns, HistoryEvent started, string requestId, long sequence)
    {
        Namespace = ns;
        RequestId = requestId;
        Sequence = sequence;
        Started = Log.Append(started).WorkflowExecutionStartedEventAttributes;
        Execution = new() { WorkflowId = Started.WorkflowId, RunId = Started.OriginalExecutionRunId };
        StartTime = started.EventTime.ToDateTime();
        Properties = new(ns.Attributes);
        Properties.Upsert(Started.Memo);
        Properties.Upsert(Started.SearchAttributes);
        Tasks = new(this);
        Timers = new(this);
        Queries = new(this);
        _timeout = Started.WorkflowRunTimeout.IfSet() is { } limit ? ns.StateLock.At(StartTime + limit, TimeOut) : null;
    }

    public NamespaceData Namespace { get; }

    public string RequestId { get; }

    /// <summary>The run's sequence number among those started in its namespace.</summary>
    public long Sequence { get; }

    public WorkflowExecutionStartedEventAttributes Started { get; }

    public WorkflowExecution Execution { get; }

    public DateTime StartTime { get; }

    public DateTime? CloseTime { get; private set; }

    public WorkflowExecutionStatus Status { get; private set; } = WorkflowExecutionStatus.Running;

    public bool IsOpen => Status == WorkflowExecutionStatus.Running;

    public EventLog Log { get; } = new();

    public ChangeSignal Changed { get; } = new();

    public RunProperties Properties { get; }

    public WorkflowTasks Tasks { get; }

    public Timers Timers { get; }

    public Queries Queries { get; }

    /// <summary>By the id of their scheduled event.</summary>
    public Dictionary<long, PendingActivity> Activities { get; } = [];

    public Run RequireOpen() => IsOpen ? this : throw Errors.NotFound("workflow execution already completed");

    public void Signal(WorkflowExecutionSignaledEventAttributes signal, string requestId)
    {
        if (_signalIds.Contains(requestId))
            return;
        RequireOpen();
        if (_signals >= Limits.Signals)
            throw Errors.Invalid("exceeded workflow execution limit for signal events");
        if (Tasks.IsRetryingClose)
            throw Errors.Exhausted("workflow operation can not be applied because workflow is closing");

        _signals++;
        if (requestId.Length > 0)
            _signalIds.Add(requestId);
        Deliver(new() { WorkflowExecutionSignaledEventAttributes = signal });
    }

    public void RequestCancel(string reason, string identity)
    {
        if (!IsOpen || _cancelRequested)
            return;

        _cancelRequested = true;
        Deliver(new() { WorkflowExecutionCancelRequestedEventAttributes = new() { Cause = reason, Identity = identity } });
    }

    public void Terminate(string reason, string identity = WorkflowTasks.ServerIdentity, Payloads? details = null) =>
        ForceClose(WorkflowExecutionStatus.Terminated, new()
        {
            WorkflowExecutionTerminatedEventAttributes = new() { Reason = reason, Identity = identity, Details = details },
        });

    public void Close(WorkflowExecutionStatus status, HistoryEvent last)
    {
        Status = status;
        CloseTime = Log.Append(last).EventTime.ToDateTime();
        Log.DropBuffered();
        Tasks.Drop();
        _timeout?.Dispose();
        Timers.CancelAll();
        foreach (var activity in Activities.Values.ToList())
            activity.Drop();
        Namespace.ClosedRuns.Add(this);
    }

    /// <summary>Delivers an external event to the workflow, such as a signal or a timer's firing.</summary>
    public void Deliver(HistoryEvent e)
    {
        Log.Buffer(e);
        Settle();
    }

    /// <summary>
    /// Appends the buffered events unless a task is in flight, schedules a workflow task for them, enforces the limits and wakes
    /// the long polls.
    /// </summary>
    public void Settle()
    {
        if (IsOpen)
        {
            if (Tasks.IsInFlight && Log.BufferOverflows)
                Tasks.Interrupt();
            Tasks.ScheduleIfDue();
            if (Log.Count > Limits.HistoryEvents)
                Terminate("Workflow history count exceeds limit.");
            else if (Log.Bytes > Limits.HistoryBytes)
                Terminate("Workflow history size exceeds limit.");
        }

        Queries.Dispatch();
        Changed.Fire();
    }

    private void TimeOut() => ForceClose(WorkflowExecutionStatus.TimedOut, new()
    {
        WorkflowExecutionTimedOutEventAttributes = new() { RetryState = RetryState.RetryPolicyNotSet },
    });

    private void ForceClose(WorkflowExecutionStatus status, HistoryEvent last)
    {
        Tasks.Interrupt();
        Log.Flush();
        Close(status, last);
        Settle();
    }
}
