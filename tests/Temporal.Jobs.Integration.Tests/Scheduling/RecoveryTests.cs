using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class RecoveryTests
{
    private static readonly string Estate = Box("day")
        + Command("a", "box_name: day\nmax_exit_success: 5", "MARK; AWAIT go; exit 5")
        + Command("b", "box_name: day\ncondition: s(a)");

    [Theory]
    [InlineData("terminate")]
    [InlineData("cancel")]
    public async Task A_workflow_that_an_engineer_ends_is_rebuilt_and_reruns_nothing(string how)
    {
        await using var live = await StartAsync(Estate);
        await StartAndWaitAsync(live);

        await (how == "cancel" ? live.Workflow("day").CancelAsync() : live.Workflow("day").TerminateAsync());

        await FinishAsync(live);
    }

    [Fact]
    public async Task A_job_outlives_its_agent_and_reports_its_true_exit_code()
    {
        await using var live = await CreateAsync();
        await live.StartSchedulerAsync();
        var agent = live.StartAgent();
        await live.LoadAsync(Estate);
        await StartAndWaitAsync(live);

        await agent.StopAsync();
        live.Open("go");
        live.StartAgent();

        await FinishAsync(live);
    }

    [Fact]
    public async Task Another_scheduler_carries_a_run_on()
    {
        await using var live = await CreateAsync();
        var first = await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(Estate);
        await StartAndWaitAsync(live);

        await first.StopAsync();
        await live.StartSchedulerAsync();

        await FinishAsync(live);
    }

    [Fact]
    public async Task A_scheduler_goes_on_after_its_database_connections_are_cut()
    {
        await using var live = await StartAsync(Estate);
        await StartAndWaitAsync(live);

        await live.Server.ScalarAsync(
            """
            select count(pg_terminate_backend(pid)) from pg_stat_activity
            where datname = current_database() and pid <> pg_backend_pid()
            """);
        live.Open("go");

        var finished = $"select count(*) from {live.Database.Schema}.job_state where status = 4";
        await Eventually.EqualAsync(3L, () => live.Server.ScalarAsync(finished));
        Assert.Equal(["a", "b"], live.Marks);
    }

    [Fact]
    public async Task Stop_demon_stops_the_scheduler_and_later_events_wait_for_the_next()
    {
        await using var live = await CreateAsync();
        var scheduler = await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(Command("a"));

        live.Send(EventKind.StopDemon);
        await scheduler.Finished.WaitAsync(Eventually.Limit);
        live.Send(EventKind.StartJob, "a");
        await live.StartSchedulerAsync();

        await live.ReachesAsync("a", JobStatus.Success);
        Assert.Contains(Alarm.SchedulerShutdown, live.Alarms());
    }

    [Fact]
    public async Task A_database_that_a_later_release_upgraded_is_refused()
    {
        await using var live = await CreateAsync();
        live.Database.Use(sql => sql.Execute("insert into migration (scriptname, applied) values ('999_future.sql', now())"));

        var refusal = Assert.Throws<StoreException>(live.Database.Migrate);

        Assert.Contains("a later release", refusal.Message, StringComparison.Ordinal);
        await Assert.ThrowsAsync<StoreException>(() => live.LoadAsync(Command("a")));
    }

    private static async Task StartAndWaitAsync(LiveInstance live)
    {
        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("a", JobStatus.Running);
    }

    private static async Task FinishAsync(LiveInstance live)
    {
        live.Open("go");
        await live.ReachesAsync("day", JobStatus.Success);
        Assert.Equal(["a", "b"], live.Marks);
        Assert.Equal(5, live.Job("a").State.ExitCode);
        Assert.Empty(live.Alarms());
    }
}
