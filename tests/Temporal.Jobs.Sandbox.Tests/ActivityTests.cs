using Temporalio.Api.Command.V1;
using static Temporal.Jobs.Sandbox.Tests.Support.ManualWorker;

namespace Temporal.Jobs.Sandbox.Tests;

public sealed class ActivityTests : ContractTest
{
    private const long ScheduledId = 5;

    private static Command Cancel => new()
    {
        CommandType = CommandType.RequestCancelActivityTask,
        RequestCancelActivityTaskCommandAttributes = new() { ScheduledEventId = ScheduledId },
    };

    [Fact]
    public async Task An_activity_runs_on_the_queue_that_it_names_and_completes_once()
    {
        var machine = new ManualWorker(Client, $"{Id}@machine");
        await ScheduleAsync(activity => activity.TaskQueue = machine.Queue());
        var running = await machine.TakeActivityAsync();
        await running.CompleteAsync("paid");

        var completed = (await EventAsync(ActivityTaskCompleted)).ActivityTaskCompletedEventAttributes;
        Assert.Equal((ScheduledId, ScheduledId + 1), (completed.ScheduledEventId, completed.StartedEventId));
        await AssertRefusedAsync(Code.NotFound, () => running.CompleteAsync("again"));
    }

    [Theory]
    [InlineData(TimeoutType.ScheduleToStart, RetryState.NonRetryableFailure)]
    [InlineData(TimeoutType.StartToClose, RetryState.MaximumAttemptsReached)]
    [InlineData(TimeoutType.ScheduleToClose, RetryState.NonRetryableFailure)]
    [InlineData(TimeoutType.Heartbeat, RetryState.MaximumAttemptsReached)]
    public async Task Each_timeout_ends_an_activity_that_has_one_attempt(TimeoutType type, RetryState state)
    {
        await ScheduleAsync(activity => _ = type switch
        {
            TimeoutType.ScheduleToStart => activity.ScheduleToStartTimeout = Seconds(0.1),
            TimeoutType.StartToClose => activity.StartToCloseTimeout = Seconds(0.1),
            TimeoutType.ScheduleToClose => activity.ScheduleToCloseTimeout = Seconds(4),
            _ => activity.HeartbeatTimeout = Seconds(0.1),
        });
        if (type != TimeoutType.ScheduleToStart)
            await Manual.TakeActivityAsync();

        var timedOut = (await EventAsync(ActivityTaskTimedOut)).ActivityTaskTimedOutEventAttributes;
        Assert.Equal(type, timedOut.Failure.TimeoutFailureInfo.TimeoutType);

        // Later servers say Timeout where 1.29 says NonRetryableFailure.
        Assert.Equal(state, timedOut.RetryState == RetryState.Timeout ? RetryState.NonRetryableFailure : timedOut.RetryState);
        Assert.Equal(type != TimeoutType.ScheduleToStart, timedOut.StartedEventId > 0);
    }

    [Fact]
    public async Task A_retry_gets_the_last_heartbeat_and_the_old_token_is_stale()
    {
        await ScheduleAsync(activity => (activity.HeartbeatTimeout, activity.RetryPolicy.MaximumAttempts) = (Seconds(4), 2));
        var first = await Manual.TakeActivityAsync();
        await first.HeartbeatAsync(new() { Details = [42] });
        var pending = Assert.Single(await Manual.PendingActivitiesAsync());
        Assert.Equal((PendingActivityState.Started, 1), (pending.State, pending.Attempt));

        var second = await Manual.PollActivityAsync();
        Assert.Equal((2, "42"), (second.Attempt, second.HeartbeatDetails.Payloads_[0].Data.ToStringUtf8()));
        await AssertRefusedAsync(Code.NotFound, () => first.HeartbeatAsync());
    }

    [Theory]
    [InlineData(1, false, RetryState.MaximumAttemptsReached)]
    [InlineData(0, true, RetryState.NonRetryableFailure)]
    public async Task A_failure_is_final_when_the_policy_or_the_error_says_so(int attempts, bool nonRetryable, RetryState state)
    {
        await ScheduleAsync(activity => activity.RetryPolicy.MaximumAttempts = attempts);
        await (await Manual.TakeActivityAsync()).FailAsync(new ApplicationFailureException("no", nonRetryable: nonRetryable));

        Assert.Equal(state, (await EventAsync(ActivityTaskFailed)).ActivityTaskFailedEventAttributes.RetryState);
    }

    [Fact]
    public async Task A_running_activity_hears_of_cancellation_in_a_heartbeat()
    {
        await ScheduleAsync();
        var running = await Manual.TakeActivityAsync();
        await AssertRefusedAsync(Code.InvalidArgument, () => running.ReportCancellationAsync());
        await Manual.SignalAsync();
        await Manual.StepAsync(Cancel);

        await Assert.ThrowsAsync<AsyncActivityCanceledException>(() => running.HeartbeatAsync());
        await running.ReportCancellationAsync();
        Assert.Equal([ActivityTaskStarted, ActivityTaskCanceled, WorkflowTaskScheduled], (await EventTypesAsync()).TakeLast(3));
    }

    [Fact]
    public async Task An_activity_that_has_not_started_is_cancelled_at_once()
    {
        await ScheduleAsync();
        await Manual.SignalAsync();
        await Manual.StepAsync(Cancel, Marker());

        Assert.Equal(
            [ActivityTaskCancelRequested, MarkerRecorded, ActivityTaskCanceled, WorkflowTaskScheduled],
            (await EventTypesAsync()).TakeLast(4));
    }

    [Fact]
    public async Task An_outcome_that_arrives_during_a_task_is_written_after_the_signals()
    {
        await ScheduleAsync();
        var running = await Manual.TakeActivityAsync();
        await Manual.SignalAsync();
        var task = await Manual.PollAsync();
        await running.CompleteAsync();
        await Manual.SignalAsync();
        await Manual.CompleteAsync(task, [Cancel]);

        Assert.Equal(
            [ActivityTaskCancelRequested, ActivityTaskStarted, WorkflowExecutionSignaled, ActivityTaskCompleted],
            (await EventTypesAsync()).SkipLast(1).TakeLast(4));
    }

    [Fact]
    public async Task An_activity_cannot_report_to_a_closed_run()
    {
        await ScheduleAsync();
        var running = await Manual.TakeActivityAsync();
        await Handle.TerminateAsync();

        await AssertRefusedAsync(Code.NotFound, () => running.HeartbeatAsync());
    }

    [Fact]
    public async Task An_abandoned_poll_swallows_no_task()
    {
        using var abandon = new CancellationTokenSource();
        var poll = Manual.PollActivityAsync(abandon.Token);
        await Manual.IsPolledAsync(TaskQueueType.Activity);
        await abandon.CancelAsync();
        await Assert.ThrowsAnyAsync<Exception>(() => poll);

        await ScheduleAsync();
        Assert.Equal(1, (await Manual.PollActivityAsync()).Attempt);
    }

    private async Task ScheduleAsync(Action<ScheduleActivityTaskCommandAttributes>? adjust = null)
    {
        await StartAsync();
        await Manual.StepAsync(Manual.Activity(adjust));
    }
}
