using Temporalio.Api.WorkflowService.V1;
using static Temporal.Jobs.Sandbox.Tests.Support.ManualWorker;

namespace Temporal.Jobs.Sandbox.Tests;

public sealed class LimitTests : ContractTest
{
    private const int MiB = 1024 * 1024;

    [Theory]
    [InlineData(3, Code.InvalidArgument)]
    [InlineData(5, Code.ResourceExhausted)]
    public async Task An_oversize_signal_is_refused(int mebibytes, Code code)
    {
        await StartAsync();

        await AssertRefusedAsync(code, () => Manual.SignalAsync(bytes: mebibytes * MiB));
    }

    [Fact]
    public async Task An_oversize_result_fails_the_activity_for_good()
    {
        await StartAsync();
        await Manual.StepAsync(Manual.Activity(activity => activity.RetryPolicy.MaximumAttempts = 0));
        await (await Manual.TakeActivityAsync()).CompleteAsync(new string('x', 3 * MiB));

        var failed = (await EventAsync(ActivityTaskFailed)).ActivityTaskFailedEventAttributes;
        Assert.Equal("Complete result exceeds size limit.", failed.Failure.Message);
    }

    [Fact]
    public async Task An_oversize_command_terminates_the_run()
    {
        await StartAsync();

        await AssertRefusedAsync(Code.InvalidArgument, () => Manual.StepAsync(Marker(3 * MiB)));
        Assert.Equal([WorkflowTaskFailed, WorkflowExecutionTerminated], (await EventTypesAsync()).TakeLast(2));
    }

    [Fact]
    public async Task A_task_that_would_leave_2001_activities_pending_fails_whole()
    {
        await StartAsync();
        var activities = Enumerable.Range(0, 2_001).Select(_ => Manual.Activity());

        await AssertRefusedAsync(Code.InvalidArgument, () => Manual.StepAsync([.. activities]));
        var failed = (await EventAsync(WorkflowTaskFailed)).WorkflowTaskFailedEventAttributes;
        Assert.Equal(WorkflowTaskFailedCause.PendingActivitiesLimitExceeded, failed.Cause);
        Assert.Empty(await Manual.PendingActivitiesAsync());
    }

    [Fact]
    public async Task An_activity_without_a_task_queue_is_refused()
    {
        await StartAsync();
        var homeless = Manual.Activity(activity => activity.TaskQueue = new());

        await AssertRefusedAsync(Code.InvalidArgument, () => Manual.StepAsync(homeless));
    }

    [Fact]
    public async Task The_101st_event_that_waits_for_a_task_fails_that_task()
    {
        await StartAsync();
        await Manual.PollAsync();
        for (var i = 0; i < 100; i++)
            await Manual.SignalAsync();
        Assert.DoesNotContain(WorkflowTaskFailed, await EventTypesAsync());

        await Manual.SignalAsync();
        var failed = (await EventAsync(WorkflowTaskFailed)).WorkflowTaskFailedEventAttributes;
        Assert.Equal(WorkflowTaskFailedCause.ForceCloseCommand, failed.Cause);
        Assert.Equal(101, (await EventTypesAsync()).Count(type => type == WorkflowExecutionSignaled));
    }

    [Fact]
    public async Task A_run_takes_10000_signals()
    {
        await StartAsync();
        for (var i = 0; i < 10_000; i++)
            await Manual.SignalAsync();

        await AssertRefusedAsync(Code.InvalidArgument, () => Manual.SignalAsync());
    }

    [Theory]
    [InlineData(2_100, 0, 1, "Workflow history count exceeds limit.")]
    [InlineData(2, 1_100_000, 2, "Workflow history size exceeds limit.")]
    public async Task A_growing_run_is_advised_to_continue_as_new_and_at_last_terminated(
        int markers, int bytes, int firstAdvised, string reason)
    {
        await StartAsync();
        var task = await Manual.PollAsync();
        var advice = new List<bool>();
        while (await GrowAsync(task, markers, bytes) is { } next)
        {
            task = next;
            var started = (await LastEventAsync(task)).WorkflowTaskStartedEventAttributes;
            Assert.True(started.HistorySizeBytes > (long)advice.Count * markers * bytes);
            advice.Add(started.SuggestContinueAsNew);
        }

        Assert.Equal(firstAdvised, advice.IndexOf(true));
        Assert.InRange(advice.Count, 23, 24);
        var failure = await Assert.ThrowsAsync<WorkflowFailedException>(() => Handle.GetResultAsync());
        Assert.Equal(reason, failure.InnerException!.Message);
    }

    private async Task<PollWorkflowTaskQueueResponse?> GrowAsync(PollWorkflowTaskQueueResponse task, int markers, int bytes)
    {
        var response = Manual.CompleteAsync(task, Enumerable.Repeat(Marker(bytes), markers), AskForNextTask);
        await Record.ExceptionAsync(() => response);
        return (await Handle.DescribeAsync()).Status == WorkflowExecutionStatus.Running ? (await response).WorkflowTask : null;
    }

    private async Task<Temporalio.Api.History.V1.HistoryEvent> LastEventAsync(PollWorkflowTaskQueueResponse task)
    {
        var (history, token) = (task.History, task.NextPageToken);
        while (!token.IsEmpty)
        {
            var page = await Client.WorkflowService.GetWorkflowExecutionHistoryAsync(
                new() { Namespace = Namespace, Execution = task.WorkflowExecution, NextPageToken = token });
            (history, token) = (page.History, page.NextPageToken);
        }

        return history.Events[^1];
    }
}
