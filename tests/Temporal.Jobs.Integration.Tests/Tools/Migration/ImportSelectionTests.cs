using System.Text.Json.Nodes;
using NodaTime;
using Temporal.Jobs.Cli.Tools.Gitops;
using Temporal.Jobs.Cli.Tools.Migration;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Integration.Tests.Tools.Migration;

public sealed class ImportSelectionTests : IAsyncLifetime, IDisposable
{
    private const string Globals = "Global Name Value Last Changed\nHR_DAY old 03/04/2025 01:00:00\n"
        + "GL_DAY old 03/04/2025 01:00:00\nSCRIPTED old 03/04/2025 01:00:00\n";

    private static readonly string[] Names = ["hr_box", "member", "hr_feed", "hrx", "gl_post"];

    private readonly CommandHarness _harness = new();
    private string[] _captures = [];

    public async Task InitializeAsync()
    {
        await _harness.ConnectAsync();
        var jil = "insert_job: hr_box job_type: BOX application: HR date_conditions: 1 start_times: \"02:00\"\n"
            + Job("member", "box_name: hr_box\ngroup: inner")
            + Job("hr_feed", "application: HR\ngroup: feeds\ncondition: s(gl_post) & v(HR_DAY) = \"x\"")
            + Job("hrx", "group: feeds") + Job("gl_post", "application: GL\ncommand: post $$GL_DAY");
        _harness.Run(caller => new ApplyCommand(caller), _harness.File(jil), "--on-hold").Succeeded();
        var rows = Names.Select(name => $"{name} 03/04/2025 02:00:00 03/04/2025 02:10:00 SU 7/1 0\n");
        _captures =
            [_harness.NewFile(string.Concat(rows) + "elsewhere 03/04/2025 02:00:00 ----- RU 8/1\n"), _harness.NewFile(Globals)];
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _harness.Dispose();

    [Fact]
    public void A_selection_takes_the_members_of_its_boxes_and_the_globals_that_are_not_only_for_other_jobs()
    {
        Assert.Equal("hr_box member hr_feed", Selected("-J", "hr_%"));
        Assert.Equal("hr_feed hrx", Selected("-B", "feeds"));
        Assert.Equal("hr_feed", Selected("-B", "feeds", "-I", "HR"));
        Assert.Equal("hrx gl_post", Selected("-J", "hrx", "-J", "gl*"));

        var result = Import("-I", "HR");

        Assert.Matches(
            @"Ended 2 holds.*\n  hr_box +ON_HOLD, next start \S+ 02:00:00 UTC\n  hr_feed +ON_HOLD, next start when s\(gl_post\)",
            result.Succeeded());
        Assert.Contains("hr_feed has a condition on gl_post, which is not selected", result.Stderr, StringComparison.Ordinal);
        Assert.Equal("SUCCESS SUCCESS SUCCESS ON_HOLD ON_HOLD", Statuses());
        Assert.Equal(["old", null, "old"], new[] { "HR_DAY", "GL_DAY", "SCRIPTED" }.Select(Global));
    }

    [Fact]
    public void A_member_does_not_release_its_box_and_a_pattern_that_matches_nothing_stops_all()
    {
        Assert.Contains("-J 'hr_fed' selects no job", Import("-J", "hrx", "-J", "hr_fed").Stderr, StringComparison.Ordinal);
        Assert.Equal(1, Import("-I", "").ExitCode);
        Assert.Null(Global("SCRIPTED"));

        Assert.Contains("its unselected box hr_box is ON_HOLD", Import("-B", "inner").Stderr, StringComparison.Ordinal);
        Assert.Equal("ON_HOLD SUCCESS ON_HOLD ON_HOLD ON_HOLD", Statuses());
    }

    [Fact]
    public void A_dry_run_lists_every_hold_and_its_next_start()
    {
        var holds = JsonNode.Parse(Import("--dry-run", "--format", "json").Succeeded())!["holds_ended"]!.AsArray();

        Assert.Equal(["hr_box", "hr_feed", "hrx", "gl_post"], holds.Select(hold => $"{hold!["job"]}"));
        Assert.EndsWith("T02:00:00Z", $"{holds[0]!["next_start"]}", StringComparison.Ordinal);
        Assert.Contains("Would end 4 holds", Import("--dry-run").Succeeded(), StringComparison.Ordinal);
        Assert.Equal("ON_HOLD INACTIVE ON_HOLD ON_HOLD ON_HOLD", Statuses());
    }

    [Fact]
    public async Task A_start_time_that_passed_on_hold_while_no_scheduler_ran_makes_no_run()
    {
        await ChangeAsync(estate => estate.Jobs.Set(estate.Jobs["hr_box"]!,
            estate.Jobs["hr_box"]!.State with { Timers = [new(TimerKind.StartTime, Instant.FromUtc(2025, 3, 4, 2, 0))] }));

        Import("-J", "hr_box").Succeeded();

        Assert.True(
            Ledger.Inspect(_harness.Database, (processor, _) => processor.Estate.Jobs["hr_box"]!.NextStart > processor.Now));
    }

    [Fact]
    public async Task A_newer_global_is_warned_of_and_can_be_kept()
    {
        await ChangeAsync(estate => estate.Globals["HR_DAY"] = new("new", Instant.FromUtc(2025, 3, 5, 0, 0)));

        Assert.Contains("HR_DAY is newer here: 'new'", Import("--dry-run").Stderr, StringComparison.Ordinal);
        Import("--keep-newer-globals").Succeeded();
        Assert.Equal("new", Global("HR_DAY"));
        Assert.Contains("The import replaces it", Import().Stderr, StringComparison.Ordinal);
        Assert.Equal("old", Global("HR_DAY"));
    }

    private CommandResult Import(params string[] flags) =>
        _harness.Run(caller => new ImportStateCommand(caller), [.. _captures, .. flags]);

    private string Selected(params string[] flags) => string.Join(' ',
        JsonNode.Parse(Import([.. flags, "--dry-run", "--format", "json"]).Succeeded())!["jobs"]!.AsArray()
            .Select(job => job!["job"]));

    private string Statuses() => Ledger.Inspect(
        _harness.Database,
        (processor, _) => string.Join(' ', Names.Select(name => processor.Estate.Jobs[name]!.Status.AutoSysName())));

    private string? Global(string name) =>
        Ledger.Inspect(_harness.Database, (processor, _) => processor.Estate.Globals[name]?.Value);

    private async Task ChangeAsync(Action<Estate> change)
    {
        using var ledger = new Ledger(_harness.Database);
        await ledger.ChangeAsync(each => change(each.Processor.Estate), CancellationToken.None);
    }
}
