using System.Text.Json;
using NodaTime;
using Temporal.Jobs.Cli.AutoSys.Definitions;
using Temporal.Jobs.Cli.Tools.Gitops;
using Temporal.Jobs.Cli.Tools.Migration;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Tools.Migration;

public sealed class CutOverTests : IAsyncLifetime, IDisposable
{
    private const string Header = "Job Name  Last Start  Last End  ST/Ex Run/Ntry Pri/Xit\n";
    private const string Done = Header + "a 03/04/2025 02:00:00 03/04/2025 02:10:00 SU 4711/2 0\n";
    private const string Globals = "Global Name Value Last Changed\nDAY open 03/04/2025 01:00:00\n";

    private LiveInstance _live = null!;
    private CommandHarness _harness = null!;

    public async Task InitializeAsync() => _harness = new((_live = await CreateAsync()).Database);

    public async Task DisposeAsync() => await _live.DisposeAsync();

    public void Dispose() => _harness.Dispose();

    [Fact]
    public async Task An_import_is_all_or_nothing_starts_nothing_and_lets_the_next_run_find_its_conditions()
    {
        await _live.LoadAsync(Command("a") + Command("busy") + Command("b", "condition: s(a) & v(DAY) = \"open\""));
        var files = new[] { _harness.NewFile(Done + "busy 03/04/2025 02:00:00 ----- RU 4800/1\n"), _harness.NewFile(Globals) };

        Assert.Contains("a run is under way in busy", Import(files).FailedInOneLine(), StringComparison.Ordinal);
        Assert.Contains("Would import 1 job and 1 global", Import([.. files, "--skip-unfinished", "--dry-run"]).Succeeded(),
            StringComparison.Ordinal);
        Assert.Equal((JobStatus.Inactive, 0), (_live.Job("a").Status, _live.Count("global_value")));

        Assert.Contains("Left as it is: busy", Import([.. files, "--skip-unfinished"]).Succeeded(), StringComparison.Ordinal);
        Assert.Equal(
            (JobStatus.Success, Instant.FromUtc(2025, 3, 4, 2, 10)), (_live.Job("a").Status, _live.Job("a").State.LastEnd));
        Assert.Equal((JobStatus.Inactive, JobStatus.Inactive), (_live.Job("busy").Status, _live.Job("b").Status));

        await _live.StartSchedulerAsync();
        _live.StartAgent();
        _live.Send(EventKind.StartJob, "b");
        await _live.ReachesAsync("b", JobStatus.Success);
        Assert.Equal(["b"], _live.Marks);
        Assert.Equal(4801, _live.Job("b").State.Run);
    }

    [Fact]
    public async Task Jobs_load_set_aside_and_renamed_and_trigger_nothing()
    {
        await _live.LoadAsync(Command("waiting", "condition: s(box)"));
        var map = _harness.NewFile("# for the new hosts\nmachine M1 new1\nowner old ops\n");
        var jil = Box("box", "owner: old@m1") + Command("member", "box_name: box\nmachine: m1,m2");
        string[] applied = [_harness.NewFile("insert_machine: m1\n" + Command("applied")), "--on-hold", "--map", map];

        _harness.Run(caller => new JilCommand(caller), _harness.NewFile(jil), "--on-ice", "--map", map).Succeeded();
        _harness.Run(caller => new ApplyCommand(caller), applied).Succeeded();

        Assert.Equal(
            [JobStatus.OnIce, JobStatus.Inactive, JobStatus.Inactive, JobStatus.OnHold],
            new[] { "box", "member", "waiting", "applied" }.Select(job => _live.Job(job).Status));
        Assert.Equal("ops@new1", _live.Job("box").Saved.Owner);
        Assert.Equal(["new1", "m2"], _live.Job("member").Saved.Machines);
        Assert.Equal(1, _live.Count("machine where name = 'new1'"));
        _harness.Run(caller => new DiffCommand(caller), applied[0], "--map", map).Succeeded();
    }

    [Fact]
    public async Task Why_names_a_stopped_scheduler_and_then_an_absent_agent()
    {
        _live.Configure(settings => settings with { AgentPatienceSeconds = 1 });
        await _live.LoadAsync(Command("a") + Command("b", "condition: s(a)"));
        _live.Send(EventKind.StartJob, "a");
        Assert.Equal("scheduler", Why("b").GetProperty("causes")[0].GetProperty("kind").GetString());

        await _live.StartSchedulerAsync();
        await _live.ReachesAsync("a", JobStatus.PendingMachine);
        var root = Why("b");
        while (root.GetProperty("causes").GetArrayLength() > 0) root = root.GetProperty("causes").EnumerateArray().Single();
        Assert.Equal("tjobs agent --machine m1", root.GetProperty("command").GetString());

        _live.StartAgent("m1");
        await _live.ReachesAsync("b", JobStatus.Success);
    }

    private CommandResult Import(string[] arguments) => _harness.Run(caller => new ImportStateCommand(caller), arguments);

    private JsonElement Why(string job) =>
        JsonElement.Parse(_harness.Run(caller => new WhyCommand(caller), job, "--format", "json").Succeeded());
}
