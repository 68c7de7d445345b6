using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Workflows;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

/// <summary>What the workflow of a box of 200 is told to send. The test plays that workflow, and no agent answers.</summary>
public sealed class BurstTests : IAsyncLifetime
{
    private static readonly string LongCommand = $"echo {new string('x', 4000)}";

    private LiveInstance _live = null!;

    public async Task InitializeAsync()
    {
        _live = await CreateAsync();
        var (scheduler, agent) = (await _live.StartSchedulerAsync(), _live.StartAgent());
        var members = Enumerable.Range(0, 200).Select(index => Command($"a{index}", "box_name: box", LongCommand));
        await _live.LoadAsync(Command("probed") + Box("box") + string.Concat(members));
        _live.Send(EventKind.StartJob, "probed");
        await _live.IdleAsync();
        await Task.WhenAll(scheduler.StopAsync(), agent.StopAsync());
        _live.Send(EventKind.StartJob, "box");
    }

    public async Task DisposeAsync() => await _live.DisposeAsync();

    [Fact]
    public async Task Starts_get_more_time_to_arrive_and_a_kill_does_not_queue_behind_them()
    {
        _live.Send(EventKind.KillJob, "a0");

        var orders = (await StepAsync([])).Assignments;

        var timeout = TimeSpan.FromSeconds(_live.Options.Engine.AgentPatienceSeconds);
        Assert.Equal(
            [($"tjobs-{_live.Name}@m1", 3 * timeout), ($"tjobs-{_live.Name}-urgent@m1", null)],
            orders.Select(order => (order.TaskQueue, order.DeliveryTimeout)).Distinct());
    }

    [Fact]
    public async Task A_hundred_starts_are_under_way_at_once_and_silent_ones_do_not_stop_the_rest()
    {
        var first = (await StepAsync([])).Assignments;
        var paced = await StepAsync(first);
        _live.Database.Use(sql => sql.Execute("update work_order set taken_at = taken_at - interval '1 minute'"));
        var later = (await StepAsync(first)).Assignments;

        Assert.Equal((100, 0, 100), (first.Count, paced.Assignments.Count, later.Count));
        Assert.Equal("more starts", paced.Timer?.Summary);
    }

    [Fact]
    public async Task Repeats_that_do_not_fit_in_one_result_come_in_the_next()
    {
        await StepAsync([]);
        var orders = _live.Database.Use(sql => sql.Query("select id from work_order order by id", row => row.GetInt64(0)));

        var first = await InterruptedAsync(orders);
        var second = await InterruptedAsync(first.Deferred);

        Assert.True(first is { HasMore: true, Deferred.Count: > 0 });
        Assert.Equal(orders, first.Assignments.Concat(second.Assignments).Select(order => order.OrderId));

        Task<StepResult> InterruptedAsync(IReadOnlyList<long> ids) => _live.StepAsync(WorkflowKey.OfJob("box"), new()
        {
            LastStartOrder = orders[^1],
            InHand = [.. orders.Except(ids)],
            Reports = [.. ids.Select(id => new OrderReport(id, true) { Error = "no heartbeat" })],
        });
    }

    [Fact]
    public async Task A_step_that_commits_after_its_replacement_leaves_the_workflow_to_be_woken()
    {
        var before = new StepRequest { LastStep = (await StepAsync([])).Mark };

        await _live.StepAsync(WorkflowKey.OfJob("box"), before);
        Assert.Equal(0, _live.Count("lane where wake_at is not null"));
        await _live.StepAsync(WorkflowKey.OfJob("box"), before);
        Assert.Equal(1, _live.Count("lane where wake_at is not null"));
    }

    private Task<StepResult> StepAsync(IReadOnlyList<ActivityRequest> sent) => _live.StepAsync(WorkflowKey.OfJob("box"), new()
    {
        LastStartOrder = sent is [.., var last] ? last.OrderId : 0,
        RunningStarts = sent.Count,
        InHand = [.. sent.Select(order => order.OrderId)],
    });
}
