using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

/// <summary>The outcomes that a single serial event processor would give, with two schedulers at work.</summary>
public sealed class GuaranteeTests
{
    /// <summary>Fails if more than one process is inside at once.</summary>
    private const string Exclusive = "mkdir inside || echo overlap >> marks; MARK; sleep 0.05; rmdir inside";

    [Fact]
    public async Task Members_of_different_boxes_that_exclude_each_other_never_overlap()
    {
        const string Open = "permission: wx,mx";
        var names = Enumerable.Range(0, 6).Select(number => $"r{number}").ToList();
        await using var live = await StartAsync(string.Concat(names.Select(name => Box($"box_{name}", Open) + Command(
            name, $"box_name: box_{name}\ncondition: {string.Join(" & ", names.Except([name]).Select(rival => $"n({rival})"))}",
            Exclusive))));
        await live.StartSchedulerAsync();

        await Task.WhenAll(
            names.Select(name => live.SignalAsync($"box_{name}", new { @event = "STARTJOB", job = $"box_{name}" })));
        await Eventually.TrueAsync(() => live.Count("job_state where status = 4") == 2 * names.Count);

        Assert.Equal(names, live.Marks.Order());
    }

    [Fact]
    public async Task Max_load_holds_across_boxes_and_all_units_return()
    {
        var names = Enumerable.Range(0, 8).Select(number => $"q{number}").ToList();
        await using var live = await StartAsync("insert_machine: m1\ntype: r\nmax_load: 100\n" + string.Concat(
            names.Select(
                name => Box($"box_{name}") + Command(name, $"box_name: box_{name}\njob_load: 60\npriority: 1", Exclusive))));
        await live.StartSchedulerAsync();

        names.ForEach(name => live.Send(EventKind.StartJob, $"box_{name}"));
        await live.IdleAsync();

        Assert.Equal(names, live.Marks);
        Assert.Equal(0, live.Count("machine_state where (state->>'load')::int <> 0"));
    }

    [Fact]
    public async Task One_senders_events_keep_their_order_across_jobs()
    {
        var pairs = Enumerable.Range(0, 15).ToList();
        await using var live = await StartAsync(
            string.Concat(pairs.Select(n => Command($"gate{n}") + Command($"x{n}", $"condition: f(gate{n})"))));
        await live.StartSchedulerAsync();

        foreach (var n in pairs)
        {
            live.Send(EventKind.OnHold, $"x{n}");
            live.Send(new SentEvent(EventKind.ChangeStatus) { Job = $"gate{n}", Status = JobStatus.Failure });
        }
        await live.IdleAsync();

        Assert.Empty(live.Marks);
        Assert.Equal(pairs.Count, live.Count("job_state where status = 11"));
    }

    [Fact]
    public async Task A_status_that_lasted_a_moment_still_triggers()
    {
        await using var live = await CreateAsync();
        await live.LoadAsync(Command("a") + Command("b", "condition: s(a)"));
        live.Send(new SentEvent(EventKind.ChangeStatus) { Job = "a", Status = JobStatus.Success });
        live.Send(new SentEvent(EventKind.ChangeStatus) { Job = "a", Status = JobStatus.Inactive });

        await live.StartSchedulerAsync();
        live.StartAgent();
        await live.IdleAsync();

        Assert.Equal(["b"], live.Marks);
    }

    [Fact]
    public async Task Every_event_sent_while_a_job_showed_as_running_is_applied_before_its_successor_starts()
    {
        await using var live = await CreateAsync();
        var scheduler = await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(Command("a", "", "AWAIT go") + Command("b", "condition: s(a)", "echo $$N >> marks"));
        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Running);
        await scheduler.StopAsync();
        for (var n = 1; n <= 450; n++) live.Send(new SentEvent(EventKind.SetGlobal) { Global = "N", Value = $"{n}" });

        var order = live.Database.Use(sql => sql.Single("select id from work_order where is_start", row => row.GetInt64(0)));
        var ended = new TryOutcome(OutcomeKind.Exited) { ExitCode = 0, EndedAt = DateTimeOffset.UtcNow.AddHours(-1) };
        var reply = live.KeyOfAgent().Sign(new ReplyMessage(order, live.Job("a").State.TryId) { Outcome = ended });
        await live.StepAsync(WorkflowKey.OfJob("a"), new() { Reports = [new(order, true) { Reply = reply }] });
        await live.StartSchedulerAsync();
        await live.ReachesAsync("b", JobStatus.Success);

        Assert.Equal(["450"], live.Marks);
    }

    [Fact]
    public async Task A_step_that_is_repeated_changes_nothing_and_gives_the_same_orders()
    {
        await using var live = await CreateAsync();
        await live.LoadAsync(Command("a", "permission: wx,mx"));
        var request = new StepRequest { Signals = [new("run/0", """{"event": "STARTJOB", "job": "a"}""")] };

        await live.StepAsync(WorkflowKey.OfJob("a"), request);
        var events = live.Count("event");
        await live.StepAsync(WorkflowKey.OfJob("a"), request);
        var first = await live.StepAsync(WorkflowKey.OfMachine("m1"), new());
        var again = await live.StepAsync(WorkflowKey.OfMachine("m1"), new());

        Assert.Equal(events, live.Count("event"));
        Assert.Equal(1, live.Count("sent_event"));
        Assert.Equal(
            Assert.Single(first.Assignments).Order.Verify<OrderMessage>()!.Content,
            Assert.Single(again.Assignments).Order.Verify<OrderMessage>()!.Content);
    }

    [Fact]
    public async Task An_event_that_cannot_be_read_is_marked_and_blocks_nothing()
    {
        await using var live = await StartAsync(Command("a"));
        live.Database.Use(sql => sql.Execute(
            """
            insert into sent_event (key, sender, priority, payload, due_at, deliver_at)
            values ('bad', 'tester', 10, '{"kind": "x"}', now(), now())
            """));

        live.Send(EventKind.StartJob, "gone");
        live.Send(EventKind.StartJob, "a");
        await live.IdleAsync();

        Assert.Equal(["a"], live.Marks);
        Assert.Equal(2, live.Count("sent_event where state = 3"));
        Assert.Equal([Alarm.EventHandlerError, Alarm.EventHandlerError], live.Alarms());
    }
}
