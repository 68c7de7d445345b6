using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporalio.Api.Enums.V1;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

/// <summary>What a job costs in Temporal. The agent rehearses, so that no job runs long enough to report its start.</summary>
public sealed class CostTests
{
    private const int Length = 5;

    [Fact]
    public async Task A_member_of_a_chain_costs_one_activity_one_workflow_task_and_seven_events()
    {
        await using var live = await RehearseAsync(
            Box("box") + string.Concat(Enumerable.Range(0, Length).Select(index =>
                Command($"a{index}", $"box_name: box\n{(index > 0 ? $"condition: s(a{index - 1})" : "")}"))),
            "box");

        Assert.Equal(
            new Cost(Activities: Length, Tasks: Length + 1, Signals: 1, Timers: 0, Events: (7 * Length) + 7),
            await CostAsync(live, "box"));
    }

    [Fact]
    public async Task A_stand_alone_successor_costs_one_activity_two_workflow_tasks_and_no_signal()
    {
        await using var live = await RehearseAsync(Command("a") + Command("b", "condition: s(a)"), "a");

        Assert.Equal(new Cost(Activities: 1, Tasks: 2, Signals: 0, Timers: 0, Events: 13), await CostAsync(live, "b"));
    }

    [Fact]
    public async Task A_workflow_whose_timer_has_run_out_is_not_signalled_as_well()
    {
        await using var live = await CreateAsync();
        await live.LoadAsync(Command("due") + Command("later"));
        live.Database.Use(sql => sql.Execute(
            "insert into lane (name, timer_at) values ('job/due', now()), ('job/later', now() + interval '1 hour')"));

        await live.Ledger.ChangeAsync(change => Array.ForEach(
            ["due", "later"], job => change.Processor.Apply(new(EventKind.StartJob) { Job = job }, 1, change.Row.Now)));

        Assert.Equal(1, live.Count("lane where name = 'job/later' and wake_at <= now()"));
        Assert.Equal(1, live.Count("lane where name = 'job/due' and wake_at > timer_at + interval '20 seconds'"));
    }

    private static async Task<LiveInstance> RehearseAsync(string jil, string first)
    {
        var live = await CreateAsync();
        await live.StartSchedulerAsync();
        live.StartAgent(rehearses: true);

        // The first job on a machine waits for a probe.
        await live.LoadAsync(Command("probed") + jil);
        foreach (var job in new[] { "probed", first })
        {
            live.Send(EventKind.StartJob, job);
            await live.IdleAsync();
        }
        return live;
    }

    /// <summary>Leaves out what depends on the machine's load, and on how soon the server knows the search attributes.</summary>
    private static async Task<Cost> CostAsync(LiveInstance live, string job)
    {
        await live.Workflow(job).GetResultAsync();
        var events = (await live.Workflow(job).FetchHistoryAsync()).Events.Select(each => each.EventType).ToList();
        var tasks = events.Count(kind => kind == EventType.WorkflowTaskCompleted);
        var others = events.Count(kind =>
            kind != EventType.UpsertWorkflowSearchAttributes && !$"{kind}".StartsWith("WorkflowTask", StringComparison.Ordinal));
        return new(
            events.Count(kind => kind == EventType.ActivityTaskScheduled), tasks,
            events.Count(kind => kind == EventType.WorkflowExecutionSignaled),
            events.Count(kind => kind == EventType.TimerStarted), others + (3 * tasks));
    }

    private sealed record Cost(int Activities, int Tasks, int Signals, int Timers, int Events);
}
