using Temporal.Jobs.Sandbox.Runs;
using Temporal.Jobs.Sandbox.Visibility;
using Temporalio.Api.Workflow.V1;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>The read-only calls: describe and list.</summary>
internal static class Descriptions
{
    private const int MaxPageSize = 1_000;

    public static GetSystemInfoResponse OfSystem() => new()
    {
        ServerVersion = "sandbox",
        Capabilities = new()
        {
            SignalAndQueryHeader = true,
            InternalErrorDifferentiation = true,
            ActivityFailureIncludeHeartbeat = true,
            EncodedFailureAttributes = true,
            UpsertMemo = true,
            SdkMetadata = true,
        },
    };

    public static DescribeNamespaceResponse OfNamespace(NamespaceData ns) => new()
    {
        NamespaceInfo = new()
        {
            Name = ns.Name,
            Id = ns.Id,
            State = NamespaceState.Registered,
            Capabilities = new(),
        },
        Config = new(),
    };

    public static DescribeTaskQueueResponse OfTaskQueue(NamespaceData ns, DescribeTaskQueueRequest request)
    {
        var name = Require.Queue(request.TaskQueue);
        var isActivity = request.TaskQueueType == TaskQueueType.Activity;
        return new() { Pollers = { isActivity ? ns.ActivityQueues.Pollers(name) : ns.WorkflowQueues.Pollers(name) } };
    }

    public static DescribeWorkflowExecutionResponse OfRun(NamespaceData ns, DescribeWorkflowExecutionRequest request)
    {
        var run = ns.Find(request.Execution);
        return new()
        {
            WorkflowExecutionInfo = InfoOf(run),
            ExecutionConfig = new()
            {
                TaskQueue = run.Started.TaskQueue,
                DefaultWorkflowTaskTimeout = run.Started.WorkflowTaskTimeout,
                UserMetadata = run.Log[1].UserMetadata,
            },
            PendingActivities = { run.Activities.OrderBy(pair => pair.Key).Select(pair => pair.Value.Describe()) },
            PendingWorkflowTask = !run.Tasks.IsPending ? null : new()
            {
                Attempt = run.Tasks.Attempt,
                State = run.Tasks.IsInFlight ? PendingWorkflowTaskState.Started : PendingWorkflowTaskState.Scheduled,
            },
        };
    }

    /// <summary>In Temporal's order: open runs first, newest first; then the closed, latest to close first.</summary>
    public static ListWorkflowExecutionsResponse List(NamespaceData ns, ListWorkflowExecutionsRequest request)
    {
        var size = request.PageSize is > 0 and < MaxPageSize ? request.PageSize : MaxPageSize;
        var after = request.NextPageToken.IsEmpty ? new("", long.MaxValue, long.MaxValue) : Token.Parse(request.NextPageToken);
        var runs = ns.Runs
            .Where(ListFilter.Parse(request.Query, ns.Attributes))
            .Where(run => SortKey(run).CompareTo((after.First, after.Second)) < 0)
            .OrderByDescending(SortKey)
            .Take(size)
            .ToList();
        var response = new ListWorkflowExecutionsResponse { Executions = { runs.Select(InfoOf) } };
        if (runs.Count == size)
            response.NextPageToken = new Token("", SortKey(runs[^1]).Closed, runs[^1].Sequence).ToWire();
        return response;
    }

    private static (long Closed, long Sequence) SortKey(Run run) => ((run.CloseTime ?? DateTime.MaxValue).Ticks, run.Sequence);

    private static WorkflowExecutionInfo InfoOf(Run run) => new()
    {
        Execution = run.Execution,
        Type = run.Started.WorkflowType,
        TaskQueue = run.Started.TaskQueue.Name,
        Status = run.Status,
        StartTime = run.StartTime.ToWire(),
        ExecutionTime = run.StartTime.ToWire(),
        CloseTime = run.CloseTime?.ToWire(),
        HistoryLength = run.Log.Count,
        HistorySizeBytes = run.Log.Bytes,
        FirstRunId = run.Started.FirstExecutionRunId,
        Memo = new() { Fields = { run.Properties.Memo } },
        SearchAttributes = new() { IndexedFields = { run.Properties.Attributes } },
    };
}
