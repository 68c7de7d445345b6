using Grpc.Core;
using Temporal.Jobs.Sandbox.Runs;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>What clients ask of a run that exists.</summary>
internal static class ClientCalls
{
    public static WorkflowExecutionSignaledEventAttributes SignalOf(
        string name, Payloads? input, Header? header, string identity) => new()
        {
            SignalName = Require.Name(name, "SignalName"),
            Input = Require.WithinSize(input),
            Header = header,
            Identity = identity,
        };

    public static void Signal(NamespaceData space, SignalWorkflowExecutionRequest request) => space
        .Find(request.WorkflowExecution)
        .Signal(SignalOf(request.SignalName, request.Input, request.Header, request.Identity), request.RequestId);

    public static void Cancel(NamespaceData space, RequestCancelWorkflowExecutionRequest request) =>
        InChain(space, request.WorkflowExecution, request.FirstExecutionRunId).RequestCancel(request.Reason, request.Identity);

    public static void Terminate(NamespaceData space, TerminateWorkflowExecutionRequest request) =>
        InChain(space, request.WorkflowExecution, request.FirstExecutionRunId)
            .RequireOpen()
            .Terminate(request.Reason, request.Identity, request.Details);

    public static async Task<QueryWorkflowResponse> QueryAsync(NamespaceData space, QueryWorkflowRequest request, ServerCallContext call)
    {
        Require.Name(request.Query?.QueryType, "QueryType");
        Run run;
        using (space.Gate.Enter())
        {
            run = space.Find(request.Execution);
            var rejected = !run.IsOpen && request.QueryRejectCondition switch
            {
                QueryRejectCondition.NotOpen => true,
                QueryRejectCondition.NotCompletedCleanly => run.Status != WorkflowExecutionStatus.Completed,
                _ => false,
            };
            if (rejected)
                return new() { QueryRejected = new() { Status = run.Status } };
        }

        var result = await run.Queries.AskAsync(request.Query!, call.CancellationToken);
        return result.ResultType == QueryResultType.Answered
            ? new() { QueryResult = result.Answer }
            : throw Errors.QueryFailed(result.ErrorMessage);
    }

    public static async Task<GetWorkflowExecutionHistoryResponse> HistoryAsync(
        NamespaceData space, GetWorkflowExecutionHistoryRequest request, ServerCallContext call)
    {
        Run run;
        Token wanted;
        using (space.Gate.Enter())
        {
            run = request.NextPageToken.IsEmpty ? space.Find(request.Execution) : space.Find(Token.Parse(request.NextPageToken));
            wanted = request.NextPageToken.IsEmpty
                ? new(run.Execution.RunId, 1, request.WaitNewEvent ? HistoryPage.UntilClosed : run.Log.Count)
                : Token.Parse(request.NextPageToken);
        }

        var closeOnly = request.HistoryEventFilterType == HistoryEventFilterType.CloseEvent;
        var page = await space.Gate.UntilAsync(run.Changed, Read, call.PollTimeout(), call.CancellationToken)
            ?? new(new(), wanted.ToWire());
        return new() { History = page.History, NextPageToken = page.NextToken };

        HistoryPage? Read()
        {
            if (run.IsOpen && request.WaitNewEvent && (closeOnly || wanted.First > run.Log.Count))
                return null;
            if (closeOnly)
                return HistoryPage.Read(run, run.IsOpen ? run.Log.Count + 1 : run.Log.Count, run.Log.Count);
            return HistoryPage.Read(run, wanted.First, wanted.Second, request.MaximumPageSize);
        }
    }

    /// <summary>A handle from a start follows continue-as-new, but must not reach a later start under the same id.</summary>
    private static Run InChain(NamespaceData space, WorkflowExecution? execution, string firstRunId)
    {
        if (firstRunId.Length == 0)
            return space.Find(execution);

        var run = space.Find(new WorkflowExecution { WorkflowId = execution?.WorkflowId ?? "" });
        return run.Started.FirstExecutionRunId == firstRunId ? run : throw Errors.NotFound("workflow execution not found");
    }
}
