using Temporal.Jobs.Cli.Tests.Support;
using Temporal.Jobs.Cli.Tools.Gitops;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Cli.Tests.Tools.Gitops;

public sealed class DiffTests : IDisposable
{
    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Fact]
    public void Two_sets_of_files_differ_by_additions_changed_attributes_and_deletions() => Assert.Equal(
        new(1, """
            ~ job a
                - n_retrys: 1
                + n_retrys: 2
                - description: old
            + job new
                + job_type: BOX
            - job gone
            1 to add, 1 to change, 1 to delete; 1 unchanged.

            """, ""),
        Diff(
            Job("a", "n_retrys: 1 description: old") + Job("same") + Job("gone"),
            Job("same") + Job("a", "n_retrys: 2") + "insert_job: new job_type: b"));

    [Theory]
    [InlineData("condition: SUCCESS(x) AND (s(y,12))", "condition: s(x) & s(y,12.00)")]
    [InlineData("job_type: c machine: M1 , m2", "machine: m1,m2")]
    [InlineData("days_of_week: all start_times: \"9:00\"", "start_times: 09\\:00 days_of_week: su,mo,tu,we,th,fr,sa")]
    [InlineData("date_conditions: n alarm_if_fail: y alarm_if_terminated: 1 n_retrys: 0 auto_delete: -1 permission:", "")]
    [InlineData("permission: gx,WE fail_codes: 1, 3-4 priority: 05", "permission: we,gx fail_codes: 3-4,1 priority: 5")]
    [InlineData("envvars: A=1\nenvvars: B=2\nresources: (r)", "envvars: A=1,B=2\nresources: (r, QUANTITY=1, FREE=Y)")]
    public void Spelling_and_defaults_are_no_difference(string one, string other) =>
        Assert.Equal("No changes; 1 unchanged.\n", Diff(Job("a", one), Job("a", other)).Succeeded());

    [Theory]
    [InlineData("condition: s(x) | s(y) & s(z)", "condition: s(x) | (s(y) & s(z))")]
    [InlineData("condition: s(x)", "condition: s(X)")]
    [InlineData("command: echo  a", "command: echo a")]
    [InlineData("alarm_if_fail: 0", "")]
    [InlineData("alarm_if_fail: 0 alarm_if_terminated: 1", "alarm_if_fail: 0")]
    [InlineData("auto_delete: 0", "")]
    [InlineData("success_codes: 0", "")]
    [InlineData("start_mins: 0", "")]
    [InlineData("start_times: \"09:00\"", "start_times: \"21:00\"")]
    [InlineData("run_window: \"09:00-10:00\"", "run_window: \"09:00-22:00\"")]
    public void A_small_change_of_meaning_is_one(string one, string other) =>
        Assert.Equal(1, Diff(Job("a", one), Job("a", other)).ExitCode);

    [Theory]
    [InlineData("insert_job: a")]
    [InlineData("update_job: elsewhere n_retrys: 1")]
    [InlineData("delete_job: elsewhere")]
    public void An_error_or_an_order_is_trouble_and_no_difference(string jil) => Assert.Equal(2, Diff("", jil).ExitCode);

    private CommandResult Diff(string old, string desired) =>
        _harness.Run(caller => new DiffCommand(caller), [_harness.File(desired), "--from", _harness.File(old, "old.jil")]);
}
