using Temporal.Jobs.Cli.Hosting.Metrics;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Faults.Harness;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Watchdog;
using Temporal.Jobs.Workflows;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class WatchdogTests : IAsyncLifetime
{
    private WebhookReceiver _webhook = null!;
    private LiveInstance _live = null!;

    public async Task InitializeAsync()
    {
        _webhook = await WebhookReceiver.StartAsync();
        _live = await CreateAsync();
        _live.Options = _live.Options with { Webhook = _webhook.Options };
        _live.Configure(settings => settings with { WatchdogLimitSeconds = 2 });
        await _live.LoadAsync(Command("pay"));
    }

    public async Task DisposeAsync()
    {
        await _live.DisposeAsync();
        await _webhook.DisposeAsync();
    }

    [Fact]
    public async Task A_start_that_does_not_happen_has_one_alarm_and_fails_readiness_until_it_does()
    {
        await _live.StartSchedulerAsync();
        await _live.StartSchedulerAsync();
        var report = new WorkerReport(_live.Name, _live.Temporal, _live.Database);
        _live.Send(EventKind.StartJob, "pay");

        var alarm = await _live.AlarmAsync(Alarm.StartJobFail, "pay has not started", "the agent for m1");
        Assert.Equal(("pay", 1L), (alarm.Job, alarm.Run));
        Assert.Equal(
            (false, "temporal: ok\ndatabase: ok\nwork: late or stuck; see tjobs status\n"), await report.ReadinessAsync());
        Assert.Matches(
            """tjobs_stalls\{[^}]*kind="start"[^}]*\} 1""", System.Text.Encoding.UTF8.GetString(await report.MetricsAsync()));

        _live.StartAgent();
        await _live.ReachesAsync("pay", JobStatus.Success);
        await Eventually.TrueAsync(async () => (await report.ReadinessAsync()).IsReady);
        await Eventually.TrueAsync(() => _live.Count("watchdog, instance where position = last_position") == 1);
        Assert.Single(_live.Alarms(), raised => raised == Alarm.StartJobFail);
    }

    [Fact]
    public async Task The_webhook_hears_of_a_held_instance_lock_while_it_is_held_and_only_once()
    {
        await _live.StartSchedulerAsync();
        _live.StartAgent();
        using (var holder = _live.Database.Connect())
        using (holder.BeginTransaction())
        {
            new Sql(holder).Execute("select from instance for update");
            _live.Send(EventKind.StartJob, "pay");

            var post = await _webhook.TakesAsync("STARTJOB for pay, is not applied");
            Assert.Contains($"process {holder.ProcessID}", post.Detail);
            Assert.Empty(_live.Alarms());
        }

        await _live.AlarmAsync(Alarm.EventQueueError, "STARTJOB for pay");
        await _live.ReachesAsync("pay", JobStatus.Success);
        _live.Send(new SentEvent(EventKind.Alarm) { Alarm = Alarm.Chase, Comment = "the last" });
        await _webhook.TakesAsync("the last");
        Assert.Single(_webhook.Posts, post => post.Detail.Contains("STARTJOB for pay"));
    }

    [Fact]
    public async Task A_step_that_keeps_failing_is_named_with_its_error_and_loses_nothing()
    {
        await _live.StartSchedulerAsync();
        _live.StartAgent();
        _live.Execute("alter table global_value rename to elsewhere");
        _live.Send(new SentEvent(EventKind.SetGlobal) { Global = "DAY", Value = "Monday" });

        await _live.AlarmAsync(Alarm.EventQueueError, "SET_GLOBAL, is not applied", "global_value");
        await _live.AlarmAsync(Alarm.EventHandlerError, "makes no progress", "its step keeps failing", "global_value");

        _live.Execute("alter table elsewhere rename to global_value");
        await Eventually.TrueAsync(() => _live.Count("global_value where value = 'Monday'") == 1);
    }

    [Fact]
    public async Task A_workflow_task_that_keeps_failing_is_named_with_its_error()
    {
        await _live.StartSchedulerAsync();

        // The workflow's constructor cannot take this argument, so each of its tasks fails.
        await _live.Temporal.StartWorkflowAsync(
            Names.Workflow, [new { Signals = new object?[] { null } }],
            new($"{_live.Name}/job/pay", Names.SchedulerQueue(_live.Name)));
        _live.Execute("insert into lane (name) values ('job/pay') on conflict do nothing");

        await _live.AlarmAsync(Alarm.EventHandlerError, "pay makes no progress", "keeps failing");
    }

    [Fact]
    public async Task A_workflow_that_an_application_started_on_the_wrong_queue_is_named()
    {
        await _live.Temporal.StartWorkflowAsync(Names.Workflow, [], new($"{_live.Name}/job/pay", "tjobs-typo"));
        await _live.LoadAsync(Command("feed") + "update_job: pay\ncondition: s(feed)\n");
        await _live.StartSchedulerAsync();
        _live.StartAgent();
        _live.Send(EventKind.StartJob, "feed");

        await _live.AlarmAsync(Alarm.EventHandlerError, "pay makes no progress", "tjobs-typo; terminate it");
        await _live.Workflow("pay").TerminateAsync();
        _live.Execute("update lane set wake_at = now()");
        await _live.ReachesAsync("pay", JobStatus.Success);
    }

    [Fact]
    public async Task A_loop_that_throws_has_an_alarm_and_stops_no_job()
    {
        var scheduler = await _live.StartSchedulerAsync();
        _live.StartAgent();
        _live.Execute("alter table request rename to elsewhere");
        _live.Execute($"notify {_live.Database.Schema}_request");

        await _live.AlarmAsync(Alarm.EventHandlerError, "cannot answer logins' requests", "does not exist");
        _live.Send(EventKind.StartJob, "pay");
        await _live.ReachesAsync("pay", JobStatus.Success);
        Assert.False(scheduler.Finished.IsCompleted);
    }

    [Fact]
    public async Task An_outage_of_Temporal_has_an_alarm_while_it_lasts_and_a_record_afterwards()
    {
        using var link = new FaultyLink(_live.Temporal.Connection.Options.TargetHost!);
        var scheduler = await _live.StartSchedulerAsync(temporal: link.Address);

        await link.RefuseUntilAsync(_webhook.TakesAsync("cannot reach Temporal"));

        await _live.AlarmAsync(Alarm.TemporalCommunication, "could not reach Temporal for");
        await scheduler.StopAsync();
    }

    [Fact]
    public async Task An_outage_of_the_database_reaches_the_webhook_while_it_lasts_and_is_recorded_afterwards()
    {
        var server = new Uri(_live.Server.Url).Authority;
        using var link = new FaultyLink(server);
        using var database = Database.Open(_live.Server.Url.Replace(server, link.Address), _live.Name);
        var scheduler = await _live.StartSchedulerAsync(database: database);

        await link.RefuseUntilAsync(_webhook.TakesAsync("cannot use its database"));

        await _live.AlarmAsync(Alarm.DatabaseCommunication, "could not reach the database for");
        await scheduler.StopAsync();
    }

    [Fact]
    public async Task Work_that_fell_due_while_no_scheduler_ran_has_one_alarm_at_the_start()
    {
        _live.Send(EventKind.StartJob, "pay");
        _live.Execute("update sent_event set due_at = due_at - interval '1 hour'");
        await _live.StartSchedulerAsync();

        await _live.AlarmAsync(Alarm.EventQueueError, "No scheduler was at work", "by 1h", "pay");
    }

    [Fact]
    public async Task A_start_that_was_late_while_no_watchdog_looked_gets_its_alarm_afterwards()
    {
        _live.Configure(settings => settings with { WatchdogLimitSeconds = 600 });
        var scheduler = await _live.StartSchedulerAsync();
        _live.StartAgent();
        _live.Send(EventKind.StartJob, "pay");
        await _live.ReachesAsync("pay", JobStatus.Success);
        await scheduler.StopAsync();
        _live.Execute("update event set at = at - interval '5 minutes' where status = 3; update watchdog set position = 0");

        _live.Configure(settings => settings with { WatchdogLimitSeconds = 6 });
        await _live.StartSchedulerAsync();

        Assert.Equal(1, (await _live.AlarmAsync(Alarm.StartJobFail, "pay has started, but only 5m")).Run);
    }

    [Fact]
    public async Task A_flood_of_late_starts_has_a_bounded_number_of_alarms_and_is_counted_whole()
    {
        const int Members = Stall.MaxListed + 20;
        await _live.LoadAsync(
            Box("all") + string.Concat(Enumerable.Range(0, Members).Select(n => Command($"j{n}", "box_name: all"))));
        await _live.StartSchedulerAsync();
        _live.Send(EventKind.StartJob, "all");

        await _live.AlarmAsync(Alarm.StartJobFail, "20 more jobs have not started");
        Assert.Equal(Stall.MaxListed + 1, _live.Alarms().Count(alarm => alarm == Alarm.StartJobFail));
        Assert.Equal(
            Members, _live.Database.Read(Stalls.Current).Where(stall => stall.Kind == StallKind.Start).Sum(stall => stall.Count));
    }

    [Fact]
    public async Task A_kill_that_does_not_take_effect_has_an_alarm()
    {
        await _live.LoadAsync(Command("long", command: "AWAIT never"));
        await _live.StartSchedulerAsync();
        var agent = _live.StartAgent();
        _live.Send(EventKind.StartJob, "long");
        await _live.ReachesAsync("long", JobStatus.Running);
        await agent.StopAsync();
        _live.Send(EventKind.KillJob, "long");

        Assert.Equal("long", (await _live.AlarmAsync(Alarm.KillJobFail, "The kill of long has not taken effect", "m1")).Job);
    }
}
