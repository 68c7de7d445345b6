using Temporalio.Api.Command.V1;
using Temporalio.Api.WorkflowService.V1;
using static Temporal.Jobs.Sandbox.Tests.Support.ManualWorker;

namespace Temporal.Jobs.Sandbox.Tests;

public sealed class WorkflowTaskTests : ContractTest
{
    private static readonly EventType[] Opening = [WorkflowExecutionStarted, WorkflowTaskScheduled, WorkflowTaskStarted];

    [Fact]
    public async Task A_signal_waits_for_the_task_in_flight_and_follows_its_commands()
    {
        await StartAsync();
        var task = await Manual.PollAsync();
        await Manual.SignalAsync();
        Assert.Equal(Opening, await EventTypesAsync());

        await Manual.CompleteAsync(task, [Marker()]);
        Assert.Equal(
            [.. Opening, WorkflowTaskCompleted, MarkerRecorded, WorkflowExecutionSignaled, WorkflowTaskScheduled],
            await EventTypesAsync());
        await AssertRefusedAsync(Code.NotFound, () => Manual.CompleteAsync(task, []));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_cannot_close_over_a_signal_that_it_has_not_seen(bool continueAsNew)
    {
        var close = !continueAsNew ? Close : new Command
        {
            CommandType = CommandType.ContinueAsNewWorkflowExecution,
            ContinueAsNewWorkflowExecutionCommandAttributes = new(),
        };
        await StartAsync();
        var task = await Manual.PollAsync();
        await Manual.SignalAsync();

        var refusal = await Assert.ThrowsAsync<RpcException>(() => Manual.CompleteAsync(task, [Marker(), close]));
        Assert.Equal((Code.InvalidArgument, "UnhandledCommand"), (refusal.Code, refusal.Message));
        Assert.Equal([.. Opening, WorkflowTaskFailed, WorkflowExecutionSignaled, WorkflowTaskScheduled], await EventTypesAsync());

        await Manual.PollAsync();
        await AssertRefusedAsync(Code.ResourceExhausted, () => Manual.SignalAsync());
    }

    [Fact]
    public async Task Repeated_failures_add_nothing_to_the_history()
    {
        await Client.StartWorkflowAsync("Manual", [], new(Id, Id) { TaskTimeout = TimeSpan.FromSeconds(4) });
        await Manual.FailAsync(await Manual.PollAsync());
        await Manual.FailAsync(await Manual.PollAsync());

        var third = await Manual.PollAsync();
        await Manual.CompleteAsync(third, []);
        EventType[] seen = [.. Opening, WorkflowTaskFailed, WorkflowTaskScheduled, WorkflowTaskStarted];
        Assert.Equal(3, third.Attempt);
        Assert.Equal(seen, third.History.Events.Select(e => e.EventType));
        Assert.Equal([.. seen, WorkflowTaskCompleted], await EventTypesAsync());
    }

    [Fact]
    public async Task A_signal_after_a_failure_reaches_the_next_attempt()
    {
        await StartAsync();
        await Manual.FailAsync(await Manual.PollAsync());
        await Manual.SignalAsync();

        Assert.Equal(
            [.. Opening, WorkflowTaskFailed, WorkflowExecutionSignaled, WorkflowTaskScheduled, WorkflowTaskStarted],
            (await Manual.PollAsync()).History.Events.Select(e => e.EventType));
    }

    [Fact]
    public async Task A_task_that_times_out_is_given_out_again_and_its_old_token_is_stale()
    {
        await Client.StartWorkflowAsync("Manual", [], new(Id, Id) { TaskTimeout = TimeSpan.FromSeconds(1) });
        var lost = await Manual.PollAsync();

        var again = await Manual.PollAsync();
        Assert.Equal(TimeoutType.StartToClose, again.History.Events[3].WorkflowTaskTimedOutEventAttributes.TimeoutType);
        await AssertRefusedAsync(Code.NotFound, () => Manual.CompleteAsync(lost, []));
    }

    [Fact]
    public async Task A_sticky_worker_gets_only_new_events_and_another_takes_over_when_it_stops_polling()
    {
        await StartAsync();
        var sticky = await StickAsync(await Manual.PollAsync());
        Assert.Equal([4, 5, 6, 7], sticky.History.Events.Select(e => e.EventId));
        Assert.Equal(3, sticky.PreviousStartedEventId);
        await Manual.CompleteAsync(sticky, [], StickFor(1));
        await Manual.SignalAsync();

        var events = (await Manual.PollAsync()).History.Events;
        Assert.Equal(1, events[0].EventId);
        Assert.Equal(TimeoutType.ScheduleToStart, events[^3].WorkflowTaskTimedOutEventAttributes.TimeoutType);
    }

    [Fact]
    public async Task Resetting_stickiness_sends_the_next_task_to_any_worker_at_once()
    {
        await StartAsync();
        await Manual.CompleteAsync(await StickAsync(await Manual.PollAsync()), [], StickFor(600));

        await Client.WorkflowService.ResetStickyTaskQueueAsync(
            new() { Namespace = Namespace, Execution = new() { WorkflowId = Id } });
        await Manual.SignalAsync();
        Assert.DoesNotContain((await Manual.PollAsync()).History.Events, e => e.EventType == WorkflowTaskTimedOut);
    }

    [Fact]
    public async Task A_timer_that_fires_during_the_task_that_cancels_it_is_only_cancelled()
    {
        Command start = new()
        {
            CommandType = CommandType.StartTimer,
            StartTimerCommandAttributes = new() { TimerId = "timer", StartToFireTimeout = Seconds(0.01) },
        };
        Command cancel = new()
        {
            CommandType = CommandType.CancelTimer,
            CancelTimerCommandAttributes = new() { TimerId = "timer" },
        };
        await StartAsync();

        // The timer's firing cannot be seen yet, but this later timeout can.
        var witness = Manual.Activity(activity => activity.ScheduleToStartTimeout = Seconds(0.1));
        var response = await Manual.CompleteAsync(await Manual.PollAsync(), [start, witness], AskForNextTask);
        await Eventually.TrueAsync(async () => !(await Manual.PendingActivitiesAsync()).Any());
        await Manual.CompleteAsync(response.WorkflowTask, [cancel]);

        Assert.Equal([TimerCanceled, ActivityTaskTimedOut, WorkflowTaskScheduled], (await EventTypesAsync()).TakeLast(3));
    }

    [Fact]
    public async Task Terminating_a_run_keeps_the_signals_that_were_waiting()
    {
        await StartAsync();
        var task = await Manual.PollAsync();
        await Manual.SignalAsync();
        await Handle.TerminateAsync();

        Assert.Equal(
            [.. Opening, WorkflowTaskFailed, WorkflowExecutionSignaled, WorkflowExecutionTerminated], await EventTypesAsync());
        await AssertRefusedAsync(Code.NotFound, () => Manual.CompleteAsync(task, []));
    }

    private Action<RespondWorkflowTaskCompletedRequest> StickFor(int seconds) => request => request.StickyAttributes = new()
    {
        WorkerTaskQueue = Manual.Queue(sticky: true),
        ScheduleToStartTimeout = Seconds(seconds),
    };

    private async Task<PollWorkflowTaskQueueResponse> StickAsync(PollWorkflowTaskQueueResponse task)
    {
        var poll = Manual.PollAsync(sticky: true);
        await Manual.IsPolledAsync(TaskQueueType.Workflow, sticky: true);
        await Manual.CompleteAsync(task, [], StickFor(600));
        await Manual.SignalAsync();
        return await poll;
    }
}
