using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class DeletionWarningTests
{
    private const string Estate = "insert_resource: seat res_type: R amount: 3; insert_resource: spare res_type: R amount: 1; "
        + "insert_machine: m2 max_load: 10; insert_machine: m3 node_name: host3; insert_machine: m4; "
        + "insert_machine: pool machine: m3; insert_xinst: PRD xtype: a xmachine: far; "
        + "job: seated; resources: (seat, QUANTITY=2); job: listed; machine: m1,M2; "
        + "job: heavy; machine: m2; job_load: 8; priority: 1; job: pooled; machine: pool; job: remote; condition: s(x^prd); "
        + "box: outer; job: inner; box_name: outer; job: after; condition: s(inner); "
        + "job: moved; override_job: moved machine: m4";

    [Theory]
    [InlineData("delete_resource: seat", "seated")]
    [InlineData("update_resource: seat amount: 1", "seated")]
    [InlineData("delete_resource: seat; insert_resource: seat res_type: R amount: 1", "seated")]
    [InlineData("delete_machine: M2", "listed heavy")]
    [InlineData("update_machine: m2 max_load: 5", "heavy")]
    [InlineData("delete_machine: m3", "pooled")]
    [InlineData("delete_machine: pool", "pooled")]
    [InlineData("delete_machine: pool machine: m3", "pooled")]
    [InlineData("delete_machine: pool; insert_machine: pool", "pooled")]
    [InlineData("delete_machine: m3 force: y", "pooled")]
    [InlineData("delete_machine: m4", "moved")]
    [InlineData("delete_xinst: prd", "remote")]
    [InlineData("delete_job: inner", "after")]
    [InlineData("delete_box: outer", "after")]
    [InlineData("delete_resource: spare", "")]
    [InlineData("update_resource: seat amount: 2", "")]
    [InlineData("delete_resource: seat; delete_job: seated", "")]
    [InlineData("delete_machine: pool; insert_machine: pool machine: m4", "")]
    [InlineData("delete_job: outer", "")]
    [InlineData("rename_job: inner new_name: core", "")]
    public void A_change_is_applied_and_names_the_jobs_that_it_strands(string change, string jobs)
    {
        var results = new ProcessorHarness(Estate).Load(change);

        Assert.DoesNotContain(results, result => result.IsRefused);
        var named = results.SelectMany(result => result.Problems).Select(problem => problem.Message.Split(' ', ',')[0]);
        Assert.Equal(jobs, string.Join(' ', named));
    }

    [Fact]
    public void A_job_that_waits_under_this_runs_override_is_named_with_its_status()
    {
        var harness = new ProcessorHarness("insert_machine: m2 node_name: host2; job: a; override_job: a machine: m2");
        harness.Away.Add("host2");
        harness.Send("STARTJOB", "a");
        harness.FireTimersAt("09:01");

        var warning = Assert.Single(harness.Load("delete_machine: m2")[0].Problems);

        Assert.Equal(
            "a, as overridden, needs the machine m2, which is deleted: it now waits for an agent named m2 (it is PEND_MACH now)",
            warning.Message);
    }

    [Fact]
    public void An_event_that_deletes_a_box_leaves_a_comment_with_each_job_that_depends_on_a_member()
    {
        var harness = new ProcessorHarness(Estate);

        harness.Send("DELETEJOB", "outer");

        var comment = Assert.Single(harness.Events, line => line.Kind == EventKind.Comment);
        Assert.Equal(("after", "inner was deleted, so the condition of after on it is now false."), (comment.Job, comment.Text));
    }
}
