using Temporalio.Api.Sdk.V1;

namespace Temporal.Jobs.Sandbox.Tests;

public sealed class WorkflowTests : ContractTest
{
    [Theory]
    [InlineData(100)]
    [InlineData(0)]
    public Task A_workflow_uses_every_command_and_its_history_replays(int cache) => WithWorkerAsync(async () =>
    {
        var memo = new Dictionary<string, object> { ["gone"] = 1 };
        var options = new WorkflowOptions(Id, Id) { StaticSummary = "a tour", Memo = memo };
        Assert.Equal("True local 3", await Client.ExecuteWorkflowAsync((Tour tour) => tour.RunAsync(), options));

        EventType[] task = [WorkflowTaskScheduled, WorkflowTaskStarted, WorkflowTaskCompleted];
        Assert.Equal(
            [
                WorkflowExecutionStarted, .. task, MarkerRecorded, UpsertWorkflowSearchAttributes, MarkerRecorded,
                TimerStarted, TimerStarted, TimerFired, .. task, TimerCanceled, WorkflowPropertiesModified,
                ActivityTaskScheduled, ActivityTaskStarted, ActivityTaskCompleted, .. task, WorkflowExecutionCompleted,
            ],
            await EventTypesAsync());
        Assert.Equal("\"payroll\"", (await EventAsync(ActivityTaskScheduled)).UserMetadata.Summary.Data.ToStringUtf8());
        Assert.NotEmpty((await EventAsync(WorkflowTaskCompleted)).WorkflowTaskCompletedEventAttributes.SdkMetadata.CoreUsedFlags);
        var description = await Handle.DescribeAsync();
        Assert.Equal("a tour", await description.GetStaticSummaryAsync());
        Assert.Equal(["stage"], description.Memo.Keys);
        await ReplayAsync(await Handle.FetchHistoryAsync());
    }, cache);

    [Fact]
    public async Task A_run_that_nobody_works_on_ends_at_its_timeout()
    {
        var run =
            await Client.StartWorkflowAsync((Tour tour) => tour.RunAsync(), new(Id, Id) { RunTimeout = TimeSpan.FromSeconds(1) });

        await Assert.ThrowsAsync<WorkflowFailedException>(() => run.GetResultAsync());
        Assert.Equal([WorkflowExecutionStarted, WorkflowTaskScheduled, WorkflowExecutionTimedOut], await EventTypesAsync());
    }

    [Fact]
    public Task A_local_activity_may_outlast_the_workflow_task_timeout() => WithWorkerAsync(async () =>
    {
        await Client.ExecuteWorkflowAsync(
            (SlowStep step) => step.RunAsync(), new(Id, Id) { TaskTimeout = TimeSpan.FromSeconds(3) });

        var types = await EventTypesAsync();
        Assert.Single(types, MarkerRecorded);
        Assert.True(types.Count(type => type == WorkflowTaskCompleted) > 1);
    });

    [Fact]
    public Task Signal_with_start_joins_an_open_run_and_follows_a_closed_one() => WithWorkerAsync(async () =>
    {
        var first = await SayWithStartAsync("one");
        var joined = await SayWithStartAsync("done");
        Assert.Equal(first.ResultRunId, joined.ResultRunId);
        Assert.Equal("one done", await first.GetResultAsync<string>());

        var second = await SayWithStartAsync("done");
        Assert.NotEqual(first.ResultRunId, second.ResultRunId);
        Assert.Equal("done", await second.GetResultAsync<string>());
    });

    [Fact]
    public Task No_signal_is_lost_when_signals_race_with_closing_runs() => WithWorkerAsync(async () =>
    {
        var handles = await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => SayWithStartAsync("done")));

        var results = await Task.WhenAll(handles.DistinctBy(run => run.ResultRunId).Select(run => run.GetResultAsync<string>()));
        Assert.Equal(12, results.Sum(words => words.Split(' ').Length));
    });

    [Fact]
    public async Task A_taken_workflow_id_names_the_run_that_holds_it()
    {
        var first = await StartAsync();

        var refusal = await Assert.ThrowsAsync<WorkflowAlreadyStartedException>(() => StartAsync());
        Assert.Equal(first.ResultRunId, refusal.RunId);
        await first.TerminateAsync();
        await Assert.ThrowsAsync<WorkflowAlreadyStartedException>(() =>
            Client.StartWorkflowAsync("Manual", [], new(Id, Id) { IdReusePolicy = WorkflowIdReusePolicy.RejectDuplicate }));
    }

    [Fact]
    public async Task A_repeated_signal_is_recorded_once_and_a_closed_run_takes_none()
    {
        await AssertRefusedAsync(Code.NotFound, () => Manual.SignalAsync());
        var run = await StartAsync();
        await Manual.SignalAsync("same");
        await Manual.SignalAsync("same", run.ResultRunId!);
        await AssertRefusedAsync(Code.NotFound, () => Manual.SignalAsync(runId: Guid.NewGuid().ToString()));
        await run.TerminateAsync();

        await Manual.SignalAsync("same");
        await AssertRefusedAsync(Code.NotFound, () => Manual.SignalAsync("other"));
        Assert.Single(await EventTypesAsync(), WorkflowExecutionSignaled);
    }

    [Fact]
    public Task A_result_follows_continue_as_new() => WithWorkerAsync(async () =>
    {
        var first = await SayWithStartAsync("again");
        await Eventually.TrueAsync(async () => (await Handle.DescribeAsync()).RunId != first.ResultRunId);
        await Handle.SignalAsync("Say", ["done"]);

        Assert.Equal("done", await first.GetResultAsync<string>());
        var started = (await EventAsync(WorkflowExecutionStarted)).WorkflowExecutionStartedEventAttributes;
        Assert.Equal(first.ResultRunId, started.ContinuedExecutionRunId);
    });

    [Theory]
    [InlineData(WorkflowExecutionStatus.Failed, typeof(ApplicationFailureException))]
    [InlineData(WorkflowExecutionStatus.Canceled, typeof(CanceledFailureException))]
    [InlineData(WorkflowExecutionStatus.Terminated, typeof(TerminatedFailureException))]
    public Task A_run_that_ends_badly_says_how(WorkflowExecutionStatus status, Type cause) => WithWorkerAsync(async () =>
    {
        var run = await StartAsync(nameof(Inbox));
        await (status switch
        {
            WorkflowExecutionStatus.Failed => run.SignalAsync("Say", ["fail"]),
            WorkflowExecutionStatus.Canceled => run.CancelAsync(),
            _ => run.TerminateAsync(),
        });

        Assert.IsType(cause, (await Assert.ThrowsAsync<WorkflowFailedException>(() => run.GetResultAsync())).InnerException);
        Assert.Equal(status, (await run.DescribeAsync()).Status);
    });

    [Theory]
    [InlineData(100)]
    [InlineData(0)]
    public Task A_query_sees_every_earlier_signal_even_after_the_run_closes(int cache) => WithWorkerAsync(async () =>
    {
        var run = await SayWithStartAsync("a");
        Assert.Equal("a", await run.QueryAsync<string>("Words", []));
        await run.SignalAsync("Say", ["b"]);
        Assert.Equal("a b", await run.QueryAsync<string>("Words", []));
        Assert.Equal("waiting", (await run.QueryAsync<WorkflowMetadata>("__temporal_workflow_metadata", [])).CurrentDetails);
        await Assert.ThrowsAsync<WorkflowQueryFailedException>(() => run.QueryAsync<string>("Unknown", []));

        await run.SignalAsync("Say", ["done"]);
        await run.GetResultAsync();
        Assert.Equal("a b done", await run.QueryAsync<string>("Words", []));
    }, cache);

    [Fact]
    public async Task A_second_worker_takes_over_a_run_from_one_that_shut_down()
    {
        await WithWorkerAsync(async () => await (await SayWithStartAsync("a")).QueryAsync<string>("Words", []));
        await Handle.SignalAsync("Say", ["done"]);

        await WithWorkerAsync(async () => Assert.Equal("a done", await Handle.GetResultAsync<string>()));
    }

    [Fact]
    public async Task A_worker_reads_a_long_history_in_pages()
    {
        await StartAsync(nameof(Inbox));
        var task = await Manual.PollAsync();
        for (var i = 0; i < 350; i++)
            task = (await Manual.CompleteAsync(task, [], ManualWorker.AskForNextTask)).WorkflowTask;

        await Manual.FailAsync(task);
        await WithWorkerAsync(async () => Assert.Equal("", await Handle.QueryAsync<string>("Words", [])));
        var events = await EventsAsync();
        Assert.Equal(Enumerable.Range(1, 1 + (352 * 3)), events.Select(e => (int)e.EventId));
    }

    [Fact]
    public async Task The_server_reports_good_health() => Assert.True(await Client.Connection.CheckHealthAsync());

    private Task<WorkflowHandle> SayWithStartAsync(string word) =>
        Client.StartWorkflowAsync(nameof(Inbox), [], new(Id, Id) { StartSignal = "Say", StartSignalArgs = [word] });
}
