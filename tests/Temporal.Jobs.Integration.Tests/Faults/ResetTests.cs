using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Workflows;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Faults;

public sealed class ResetTests
{
    private const string NoReset = "The Sandbox cannot reset a workflow";

    private static readonly string Estate = Box("day")
        + Command("a", "box_name: day")
        + Command("b", "box_name: day\ncondition: s(a)\nmax_exit_success: 5", "MARK; AWAIT go; exit 5")
        + Command("c", "box_name: day\ncondition: s(b)")
        + Command("other");

    [FactWith("TEMPORAL_ADDRESS", NoReset)]
    public async Task A_reset_to_any_point_during_or_after_a_run_repeats_no_job_and_no_signal_without_an_id()
    {
        await using var live = await StartAsync(Estate);
        await live.LoadAsync("update_job: day\npermission: wx,mx\nupdate_job: other\npermission: wx,mx");
        await live.SignalAsync("day", new { @event = "STARTJOB", job = "day" });
        await live.ReachesAsync("b", JobStatus.Running);
        await live.SignalAsync("day", new { @event = "STARTJOB", job = "other" });
        await live.ReachesAsync("other", JobStatus.Success);

        await ResetToEachPointAsync(live, "day", SteppedAsync);
        live.Open("go");
        await live.ReachesAsync("day", JobStatus.Success);
        await ClosedAsync(live.Workflow("day"));
        await ResetToEachPointAsync(live, "day", ClosedAsync);
        await live.IdleAsync();

        Assert.Equal(["a", "b", "other", "c"], live.Marks);
        Assert.Equal(5, live.Job("b").State.ExitCode);
        Assert.Equal(2, live.Count("sent_event"));
        Assert.Empty(live.Alarms());
    }

    [FactWith("TEMPORAL_ADDRESS", NoReset)]
    public async Task A_reset_does_not_start_a_try_whose_refusal_the_agent_has_forgotten()
    {
        await using var live = await CreateAsync();
        live.Configure(settings => settings with { MaxRestartTrys = 1 });
        await live.StartSchedulerAsync();
        var agent = live.StartAgent();
        await live.LoadAsync(Command("a") + Command("earlier", "", "true"));
        live.Send(EventKind.StartJob, "earlier");
        await live.IdleAsync();
        await agent.StopAsync();
        using (await FullDisk.OfAsync(live))
        {
            live.Send(EventKind.StartJob, "a");
            await StepWhileOrderWaitsAsync(live, Names.RunActivity);
            agent = live.StartAgent();
            await live.ReachesAsync("a", JobStatus.Failure);
            await ClosedAsync(live.Workflow("a"));
            await agent.StopAsync();
        }

        live.StartAgent();
        await ResetToEachPointAsync(live, "a", ClosedAsync);

        Assert.Empty(live.Marks);
    }

    [FactWith("TEMPORAL_ADDRESS", NoReset)]
    public async Task A_reset_does_not_signal_a_process_again()
    {
        await using var live = await CreateAsync();
        await live.StartSchedulerAsync();
        var agent = live.StartAgent();
        await live.LoadAsync(Command("a", "", "trap MARK USR1; MARK; AWAIT go"));
        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Running);
        await Eventually.TrueAsync(() => live.Marks.Length == 1);
        await agent.StopAsync();
        live.Send(new SentEvent(EventKind.SendSignal) { Job = "a", Signals = [10] });
        await StepWhileOrderWaitsAsync(live, Names.SignalActivity);
        live.StartAgent();
        await Eventually.TrueAsync(() => live.Marks.Length == 2 && live.Count("work_order where not is_start") == 0);

        await ResetToEachPointAsync(live, "a", async workflow =>
        {
            await SteppedAsync(workflow);
            await Eventually.TrueAsync(async () => !await IsPendingAsync(live, Names.SignalActivity));
        });
        live.Open("go");
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.Equal(2, live.Marks.Length);
    }

    /// <summary>A reset to this step sends the waiting order again, without asking the ledger.</summary>
    private static async Task StepWhileOrderWaitsAsync(LiveInstance live, string activity)
    {
        await Eventually.TrueAsync(() => live.Count("work_order where lane = 'job/a' and taken_by is not null") > 0);
        await Eventually.TrueAsync(() => IsPendingAsync(live, activity));
        await live.Workflow("a").SignalAsync(Names.WakeSignal, []);
        await SteppedAsync(live.Workflow("a"));
    }

    private static async Task<bool> IsPendingAsync(LiveInstance live, string activity)
    {
        var description = await live.Temporal.WorkflowService.DescribeWorkflowExecutionAsync(
            new() { Namespace = live.Temporal.Options.Namespace, Execution = new() { WorkflowId = live.Workflow("a").Id } });
        return description.PendingActivities.Any(pending => pending.ActivityType.Name == activity);
    }

    /// <summary>A query is answered only after the tasks that wait.</summary>
    internal static Task SteppedAsync(WorkflowHandle workflow) => workflow.QueryAsync<object>("state", []);

    private static Task ClosedAsync(WorkflowHandle workflow) =>
        Eventually.TrueAsync(async () => (await workflow.DescribeAsync()).Status != WorkflowExecutionStatus.Running);

    private static async Task ResetToEachPointAsync(LiveInstance live, string job, Func<WorkflowHandle, Task> settled)
    {
        var workflow = live.Workflow(job);
        var original = workflow with { RunId = (await workflow.DescribeAsync()).RunId };
        var points = (await original.FetchHistoryAsync()).Events
            .Where(line => line.EventType == EventType.WorkflowTaskCompleted).ToList();
        Assert.NotEmpty(points);
        foreach (var point in points)
        {
            await live.Temporal.WorkflowService.ResetWorkflowExecutionAsync(new()
            {
                Namespace = live.Temporal.Options.Namespace,
                WorkflowExecution = new() { WorkflowId = original.Id, RunId = original.RunId },
                WorkflowTaskFinishEventId = point.EventId,
                RequestId = Guid.NewGuid().ToString(),
                Reason = "test",
            });
            await settled(workflow);
        }
    }
}
