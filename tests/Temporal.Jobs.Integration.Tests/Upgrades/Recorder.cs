using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Faults;
using Temporal.Jobs.Integration.Tests.Faults.Harness;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Workflows;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Upgrades;

/// <summary>
/// Run by <c>.ci/record-formats</c>. Records what this release leaves behind, for <see cref="UpgradeTests"/> to hold later
/// releases to.
/// </summary>
public sealed partial class Recorder
{
    private const string OnRequest = "It records for a release";

    [FactWith(Recording.Target, OnRequest)]
    public async Task Histories_are_recorded()
    {
        Assert.True(FaultSettings.Temporal is not null, "Histories must come from a real server; set TEMPORAL_ADDRESS");
        await using var live = await CreateAsync();
        var recording = new Recording(new(live));
        Recording.UseThrowawayKeys(live, live.PathOf("agent-m1"));
        live.Configure(settings => settings with { RestartConstant = 5 });
        await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(
            Box("day") + Command("flaky", "box_name: day\nn_retrys: 1", "test -e tried || { touch tried; exit 3; }")
            + Command("stuck", "box_name: day\ncondition: s(flaky)\nmax_run_alarm: 1", "AWAIT never")
            + Command("signalled", "permission: wx,mx")
            + Command("loop", "condition: s(loop)", "test ! -e looped && touch looped"));

        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("stuck", JobStatus.Running);
        live.Send(EventKind.KillJob, "stuck");
        await live.IdleAsync();
        await recording.WriteHistoryAsync("box-with-retry-timer-and-kill", live.Workflow("day"));
        await recording.WriteHistoryAsync(
            "machine-lane", live.Temporal.GetWorkflowHandle(Names.WorkflowId(live.Name, WorkflowKey.OfMachine("m1").Name)));

        await live.SignalAsync("signalled", new { @event = "STARTJOB", job = "signalled" });
        await live.ReachesAsync("signalled", JobStatus.Success);
        await recording.WriteHistoryAsync("raw-signal", live.Workflow("signalled"));

        live.Send(EventKind.ForceStartJob, "loop");
        await live.ReachesAsync("loop", JobStatus.Failure);
        var loop = live.Workflow("loop");
        var earlier = (await loop.FetchHistoryAsync()).Events.First().WorkflowExecutionStartedEventAttributes;
        Assert.NotEmpty(earlier.ContinuedExecutionRunId);
        await recording.WriteHistoryAsync("before-continue-as-new", loop with { RunId = earlier.ContinuedExecutionRunId });
        await recording.WriteHistoryAsync("after-continue-as-new", loop);
    }

    /// <summary>As at an upgrade: the workers have stopped, a job has ended since, a watcher waits, and so do events.</summary>
    [FactWith(Recording.Target, OnRequest)]
    public async Task A_dump_with_open_work_is_recorded_with_its_agents_home()
    {
        await using var live = await CreateAsync();
        Recording.UseThrowawayKeys(live, live.PathOf("store"));
        await using var agent = WorkerProcess.Agent(live.Database, live.Temporal.Connection.Options.TargetHost!, "m1");
        var store = Path.Combine(Directory.CreateDirectory(agent.Home.AgentFolder).FullName, "m1");
        Directory.Move(live.PathOf("store"), store);
        var scheduler = await live.StartSchedulerAsync();
        await agent.StartAsync();
        await live.LoadAsync(OpenWork(live.Folder));
        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("running", JobStatus.Running);
        await live.ReachesAsync("watcher", JobStatus.Running);
        await Eventually.TrueAsync(() => new ClaimStore(store).All().Any(claim => claim.Read().Baseline is not null));

        await scheduler.StopAsync();
        agent.Kill();
        live.Open("go");
        await Eventually.TrueAsync(() => new ClaimStore(store).All().All(claim => !claim.Lifeline.IsHeld));
        live.Send(new SentEvent(EventKind.SetGlobal) { Global = "GREETING", Value = "hello" });
        live.Send(EventKind.StartJob, "asked");
        live.Send(new SentEvent(EventKind.StartJob) { Job = "day" }, Instant.FromUtc(2999, 1, 1, 0, 0));

        var recording = new Recording(new(live, agent.Home));
        recording.Write("dump.sql", Remarks().Replace(await Dumps.TakeAsync(live, "--no-owner", "--no-privileges"), ""));

        // A pipe cannot be kept, and the scripts, which name this machine's folders, are read only at a try's start.
        var files = Directory.GetFiles(agent.Home.AgentFolder, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) is not ("lifeline" or "job.sh" or "supervisor.sh"));
        foreach (var file in files.Append(agent.Home.ConfigFile))
            recording.Write($"home/{Path.GetRelativePath(agent.Home.Folder, file)}", File.ReadAllText(file));
    }

    private static string OpenWork(string folder) => Box("day")
        + Command(
            "running", "box_name: day\nmax_exit_success: 5",
            $"cd {folder}; echo running >> marks; until [ -e go ]; do sleep 0.1; done; exit 5")
        + $"insert_job: watcher\njob_type: f\nbox_name: day\nmachine: m1\nwatch_file: {folder}/feed\nwatch_interval: 1\n"
        + Command("overridden", "box_name: day\ncondition: s(running) & s(watcher)", "false")
        + $"override_job: overridden\ncommand: echo override >> {folder}/marks\n"
        + Command("asked", "", $"echo $$GREETING >> {folder}/marks");

    /// <summary>Comments, empty lines, and the commands that only a recent psql knows.</summary>
    [GeneratedRegex(@"^(--.*|\\(un)?restrict .*|)\n", RegexOptions.Multiline)]
    private static partial Regex Remarks();
}
