using Temporal.Jobs.Cli.Tools.Gitops;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Integration.Tests.Tools.Gitops;

public sealed class ApplyTests : IAsyncLifetime, IDisposable
{
    private const string Catalog = """
        insert_machine: m1 max_load: 5
        insert_machine: pool type: v machine: m1 max_load: 3 machine: m2
        insert_resource: r res_type: D amount: 2
        insert_monbro: watch mode: m alarm: y
        insert_xinst: prd xtype: a

        """;

    private const string Calendars = "calendar: h\n12/25/2030\nextended_calendar: c\nholcal: h\ncondition: EOM\n";

    private readonly CommandHarness _harness = new();

    public Task InitializeAsync() => _harness.ConnectAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _harness.Dispose();

    [Fact]
    public void A_second_apply_changes_nothing_whoever_runs_it()
    {
        var jil = Catalog + Job("a", "box_name: box status: ON_ICE date_conditions: y run_calendar: c")
            + "insert_job: box job_type: b";
        string[] calendars = ["--calendars", _harness.File(Calendars, "c.txt"), "--prune"];
        Assert.EndsWith("Applied: 9 added, 0 changed, 0 deleted; 0 unchanged.\n", Apply(jil, calendars).Succeeded(),
            StringComparison.Ordinal);
        var revision = Revision();

        var again = _harness.RunAs("bob@desk", caller => new ApplyCommand(caller), [_harness.File(jil), .. calendars]);
        Assert.Equal("No changes; 9 unchanged.\n", again.Succeeded());
        Diff(jil, calendars).Succeeded();
        Assert.Equal((revision, "ann@desk"), (Revision(), Stored("a")!.Saved.Owner));
    }

    [Fact]
    public void A_changed_job_keeps_its_identity_and_status_and_an_unchanged_one_is_not_saved()
    {
        Apply(Job("a", "status: SUCCESS n_retrys: 1 envvars: A=1\nenvvars: B=2") + Job("same")).Succeeded();
        var (before, savedAt) = (Stored("a")!, SavedAt("same"));
        var jil = Job("same", "date_conditions: 0") + Job("a", "envvars: B=2\nalarm_if_fail: 0 alarm_if_terminated: 1");
        Assert.Equal(1, Diff(jil).ExitCode);
        Apply(jil).Succeeded();

        var after = Stored("a")!;
        Assert.Equal((before.Id, JobStatus.Success, savedAt), (after.Id, after.Status, SavedAt("same")));
        Assert.Equal(
            (0, "B", true), (after.Saved.Retries, Assert.Single(after.Saved.Environment).Name, after.Saved.AlarmIfTerminated));
        Diff(jil).Succeeded();
    }

    [Fact]
    public void One_refusal_by_the_instance_undoes_everything()
    {
        Apply(Job("a") + Job("gone")).Succeeded();
        var revision = Revision();
        var jil = Catalog + Job("a", "n_retrys: 3") + Job("b") + Job("lost", "box_name: nowhere");
        var result = Apply(jil, "--prune", "--calendars", _harness.File(Calendars, "c.txt"));
        Assert.Equal((1, "", revision), (result.ExitCode, result.Stdout, Revision()));
        Assert.Contains("jobs.jil:17:1: error: the box nowhere is not defined", result.Stderr, StringComparison.Ordinal);
        Assert.Equal("No changes; 2 unchanged.\n", Diff(Job("a") + Job("gone"), "--prune").Succeeded());
    }

    [Fact]
    public void Only_pruning_deletes_and_never_what_is_outside_the_pattern_or_still_in_use()
    {
        var kept = Job("pay_keep", "machine: pool");
        var all =
            Catalog + kept + Job("pay_old") + "insert_job: pay_box job_type: b\n" + Job("payx", "box_name: pay_box");
        Apply(all, "--calendars", _harness.File(Calendars, "c.txt")).Succeeded();

        Assert.Empty(Deleted(Apply(kept)));
        Assert.Contains("would delete everything", Apply("", "--prune").FailedInOneLine(), StringComparison.Ordinal);
        Assert.Equal(["job pay_old"], Deleted(Apply(kept, "--prune-only", "pay_*")));
        Assert.Equal(["resource r", "xinst PRD", "job pay_box", "job payx", "monbro watch"], Deleted(Apply(kept, "--prune")));
        string[] none = ["--calendars", _harness.File("", "c.txt")];
        Assert.Contains("every calendar", Apply(kept, ["--prune", .. none]).FailedInOneLine(), StringComparison.Ordinal);
        Assert.Equal(["calendar c", "calendar h"], Deleted(Apply(kept, ["--prune-only", "*", .. none])));
        Assert.Null(Stored("payx"));
    }

    [Fact]
    public async Task A_job_that_AutoSys_runs_is_not_pruned()
    {
        Apply(Job("a") + Job("gone") + Job("copy")).Succeeded();
        using var ledger = new Ledger(_harness.Database);
        await ledger.ChangeAsync(
            change => change.Processor.SetSide(change.Processor.Estate.Jobs["copy"]!, Side.AutoSys, "A copy."));

        Assert.Equal(["job gone"], Deleted(Apply(Job("a"), "--prune")));
    }

    [Fact]
    public void Boxes_can_swap_places_and_change_type_and_a_pool_can_lose_a_member()
    {
        const string Box = "job_type: b";
        Apply(Catalog + $"insert_job: x {Box}\ninsert_job: y {Box} box_name: x\ninsert_job: z {Box}\n"
            + Job("in_z", "box_name: z") + Job("gone", "box_name: z")).Succeeded();
        var jil = "insert_machine: m1\ninsert_machine: pool type: v machine: m2\ninsert_monbro: watch mode: m failure: y\n"
            + Job("z", "box_name: in_z") + $"insert_job: x {Box} box_name: y\ninsert_job: y {Box}\ninsert_job: in_z {Box}\n";
        Apply(jil, "--prune").Succeeded();
        Assert.Equal("No changes; 7 unchanged.\n", Diff(jil, "--prune").Succeeded());
    }

    private static IEnumerable<string> Deleted(CommandResult result) =>
        result.Succeeded().Split('\n').Where(line => line.StartsWith('-')).Select(line => line[2..]);

    private CommandResult Apply(string jil, params string[] flags) =>
        _harness.Run(caller => new ApplyCommand(caller), [_harness.File(jil), .. flags]);

    private CommandResult Diff(string jil, params string[] flags) =>
        _harness.Run(caller => new DiffCommand(caller), [_harness.File(jil), .. flags]);

    private Job? Stored(string name) => Ledger.Inspect(_harness.Database, (processor, _) => processor.Estate.Jobs[name]);

    private long Revision() => _harness.Database.Use(InstanceRow.Read).Revision;

    private string? SavedAt(string name) =>
        _harness.Database.Use(sql => sql.Single("select saved_at::text from job where name = $1", row => row.GetString(0), name));
}
