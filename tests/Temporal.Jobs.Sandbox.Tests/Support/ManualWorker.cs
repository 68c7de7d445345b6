using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Temporalio.Api.Command.V1;
using Temporalio.Api.Common.V1;
using Temporalio.Api.TaskQueue.V1;
using Temporalio.Api.Workflow.V1;
using Temporalio.Api.WorkflowService.V1;

namespace Temporal.Jobs.Sandbox.Tests.Support;

/// <summary>Makes a worker's calls one at a time, so that a test decides every race.</summary>
internal sealed class ManualWorker(TemporalClient client, string queue)
{
    public const string Namespace = "default";

    public static Command Close => new()
    {
        CommandType = CommandType.CompleteWorkflowExecution,
        CompleteWorkflowExecutionCommandAttributes = new(),
    };

    private WorkflowService Service => client.WorkflowService;

    public static Duration Seconds(double seconds) => Duration.FromTimeSpan(TimeSpan.FromSeconds(seconds));

    public static Payloads Bytes(int count) =>
        new() { Payloads_ = { new Payload { Data = ByteString.CopyFrom(new byte[count]) } } };

    public static Command Marker(int bytes = 0) => new()
    {
        CommandType = CommandType.RecordMarker,
        RecordMarkerCommandAttributes = new() { MarkerName = "marker", Details = { ["data"] = Bytes(bytes) } },
    };

    public TaskQueue Queue(bool sticky = false) =>
        sticky ? new() { Name = $"{queue}-sticky", Kind = TaskQueueKind.Sticky, NormalName = queue } : new() { Name = queue };

    public Command Activity(Action<ScheduleActivityTaskCommandAttributes>? adjust = null)
    {
        var activity = new ScheduleActivityTaskCommandAttributes
        {
            ActivityId = Guid.NewGuid().ToString(),
            ActivityType = new() { Name = "Manual" },
            TaskQueue = Queue(),
            StartToCloseTimeout = Seconds(600),
            RetryPolicy = new() { MaximumAttempts = 1, InitialInterval = Seconds(0.01) },
        };
        adjust?.Invoke(activity);
        return new() { CommandType = CommandType.ScheduleActivityTask, ScheduleActivityTaskCommandAttributes = activity };
    }

    public static void AskForNextTask(RespondWorkflowTaskCompletedRequest request) =>
        request.ForceCreateNewWorkflowTask = request.ReturnNewWorkflowTask = true;

    public Task<PollWorkflowTaskQueueResponse> PollAsync(bool sticky = false) => Service.PollWorkflowTaskQueueAsync(new()
    {
        Namespace = Namespace,
        Identity = "manual",
        TaskQueue = Queue(sticky),
    }, new() { Timeout = Eventually.WaitLimit });

    public Task<RespondWorkflowTaskCompletedResponse> CompleteAsync(
        PollWorkflowTaskQueueResponse task,
        IEnumerable<Command> commands,
        Action<RespondWorkflowTaskCompletedRequest>? adjust = null)
    {
        var request = new RespondWorkflowTaskCompletedRequest { Namespace = Namespace, TaskToken = task.TaskToken };
        request.Commands.Add(commands);
        adjust?.Invoke(request);
        return Service.RespondWorkflowTaskCompletedAsync(request);
    }

    public async Task StepAsync(params Command[] commands) => await CompleteAsync(await PollAsync(), commands);

    public Task FailAsync(PollWorkflowTaskQueueResponse task) => Service.RespondWorkflowTaskFailedAsync(new()
    {
        Namespace = Namespace,
        TaskToken = task.TaskToken,
        Cause = WorkflowTaskFailedCause.WorkflowWorkerUnhandledFailure,
        Failure = new() { Message = "a bug" },
    });

    public Task<PollActivityTaskQueueResponse> PollActivityAsync(CancellationToken ct = default) =>
        Service.PollActivityTaskQueueAsync(
            new() { Namespace = Namespace, Identity = "manual", TaskQueue = Queue() },
            new() { Timeout = Eventually.WaitLimit, CancellationToken = ct });

    public async Task<AsyncActivityHandle> TakeActivityAsync() =>
        client.GetAsyncActivityHandle((await PollActivityAsync()).TaskToken.ToByteArray());

    public async Task<IEnumerable<PendingActivityInfo>> PendingActivitiesAsync() =>
        (await Service.DescribeWorkflowExecutionAsync(new() { Namespace = Namespace, Execution = new() { WorkflowId = queue } }))
        .PendingActivities;

    public Task IsPolledAsync(TaskQueueType type, bool sticky = false) => Eventually.TrueAsync(async () =>
    {
        var description = await Service.DescribeTaskQueueAsync(new()
        {
            Namespace = Namespace,
            TaskQueue = Queue(sticky),
            TaskQueueType = type,
        });
        return description.Pollers.Any(poller => poller.Identity == "manual");
    });

    public Task SignalAsync(string requestId = "", string runId = "", int bytes = 0) => Service.SignalWorkflowExecutionAsync(new()
    {
        Namespace = Namespace,
        WorkflowExecution = new() { WorkflowId = queue, RunId = runId },
        SignalName = "manual",
        RequestId = requestId,
        Input = Bytes(bytes),
    });
}
