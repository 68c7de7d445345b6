using Grpc.Core;
using Temporal.Jobs.Sandbox.Runs;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>The client calls on an existing run: signal, cancel, terminate, query and read history.</summary>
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

    public static void Signal(NamespaceData ns, SignalWorkflowExecutionRequest request) => ns
        .Find(request.WorkflowExecution)
        .Signal(SignalOf(request.SignalName, request.Input, request.Header, request.Identity), request.RequestId);

    public static void Cancel(NamespaceData ns, RequestCancelWorkflowExecutionRequest request) =>
        InChain(ns, request.WorkflowExecution, request.FirstExecutionRunId).RequestCancel(request.Reason, request.Identity);

    public static void Terminate(NamespaceData ns, TerminateWorkflowExecutionRequest request) =>
        InChain(ns, request.WorkflowExecution, request.FirstExecutionRunId)
            .RequireOpen()
            .Terminate(request.Reason, request.Identity, request.Details);

    public static async Task<QueryWorkflowResponse> QueryAsync(
        NamespaceData ns, QueryWorkflowRequest request, ServerCallContext call)
    {
        Require.Name(request.Query?.QueryType, "QueryType");
        Run run;
        using (ns.StateLock.Enter())
        {
            run = ns.Find(request.Execution);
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
        NamespaceData ns, GetWorkflowExecutionHistoryRequest request, ServerCallContext call)
    {
        Run run;
        Token wanted;
        using (ns.StateLock.Enter())
        {
            run = request.NextPageToken.IsEmpty ? ns.Find(request.Execution) : ns.Find(Token.Parse(request.NextPageToken));
            wanted = request.NextPageToken.IsEmpty
                ? new(run.Execution.RunId, 1, request.WaitNewEvent ? HistoryPage.UntilClosed : run.Log.Count)
                : Token.Parse(request.NextPageToken);
        }

        var closeOnly = request.HistoryEventFilterType == HistoryEventFilterType.CloseEvent;
        var page = await ns.StateLock.UntilAsync(run.Changed, Read, call.PollTimeout(), call.CancellationToken)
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

    /// <summary>
    /// Finds the run for a workflow handle. A handle from a start follows continue-as-new, but must not reach a later start under
    /// the same workflow id.
    /// </summary>
    private static Run InChain(NamespaceData ns, WorkflowExecution? execution, string firstRunId)
    {
        if (firstRunId.Length == 0)
            return ns.Find(execution);

        var run = ns.Find(new WorkflowExecution { WorkflowId = execution?.WorkflowId ?? "" });
        return run.Started.FirstExecutionRunId == firstRunId ? run : throw Errors.NotFound("workflow execution not found");
    }
}
