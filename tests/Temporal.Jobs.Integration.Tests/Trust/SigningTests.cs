using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Scheduler.Activities;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Trust;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Exceptions;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Trust;

public sealed class SigningTests : InstanceFixture
{
    private readonly SigningKey _stranger = SigningKey.Create();

    [Fact]
    public async Task Reaching_Temporal_is_not_enough_to_run_a_command_send_mail_or_make_a_step()
    {
        await Live.StartWorkersAsync(Command("a"));
        await Live.RunJobAsync("a");
        var (own, touch) = (Names.SchedulerQueue(Live.Name), $"touch {Live.PathOf("ran")}");
        var ticket = new TryTicket("x", "x", 1, 1, "m1", Live.KeyOfAgent().Id, DateTimeOffset.UtcNow);

        string[] refusals = await Task.WhenAll(
            Live.RefusalAsync(
                Names.MachineQueue(Live.Name, "m1"), Names.RunActivity, Forged(new StartOrder(ticket) { Command = touch })),
            Live.RefusalAsync(own, Names.ChooseActivity, Forged(new ChooseOrder("a", 1, touch))),
            Live.RefusalAsync(own, Names.MailActivity, Forged(new MailOrder("a", ["x@example.com"], "", ""))),
            Live.RefusalAsync(own, Names.StepActivity, new StepRequest()));

        Assert.Contains("not signed", refusals[0]);
        Assert.All(refusals[1..3], refusal => Assert.Equal("the ledger holds no such order", refusal));
        Assert.Equal("a step is a local activity", refusals[3]);
        Assert.False(File.Exists(Live.PathOf("ran")));
        Assert.Empty(Live.Alarms());
    }

    [Fact]
    public async Task An_agent_with_the_wrong_key_raises_one_alarm_and_the_job_runs_once_it_has_the_right_one()
    {
        await Live.StartSchedulerAsync();
        var agent = Live.StartAgent(trustedKey: _stranger.Public);
        await Live.LoadAsync(Command("a"));

        Live.Send(EventKind.StartJob, "a");
        await Eventually.TrueAsync(() => Live.Count("event where text like 'The agent for m1 refuses%tjobs keys%'") > 0);
        Assert.Empty(Live.Marks);
        await agent.StopAsync();
        Live.StartAgent();

        await Live.ReachesAsync("a", JobStatus.Success);
        Assert.Equal(["a"], Live.Marks);
        Assert.Single(Live.Alarms(), Alarm.EventHandlerError);
    }

    [Fact]
    public async Task Only_a_try_s_own_agent_can_end_it_or_report_on_it()
    {
        var (scheduler, _) = await Live.StartWorkersAsync(Command("a", command: "AWAIT go") + Command("b", "condition: s(a)"));
        await Live.RunJobAsync("a", JobStatus.Running);
        await scheduler.StopAsync();
        var id = Live.Job("a").State.TryId!;
        var order = Live.Database.Use(sql => sql.Single("select id from work_order where is_start", row => row.GetInt64(0)));
        var success = new ReplyMessage(order, id) { Outcome = new(OutcomeKind.Exited) { ExitCode = 0 } };
        var silence = new ProgressMessage(new(id, ProgressKind.HeartbeatMissed, DateTimeOffset.UtcNow));

        Signed?[] forgeries = [null, _stranger.Sign(success), Live.KeyOfAgent().Sign(success with { TryId = "an earlier try" })];
        foreach (var reply in forgeries)
        {
            await Live.StepAsync(
                WorkflowKey.OfJob("a"),
                new() { Reports = [new(order, true) { Reply = reply }], Progress = [_stranger.Sign(silence)] });
        }

        Assert.Equal((JobStatus.Running, JobStatus.Inactive), (Live.Job("a").Status, Live.Job("b").Status));
        Assert.Equal([Alarm.EventHandlerError], Live.Alarms());
    }

    [Fact]
    public async Task Reaching_Temporal_is_not_enough_to_pose_as_an_agent()
    {
        var (own, key) = (SigningKey.Create(), InstanceKeys.ForAgents(Live.Database).Single());
        var probe = await ProbeForAJobAsync();

        await AnswerAsync(probe, _stranger, _stranger.Id);
        await AnswerAsync(probe, _stranger, _stranger.Id, key.PassFor(own.Id)!);
        Assert.Equal(0, Live.Count("work_order where is_start"));
        Assert.Single(Live.Alarms(), Alarm.EventHandlerError);

        await AnswerAsync(probe, own, own.Id, key.PassFor(own.Id)!);
        Assert.Equal(1, Live.Count("work_order where is_start"));
    }

    [Fact]
    public async Task An_order_that_is_withheld_from_the_ledger_and_delivered_in_secret_runs_once_with_an_alarm()
    {
        var (scheduler, _) = await Live.StartWorkersAsync(Command("first") + Command("a", "permission: wx,mx"));
        await Live.RunJobAsync("first");
        await scheduler.StopAsync();
        var start = new StepRequest { Signals = [new("run/0", """{"event": "STARTJOB", "job": "a"}""")] };
        var order = Assert.Single((await Live.StepAsync(WorkflowKey.OfJob("a"), start)).Assignments);
        await Live.DeliverAsync(order.TaskQueue, order.Activity, order.Order);

        await Live.StepAsync(WorkflowKey.OfJob("a"), new() { Reports = [new(order.OrderId, true) { IsUndelivered = true }] });
        await Live.StartSchedulerAsync();

        await Live.ReachesAsync("a", JobStatus.Failure);
        await Live.IdleAsync();
        Assert.Equal(["first", "a"], Live.Marks);
        Assert.Equal(1, Live.Count("event where text like 'a %/1 started on m1, though its order was taken back.'"));
    }

    [Fact]
    public async Task No_other_store_can_answer_for_a_machine_that_has_a_pin()
    {
        var own = SigningKey.Create();
        var probe = await ProbeForAJobAsync();
        (await Cli.RunLineAsync($"keys pin M1 {own.Id}")).Succeeded();

        await AnswerAsync(probe, _stranger, _stranger.Id, InstanceKeys.ForAgents(Live.Database)[0].PassFor(_stranger.Id)!);
        await AnswerAsync(probe, _stranger, own.Id);
        Assert.Equal(0, Live.Count("work_order where is_start"));
        Assert.Single(Live.Alarms(), Alarm.EventHandlerError);

        await AnswerAsync(probe, own, own.Id);
        Assert.Equal(1, Live.Count("work_order where is_start"));
        Assert.Equal([new("m1", own.Id, IsPinned: true)], Live.Database.Use(AgentPinTable.All));
    }

    [Fact]
    public async Task A_relayed_command_must_come_from_a_running_try_s_agent_and_acts_as_its_owner()
    {
        var owner = $"{Environment.UserName}@elsewhere";
        await Live.StartWorkersAsync(Command("a", $"owner: {owner}", "AWAIT go"));
        await Live.RunJobAsync("a", JobStatus.Running);
        var (id, users) = (Live.Job("a").State.TryId!, new List<string>());
        var command = new JobCommand($"{id}/1", "claimed@host", ["autostatus", "-J", "a"]) { TryId = id };
        var commands = new JobCommands(Live.Database, (asked, _, _, _) =>
        {
            users.Add(asked.User);
            return 0;
        });

        await RefusedAsync(_stranger.Sign(command));
        await RefusedAsync(Live.KeyOfAgent().Sign(command with { Key = "another try/1" }));
        await commands.RunAsync(Live.KeyOfAgent().Sign(command));
        Live.Open("go");
        await Live.ReachesAsync("a", JobStatus.Success);
        await RefusedAsync(Live.KeyOfAgent().Sign(command));

        Assert.Equal([owner], users);

        Task RefusedAsync(Signed signed) => Assert.ThrowsAsync<ApplicationFailureException>(() => commands.RunAsync(signed));
    }

    [Fact]
    public async Task Another_login_cannot_read_the_private_key_whatever_it_is_granted()
    {
        var (keys, login) = (InstanceKeys.ForAgents(Live.Database), $"login_{Guid.NewGuid():N}");
        await Live.Server.ScalarAsync(
            $"""
            create role {login} login password 'secret';
            grant usage on schema {Live.Database.Schema} to {login};
            grant all on all tables in schema {Live.Database.Schema} to {login};
            """);
        using var theirs = Database.Open($"{Live.Server.ConnectionString};Username={login};Password=secret", Live.Name);

        Assert.Equal(keys.Select(key => key with { Secret = null }), InstanceKeys.ForAgents(theirs));
        Assert.Empty(theirs.Use(sql => sql.Query("select private_key from signing_key", row => row.GetString(0))));
        Assert.Contains("owns the instance", Assert.Throws<StoreException>(() => theirs.Use(new InstanceKeys().Current)).Message);
    }

    private async Task<long> ProbeForAJobAsync()
    {
        await Live.LoadAsync(Command("a", "permission: wx,mx"));
        await Live.StepAsync(WorkflowKey.OfJob("a"), new() { Signals = [new("run/0", """{"event": "STARTJOB", "job": "a"}""")] });
        return Assert.Single((await Live.StepAsync(WorkflowKey.OfMachine("m1"), new())).Assignments).OrderId;
    }

    private Task<StepResult> AnswerAsync(long probe, SigningKey key, string store, params string[] passes)
    {
        var reply = key.Sign(new ReplyMessage(probe, null) { Reading = new(store, 100), Passes = passes });
        return Live.StepAsync(WorkflowKey.OfMachine("m1"), new() { Reports = [new(probe, true) { Reply = reply }] });
    }

    private Signed Forged(WorkOrder order) => _stranger.Sign(new OrderMessage(Live.Name, 1, order));
}
