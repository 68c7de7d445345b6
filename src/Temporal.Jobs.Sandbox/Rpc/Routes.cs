using Google.Protobuf.WellKnownTypes;
using Grpc.AspNetCore.Server.Model;
using Temporal.Jobs.Sandbox.Runs;
using Temporalio.Api.OperatorService.V1;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>Every method that the Sandbox answers. Grpc.AspNetCore answers the rest with Unimplemented.</summary>
internal sealed class Routes : IServiceMethodProvider<Frontend>
{
    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<Frontend> context)
    {
        // The health messages are one string and one enum, which these wrappers encode alike. 1 is SERVING.
        new Binder(context, "grpc.health.v1.Health").Fixed<StringValue, Int32Value>("Check", new() { Value = 1 });

        var operators = new Binder(context, "temporal.api.operatorservice.v1.OperatorService");
        operators.Locked<ListSearchAttributesRequest, ListSearchAttributesResponse>((ns, _) => ns.Attributes.List());
        operators.Locked<AddSearchAttributesRequest, AddSearchAttributesResponse>((ns, r) =>
            ns.Attributes.Add(r.SearchAttributes));

        var api = new Binder(context, "temporal.api.workflowservice.v1.WorkflowService");
        api.Fixed<GetSystemInfoRequest, GetSystemInfoResponse>("GetSystemInfo", Descriptions.OfSystem());
        api.Locked<DescribeNamespaceRequest, DescribeNamespaceResponse>((ns, _) => Descriptions.OfNamespace(ns));
        api.Locked<DescribeTaskQueueRequest, DescribeTaskQueueResponse>(Descriptions.OfTaskQueue);
        api.Locked<DescribeWorkflowExecutionRequest, DescribeWorkflowExecutionResponse>(Descriptions.OfRun);
        api.Locked<ListWorkflowExecutionsRequest, ListWorkflowExecutionsResponse>(Descriptions.List);

        api.Locked<StartWorkflowExecutionRequest, StartWorkflowExecutionResponse>(Starts.Start);
        api.Locked<SignalWithStartWorkflowExecutionRequest, SignalWithStartWorkflowExecutionResponse>(Starts.SignalWithStart);
        api.Locked<SignalWorkflowExecutionRequest, SignalWorkflowExecutionResponse>(ClientCalls.Signal);
        api.Locked<RequestCancelWorkflowExecutionRequest, RequestCancelWorkflowExecutionResponse>(ClientCalls.Cancel);
        api.Locked<TerminateWorkflowExecutionRequest, TerminateWorkflowExecutionResponse>(ClientCalls.Terminate);
        api.Waiting<QueryWorkflowRequest, QueryWorkflowResponse>(ClientCalls.QueryAsync);
        api.Waiting<GetWorkflowExecutionHistoryRequest, GetWorkflowExecutionHistoryResponse>(ClientCalls.HistoryAsync);

        BindWorkflowWorker(api);
        BindActivityWorker(api);
    }

    private static void BindWorkflowWorker(Binder api)
    {
        api.Waiting<PollWorkflowTaskQueueRequest, PollWorkflowTaskQueueResponse>((ns, r, call) =>
            ns.WorkflowQueues.PollAsync(Require.Queue(r.TaskQueue), r.Identity, call.PollTimeout(), call.CancellationToken));
        api.Locked<RespondWorkflowTaskCompletedRequest, RespondWorkflowTaskCompletedResponse>((ns, r) =>
            RunOf(ns, r.TaskToken, out var token).Tasks.Complete(token, r));
        api.Locked<RespondWorkflowTaskFailedRequest, RespondWorkflowTaskFailedResponse>((ns, r) =>
            RunOf(ns, r.TaskToken, out var token).Tasks.Fail(token, r));
        api.Locked<RespondQueryTaskCompletedRequest, RespondQueryTaskCompletedResponse>((ns, r) =>
            RunOf(ns, r.TaskToken, out var token).Queries
                .Answer(token, new() { ResultType = r.CompletedType, Answer = r.QueryResult, ErrorMessage = r.ErrorMessage }));
        api.Locked<ResetStickyTaskQueueRequest, ResetStickyTaskQueueResponse>((ns, r) =>
            ns.Find(r.Execution).Tasks.ClearSticky());
        api.Locked<ShutdownWorkerRequest, ShutdownWorkerResponse>((ns, r) => ns.WorkflowQueues.Retire(r.StickyTaskQueue));
    }

    private static void BindActivityWorker(Binder api)
    {
        api.Waiting<PollActivityTaskQueueRequest, PollActivityTaskQueueResponse>((ns, r, call) =>
            ns.ActivityQueues.PollAsync(Require.Queue(r.TaskQueue), r.Identity, call.PollTimeout(), call.CancellationToken));
        api.Locked<RecordActivityTaskHeartbeatRequest, RecordActivityTaskHeartbeatResponse>((ns, r) =>
            new() { CancelRequested = ActivityOf(ns, r.TaskToken).Heartbeat(r.Details) });
        api.Locked<RecordActivityTaskHeartbeatByIdRequest, RecordActivityTaskHeartbeatByIdResponse>((ns, r) =>
        {
            var run = ns.Find(new WorkflowExecution { WorkflowId = r.WorkflowId, RunId = r.RunId });
            return new() { CancelRequested = PendingActivity.Find(run, r.ActivityId).Heartbeat(r.Details) };
        });
        api.Locked<RespondActivityTaskCompletedRequest, RespondActivityTaskCompletedResponse>((ns, r) =>
            ActivityOf(ns, r.TaskToken).Complete(r.Result));
        api.Locked<RespondActivityTaskFailedRequest, RespondActivityTaskFailedResponse>((ns, r) =>
            ActivityOf(ns, r.TaskToken).Fail(r.Failure, r.LastHeartbeatDetails));
        api.Locked<RespondActivityTaskCanceledRequest, RespondActivityTaskCanceledResponse>((ns, r) =>
            ActivityOf(ns, r.TaskToken).ConfirmCancel(r.Details));
    }

    private static Run RunOf(NamespaceData ns, ByteString bytes, out Token token) => ns.Find(token = Token.Parse(bytes));

    private static PendingActivity ActivityOf(NamespaceData ns, ByteString bytes) =>
        PendingActivity.Find(RunOf(ns, bytes, out var token), token);
}
