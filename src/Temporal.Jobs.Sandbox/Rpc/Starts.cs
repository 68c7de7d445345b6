using Temporal.Jobs.Sandbox.Runs;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>Starting a run, and what happens when its workflow id is taken.</summary>
internal static class Starts
{
    private static readonly TimeSpan DefaultTaskTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan MaxTaskTimeout = TimeSpan.FromSeconds(120);

    public static StartWorkflowExecutionResponse Start(NamespaceData ns, StartWorkflowExecutionRequest request)
    {
        var latest = ns.Latest(request.WorkflowId);
        var run = request.RequestId.Length > 0 && latest?.RequestId == request.RequestId ? latest : StartOrJoin(ns, request);
        run.Settle();
        return new() { RunId = run.Execution.RunId, Started = run.RequestId == request.RequestId, Status = run.Status };
    }

    public static SignalWithStartWorkflowExecutionResponse SignalWithStart(
        NamespaceData ns, SignalWithStartWorkflowExecutionRequest request)
    {
        var signal = ClientCalls.SignalOf(request.SignalName, request.SignalInput, request.Header, request.Identity);
        var before = ns.Latest(request.WorkflowId);
        var run = StartOrJoin(ns, new()
        {
            WorkflowId = request.WorkflowId,
            WorkflowType = request.WorkflowType,
            TaskQueue = request.TaskQueue,
            Input = request.Input,
            Identity = request.Identity,
            RequestId = request.RequestId,
            WorkflowTaskTimeout = request.WorkflowTaskTimeout,
            WorkflowRunTimeout = request.WorkflowRunTimeout,
            WorkflowExecutionTimeout = request.WorkflowExecutionTimeout,
            WorkflowStartDelay = request.WorkflowStartDelay,
            RetryPolicy = request.RetryPolicy,
            CronSchedule = request.CronSchedule,
            WorkflowIdReusePolicy = request.WorkflowIdReusePolicy,
            WorkflowIdConflictPolicy = request.WorkflowIdConflictPolicy == WorkflowIdConflictPolicy.Unspecified
                ? WorkflowIdConflictPolicy.UseExisting
                : request.WorkflowIdConflictPolicy,
            Memo = request.Memo,
            SearchAttributes = request.SearchAttributes,
            Header = request.Header,
            UserMetadata = request.UserMetadata,
        });
        run.Signal(signal, request.RequestId);
        return new() { RunId = run.Execution.RunId, Started = run != before };
    }

    private static Run StartOrJoin(NamespaceData ns, StartWorkflowExecutionRequest request)
    {
        var started = FirstEvent(ns, request);
        switch (ns.Latest(request.WorkflowId))
        {
            case { IsOpen: true } open when request.WorkflowIdConflictPolicy == WorkflowIdConflictPolicy.UseExisting:
                return open;
            case { IsOpen: true } open when request.WorkflowIdConflictPolicy == WorkflowIdConflictPolicy.TerminateExisting:
                open.Terminate("TerminateIfRunning WorkflowIdReusePolicy");
                break;
            case { } taken when taken.IsOpen || !MayFollow(taken, request.WorkflowIdReusePolicy):
                throw Errors.AlreadyStarted(
                    $"Workflow execution is already {(taken.IsOpen ? "running" : "finished")}. WorkflowId: {request.WorkflowId}.",
                    new() { RunId = taken.Execution.RunId, StartRequestId = taken.RequestId });
        }

        return ns.Start(started, request.RequestId);
    }

    private static bool MayFollow(Run closed, WorkflowIdReusePolicy policy) => policy switch
    {
        WorkflowIdReusePolicy.RejectDuplicate => false,
        WorkflowIdReusePolicy.AllowDuplicateFailedOnly => closed.Status != WorkflowExecutionStatus.Completed,
        _ => true,
    };

    private static HistoryEvent FirstEvent(NamespaceData ns, StartWorkflowExecutionRequest request)
    {
        if (request.WorkflowExecutionTimeout.IfSet() is not null)
            throw Errors.Unimplemented("execution timeouts");
        if (request.CronSchedule.Length > 0 || request.RetryPolicy is not null || request.WorkflowStartDelay.IfSet() is not null)
            throw Errors.Unimplemented("cron schedules, start delays and retry policies on a workflow");
        if (ns.Attributes.ProblemWith(request.SearchAttributes) is { } problem)
            throw Errors.Invalid(problem);

        var runId = Guid.NewGuid().ToString();
        var taskTimeout = request.WorkflowTaskTimeout.IfSet() ?? DefaultTaskTimeout;
        return new()
        {
            UserMetadata = request.UserMetadata,
            WorkflowExecutionStartedEventAttributes = new()
            {
                WorkflowId = Require.Name(request.WorkflowId, "WorkflowId"),
                WorkflowType = new() { Name = Require.Name(request.WorkflowType?.Name, "WorkflowType") },
                TaskQueue = new() { Name = Require.Queue(request.TaskQueue), Kind = TaskQueueKind.Normal },
                Input = Require.WithinSize(request.Input),
                Memo = Require.WithinSize(request.Memo),
                SearchAttributes = request.SearchAttributes,
                Header = request.Header,
                Identity = request.Identity,
                WorkflowTaskTimeout = Duration.FromTimeSpan(taskTimeout < MaxTaskTimeout ? taskTimeout : MaxTaskTimeout),
                WorkflowRunTimeout = request.WorkflowRunTimeout,
                OriginalExecutionRunId = runId,
                FirstExecutionRunId = runId,
                Attempt = 1,
            },
        };
    }
}
