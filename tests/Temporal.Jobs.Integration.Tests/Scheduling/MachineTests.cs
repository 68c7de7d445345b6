using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class MachineTests
{
    private const string SaysWhere = "command: echo $AGENT >> marks\n";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_job_whose_agent_is_away_waits_visibly_and_starts_when_it_returns(bool agentWasKnown)
    {
        await using var live = await ImpatientAsync(Command("a") + Command("earlier", "", "true"));
        if (agentWasKnown) await RunAndStopAgentAsync(live, "earlier");

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.PendingMachine);
        live.StartAgent();
        await live.IdleAsync();

        Assert.Equal(["a"], live.Marks);
        Assert.Equal(1, live.Job("a").State.Try);
        Assert.Equal(1, live.Count("event where alarm = 532 and job_name = 'a'"));
    }

    [Fact]
    public async Task A_job_killed_while_its_agent_is_away_never_runs()
    {
        await using var live = await ImpatientAsync(Command("a") + Command("earlier", "", "true"));
        await RunAndStopAgentAsync(live, "earlier");

        live.Send(EventKind.StartJob, "a");
        live.Send(EventKind.KillJob, "a");
        await live.ReachesAsync("a", JobStatus.Terminated);
        live.StartAgent();
        await live.IdleAsync();

        Assert.Empty(live.Marks);
    }

    [Fact]
    public async Task A_machine_that_was_rebuilt_takes_new_jobs()
    {
        await using var live = await ImpatientAsync(Command("a") + Command("earlier", "", "true"));
        await RunAndStopAgentAsync(live, "earlier");

        live.StartAgent(store: "rebuilt");
        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task A_try_whose_claim_store_is_gone_raises_an_alarm_and_is_not_rerun()
    {
        await using var live = await ImpatientAsync(Command("a", "n_retrys: 2", "MARK; AWAIT never"));
        var agent = live.StartAgent();
        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Running);

        await agent.StopAsync();
        live.StartAgent(store: "rebuilt");
        await live.ReachesAsync("a", JobStatus.Failure);

        Assert.Contains(Alarm.Chase, live.Alarms());
        Assert.Equal(-657, live.Job("a").State.ExitCode);
        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task Two_agents_that_claim_one_name_never_both_run_a_try()
    {
        var names = Enumerable.Range(0, 6).Select(number => $"j{number}").ToList();
        await using var live = await StartAsync(Box("day") + string.Concat(names.Select(name => Command(name, "box_name: day"))));
        live.StartAgent(store: "twin");

        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("day", JobStatus.Success);

        Assert.Equal(names, live.Marks.Order());
    }

    [Fact]
    public async Task A_virtual_machine_passes_over_a_member_that_is_away()
    {
        await using var live = await ImpatientAsync(
            $"insert_machine: farm\ntype: v\nmachine: m1\nfactor: 9\nmachine: m2\ninsert_job: a\nmachine: farm\n{SaysWhere}");
        live.StartAgent("m2");

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.Equal(["m2"], live.Marks);
    }

    [Fact]
    public async Task A_chooser_script_names_the_machine()
    {
        await using var live = await StartAsync($"insert_job: a\nmachine: `echo thinking; echo M2`\n{SaysWhere}");
        live.StartAgent("m2");

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.Equal(["m2"], live.Marks);
    }

    [Fact]
    public async Task A_chooser_script_that_fails_is_tried_again_and_then_fails_the_job()
    {
        await using var live = await StartAsync(
            $"insert_job: a\nmachine: `echo no farm >&2; exit 1`\n{SaysWhere}", settings => settings with { MaxRestartTrys = 1 });

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Failure);

        Assert.Equal(2, live.Count("event where alarm = 506 and text like '%no farm%'"));
        Assert.Empty(live.Marks);
    }

    [Fact]
    public async Task Too_little_file_space_raises_an_alarm_and_runs_nothing()
    {
        await using var live = await StartAsync(
            Command("a", "chk_files: / 999999999999"), settings => settings with { MaxRestartTrys = 1 });

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Failure);

        Assert.Equal([Alarm.Resource, Alarm.Resource, Alarm.MaxRetries, Alarm.JobFailure], live.Alarms());
        Assert.Empty(live.Marks);
    }

    private static async Task<LiveInstance> ImpatientAsync(string jil)
    {
        var live = await CreateAsync();
        live.Configure(settings => settings with { AgentPatienceSeconds = 1 });
        await live.StartSchedulerAsync();
        await live.LoadAsync(jil);
        return live;
    }

    private static async Task RunAndStopAgentAsync(LiveInstance live, string job)
    {
        var agent = live.StartAgent();
        live.Send(EventKind.StartJob, job);
        await live.ReachesAsync(job, JobStatus.Success);
        await live.IdleAsync();
        await agent.StopAsync();
    }
}
