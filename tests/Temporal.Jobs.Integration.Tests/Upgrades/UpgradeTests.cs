using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Workflows;
using Temporalio.Common;
using Temporalio.Exceptions;
using Temporalio.Worker;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Upgrades;

/// <summary>What the <see cref="Recorder"/> of each release left must go on working.</summary>
public sealed class UpgradeTests
{
    private static readonly string Recorded = Path.Combine(AppContext.BaseDirectory, "Upgrades", "Recorded");

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Recorded).Select(Relative)];

    public static TheoryData<string> Histories =>
        [.. Directory.GetFiles(Recorded, "*.json", SearchOption.AllDirectories).Select(Relative)];

    [Theory]
    [MemberData(nameof(Histories))]
    public async Task A_recorded_history_replays(string file) => Assert.Null(await ReplayAsync(Read(file)));

    [Fact]
    public async Task A_history_with_other_commands_does_not()
    {
        var doctored = Read("0.1.0/histories/raw-signal.json").Replace(Names.RunActivity, "Other", StringComparison.Ordinal);

        Assert.IsType<WorkflowNondeterminismException>(await ReplayAsync(doctored));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_stored_dump_and_home_open_through_the_migrations_and_their_work_is_finished(string release)
    {
        await using var live = await CreateAsync();
        await using var tjobs = new TestInstance();
        var (placeholders, home) = (new Placeholders(live, tjobs.Home), Path.Combine(Recorded, release, "home"));
        await Dumps.RestoreAsync(live, placeholders.Fill(Read($"{release}/dump.sql")));
        foreach (var file in Directory.GetFiles(home, "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(Path.Combine(tjobs.Home.Folder, placeholders.Fill(Path.GetRelativePath(home, file))));
            copy.Directory!.Create();
            File.WriteAllText(copy.FullName, placeholders.Fill(File.ReadAllText(file)));
        }
        File.WriteAllText(live.PathOf("feed"), "arrived");

        // The agent has only the key that its home kept.
        (tjobs.Variables["AUTOSERV"], tjobs.Variables["TEMPORAL_ADDRESS"]) =
            (live.Name, live.Temporal.Connection.Options.TargetHost);
        var agent = tjobs.Start("agent", "--machine", "m1");
        live.Options = InstanceSettings.Read(tjobs.Home);
        live.Configure(settings => settings with { AgentPatienceSeconds = 60 });
        await live.StartSchedulerAsync();
        await agent.LogsAsync("claim store");
        await live.ReachesAsync("day", JobStatus.Success);
        await live.ReachesAsync("asked", JobStatus.Success);

        Assert.Equal(["hello", "override"], live.Marks.Order());
        Assert.Equal(5, live.Job("running").State.ExitCode);
        Assert.Equal(1, live.Count("sent_event where state = 0"));

        // The recording's waiting events are long overdue, which is the one thing to tell the operator.
        await live.AlarmAsync(Alarm.EventQueueError, "No scheduler was at work");
        Assert.Single(live.Alarms());
    }

    private static string Relative(string path) => Path.GetRelativePath(Recorded, path);

    private static string Read(string file) => File.ReadAllText(Path.Combine(Recorded, file));

    private static async Task<Exception?> ReplayAsync(string json)
    {
        var replayer = new WorkflowReplayer(new WorkflowReplayerOptions { DebugMode = true }.AddWorkflow<JobWorkflow>());
        var result = await replayer.ReplayWorkflowAsync(WorkflowHistory.FromJson("recorded", json), throwOnReplayFailure: false);
        return result.ReplayFailure;
    }
}
