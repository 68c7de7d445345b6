using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Integration.Tests.Faults.Harness;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Sandbox;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Faults;

/// <summary>One fault at a time, in the middle of a box's run.</summary>
public sealed class CrashTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task Either_of_two_schedulers_may_be_killed(int victim)
    {
        await using var live = await CreateAsync();
        await using var primary = WorkerProcess.Scheduler(live.Name, AddressOf(live), live.Server.Url);
        await using var shadow = WorkerProcess.Scheduler(live.Name, AddressOf(live), live.Server.Url);
        await primary.StartAsync();
        await shadow.StartAsync();
        live.StartAgent();
        await BeginAsync(live);

        (victim == 0 ? primary : shadow).Kill();

        await FinishAsync(live);
    }

    [Fact]
    public async Task A_job_that_ends_after_its_agent_was_killed_reports_its_true_exit_code()
    {
        await using var live = await ImpatientAsync();
        await using var agent = WorkerProcess.Agent(live.Database, AddressOf(live), "m1");
        await agent.StartAsync();
        await BeginAsync(live);

        agent.Kill();
        live.Open("go");
        await Eventually.TrueAsync(() => Agent.AgentHost.RunningJobs(Path.Combine(agent.Home.AgentFolder, "m1")).Count == 0);
        await agent.StartAsync();

        await FinishAsync(live);
    }

    [Fact]
    public async Task A_reboot_raises_chase_and_reruns_nothing()
    {
        await using var live = await ImpatientAsync();
        var agent = live.StartAgent();
        await BeginAsync(live);

        await agent.StopAsync();
        await RebootAsync(new ClaimStore(live.PathOf("agent-m1")).All().Single(claim => claim.Read().Outcome is null));
        live.StartAgent();
        await live.ReachesAsync("a", JobStatus.Failure);

        Assert.Equal(1, live.Count("event where alarm = 514 and text like '%The machine restarted%'"));
        Assert.Equal((ExitCodes.Vanished, 1), (live.Job("a").State.ExitCode, live.Job("a").State.Try));
        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task A_full_disk_raises_an_alarm_and_the_job_runs_once_when_there_is_room()
    {
        await using var live = await StartAsync(
            Command("a"), settings => settings with { RestartConstant = 1, MaxRestartTrys = 1000 });
        using (await FullDisk.OfAsync(live))
        {
            live.Send(EventKind.StartJob, "a");
            await Eventually.TrueAsync(() => live.Alarms().Contains(Alarm.StartJobFail));
        }

        await live.ReachesAsync("a", JobStatus.Success);

        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task A_run_carries_on_when_the_namespace_is_lost()
    {
        await using var lost = await SandboxServer.StartAsync();
        await using var live = await ImpatientAsync(lost.Address);
        live.StartAgent();
        await BeginAsync(live);

        await lost.DisposeAsync();
        await using var empty = await SandboxServer.StartAsync(new Uri($"tcp://{lost.Address}").Port);

        await FinishAsync(live);
    }

    [Fact]
    public async Task A_running_try_is_attached_again_when_a_long_history_continues_as_new()
    {
        await using var live = await ImpatientAsync();
        live.StartAgent();
        await BeginAsync(live);
        var workflow = live.Workflow("day");
        var first = workflow with { RunId = (await workflow.DescribeAsync()).RunId };

        var ballast = new string('x', 400_000);
        while ((await first.DescribeAsync()).CloseTime is null)
        {
            await workflow.SignalAsync(Workflows.Names.WakeSignal, [ballast]);
            await ResetTests.SteppedAsync(workflow);
        }

        Assert.Equal(Temporalio.Api.Enums.V1.WorkflowExecutionStatus.ContinuedAsNew, (await first.DescribeAsync()).Status);
        await FinishAsync(live);
    }

    private static string AddressOf(LiveInstance live) => live.Temporal.Connection.Options.TargetHost!;

    private static async Task<LiveInstance> ImpatientAsync(string? temporal = null)
    {
        var live = await CreateAsync(temporal: temporal);
        live.Configure(settings => settings with { AgentPatienceSeconds = 2 });
        await live.StartSchedulerAsync();
        return live;
    }

    /// <summary>The supervisor dies first, and so records nothing.</summary>
    private static async Task RebootAsync(Claim claim)
    {
        var state = claim.Read();
        var parent = File.ReadLines($"/proc/{state.Shell!.Pid}/status")
            .Single(line => line.StartsWith("PPid:", StringComparison.Ordinal))["PPid:".Length..];
        var supervisor = int.Parse(parent, System.Globalization.CultureInfo.InvariantCulture);
        Assert.Contains(claim.SupervisorFile, File.ReadAllText($"/proc/{supervisor}/cmdline"), StringComparison.Ordinal);
        await ProcessId.Of(supervisor)!.CrashAsync();
        state.Process!.SignalGroup((int)Signal.Kill);
        await Eventually.TrueAsync(() => !state.Process.GroupIsRunning);

        var text = await File.ReadAllTextAsync(claim.StateFile);
        await File.WriteAllTextAsync(claim.StateFile, text.Replace(ProcessStatus.BootId, "earlier", StringComparison.Ordinal));
    }

    private static async Task BeginAsync(LiveInstance live)
    {
        const string Wait = "until [ -e go ]; do sleep 0.1; done";
        var mark = $"cd {live.Folder}; echo $AUTO_JOB_NAME >> marks";
        await live.LoadAsync(Box("day")
            + Command("a", "box_name: day\nmax_exit_success: 5\nn_retrys: 2", $"{mark}; {Wait}; exit 5")
            + Command("b", "box_name: day\ncondition: s(a)", mark));
        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("a", JobStatus.Running);
        await Eventually.TrueAsync(() => live.Marks.Length > 0);
    }

    private static async Task FinishAsync(LiveInstance live)
    {
        live.Open("go");
        await live.ReachesAsync("day", JobStatus.Success);
        Assert.Equal(["a", "b"], live.Marks);
        Assert.Equal(5, live.Job("a").State.ExitCode);
    }
}
