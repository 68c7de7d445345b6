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
        operators.Locked<ListSearchAttributesRequest, ListSearchAttributesResponse>((space, _) => space.Attributes.List());
        operators.Locked<AddSearchAttributesRequest, AddSearchAttributesResponse>((space, r) =>
            space.Attributes.Add(r.SearchAttributes));

        var api = new Binder(context, "temporal.api.workflowservice.v1.WorkflowService");
        api.Fixed<GetSystemInfoRequest, GetSystemInfoResponse>("GetSystemInfo", Descriptions.OfSystem());
        api.Locked<DescribeNamespaceRequest, DescribeNamespaceResponse>((space, _) => Descriptions.OfNamespace(space));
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
        api.Waiting<PollWorkflowTaskQueueRequest, PollWorkflowTaskQueueResponse>((space, r, call) =>
            space.WorkflowQueues.PollAsync(Require.Queue(r.TaskQueue), r.Identity, call.PollTimeout(), call.CancellationToken));
        api.Locked<RespondWorkflowTaskCompletedRequest, RespondWorkflowTaskCompletedResponse>((space, r) =>
            RunOf(space, r.TaskToken, out var token).Tasks.Complete(token, r));
        api.Locked<RespondWorkflowTaskFailedRequest, RespondWorkflowTaskFailedResponse>((space, r) =>
            RunOf(space, r.TaskToken, out var token).Tasks.Fail(token, r));
        api.Locked<RespondQueryTaskCompletedRequest, RespondQueryTaskCompletedResponse>((space, r) =>
            RunOf(space, r.TaskToken, out var token).Queries
                .Answer(token, new() { ResultType = r.CompletedType, Answer = r.QueryResult, ErrorMessage = r.ErrorMessage }));
        api.Locked<ResetStickyTaskQueueRequest, ResetStickyTaskQueueResponse>((space, r) =>
            space.Find(r.Execution).Tasks.Unstick());
        api.Locked<ShutdownWorkerRequest, ShutdownWorkerResponse>((space, r) => space.WorkflowQueues.Retire(r.StickyTaskQueue));
    }

    private static void BindActivityWorker(Binder api)
    {
        api.Waiting<PollActivityTaskQueueRequest, PollActivityTaskQueueResponse>((space, r, call) =>
            space.ActivityQueues.PollAsync(Require.Queue(r.TaskQueue), r.Identity, call.PollTimeout(), call.CancellationToken));
        api.Locked<RecordActivityTaskHeartbeatRequest, RecordActivityTaskHeartbeatResponse>((space, r) =>
            new() { CancelRequested = ActivityOf(space, r.TaskToken).Heartbeat(r.Details) });
        api.Locked<RecordActivityTaskHeartbeatByIdRequest, RecordActivityTaskHeartbeatByIdResponse>((space, r) =>
        {
            var run = space.Find(new WorkflowExecution { WorkflowId = r.WorkflowId, RunId = r.RunId });
            return new() { CancelRequested = PendingActivity.Find(run, r.ActivityId).Heartbeat(r.Details) };
        });
        api.Locked<RespondActivityTaskCompletedRequest, RespondActivityTaskCompletedResponse>((space, r) =>
            ActivityOf(space, r.TaskToken).Complete(r.Result));
        api.Locked<RespondActivityTaskFailedRequest, RespondActivityTaskFailedResponse>((space, r) =>
            ActivityOf(space, r.TaskToken).Fail(r.Failure, r.LastHeartbeatDetails));
        api.Locked<RespondActivityTaskCanceledRequest, RespondActivityTaskCanceledResponse>((space, r) =>
            ActivityOf(space, r.TaskToken).ConfirmCancel(r.Details));
    }

    private static Run RunOf(NamespaceData space, ByteString bytes, out Token token) => space.Find(token = Token.Parse(bytes));

    private static PendingActivity ActivityOf(NamespaceData space, ByteString bytes) =>
        PendingActivity.Find(RunOf(space, bytes, out var token), token);
}
