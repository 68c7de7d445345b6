using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class LoadingTests
{
    [Fact]
    public void A_box_may_come_after_its_members_and_their_updates()
    {
        var harness = new ProcessorHarness(
            "job: a; box_name: inner; update_job: a; n_retrys: 2; box: inner; box_name: outer; box: outer");

        Assert.Equal("outer", harness.Processor.Estate.Jobs.RootOf(harness["a"]).Name);
        Assert.Equal(2, harness["a"].Saved.Retries);
    }

    [Theory]
    [InlineData("job: a", "duplicate-job")]
    [InlineData("update_job: ghost; n_retrys: 1", "undefined-job")]
    [InlineData("update_job: a; n_retrys: 3; box_name: ghost", "undefined-box")]
    [InlineData("update_job: a; n_retrys: 3; timezone: Atlantis", "unknown-time-zone")]
    [InlineData("update_job: outer; box_name: inner", "box-cycle")]
    [InlineData("box: loop; box_name: loop", "box-cycle")]
    [InlineData("update_job: inner; box_name: a", "not-a-box")]
    [InlineData("delete_box: a", "not-a-box")]
    [InlineData("update_job: inner; job_type: CMD; command: true; machine: m1", "box-has-members")]
    [InlineData("rename_job: a; new_name: outer", "duplicate-job")]
    [InlineData("override_job: a; command: NULL", "missing-attribute")]
    [InlineData("insert_machine: m1; max_load: 9", "duplicate-machine")]
    public void A_refused_statement_changes_nothing(string jil, string code)
    {
        var harness = new ProcessorHarness(
            "insert_machine: m1; box: outer; box: inner; box_name: outer; job: a; box_name: inner");
        var estate = harness.Processor.Estate;
        estate.AcceptChanges();

        var result = Assert.Single(harness.Load(jil));

        Assert.True(result.IsRefused);
        Assert.Contains(code, CodesOf([result]));
        Assert.Empty(estate.Jobs.Changed);
        Assert.Empty(estate.Jobs.Removed);
        Assert.Empty(estate.Machines.Changes);
    }

    [Fact]
    public void Boxes_that_contain_each_other_are_refused_with_their_members()
    {
        var results = new ProcessorHarness("").Load("box: a; box_name: b; box: b; box_name: a; job: c; box_name: a; job: d");

        Assert.Equal([true, true, true, false], results.Select(result => result.IsRefused));
    }

    [Fact]
    public void The_members_of_a_refused_box_are_refused_too()
    {
        var results = new ProcessorHarness("").Load("job: a; box_name: day; box: day; timezone: Atlantis");

        Assert.Equal(["undefined-box", "unknown-time-zone"], CodesOf(results));
    }

    [Fact]
    public void Boxes_nest_only_so_deep()
    {
        var boxes = Enumerable.Range(1, JobStatements.MaxBoxDepth + 1).Select(depth => $"box: b{depth}; box_name: b{depth - 1}");

        var results = new ProcessorHarness("box: b0").Load(string.Join(';', boxes));

        Assert.Equal(["box-too-deep"], CodesOf(results));
    }

    [Fact]
    public void Only_names_that_are_still_undefined_at_the_end_are_warned_of()
    {
        var results = new ProcessorHarness("").Load(
            "job: a; condition: s(b) & s(ghost); date_conditions: 1; run_calendar: none; resources: (db, QUANTITY=1); job: b");

        Assert.Equal(["undefined-job", "undefined-calendar", "undefined-resource"], CodesOf(results));
        Assert.DoesNotContain(results, result => result.IsRefused);
    }

    [Fact]
    public void A_job_that_its_own_end_would_start_again_is_warned_of()
    {
        var results = new ProcessorHarness("")
            .Load("job: a; condition: n(a); job: b; condition: n(b); date_conditions: 1; start_mins: 0");

        Assert.Equal(["self-trigger"], CodesOf(results));
    }

    [Fact]
    public void Saving_a_job_clears_its_pending_start_time()
    {
        var harness = new ProcessorHarness("job: feed; job: a; condition: s(feed); date_conditions: 1; start_times: \"10:00\"");
        harness.FireTimersAt("10:00");

        harness.Load("update_job: a; description: saved");
        harness.Send("CHANGE_STATUS", "feed", "SUCCESS");

        Assert.Equal(0, harness.StartsOf("a"));
    }

    [Fact]
    public void Unsetting_auto_delete_saves_a_job_that_was_due_to_go()
    {
        var harness = new ProcessorHarness("job: a; auto_delete: 1");
        harness.Send("STARTJOB", "a");
        harness.Exit("a");

        harness.Load("update_job: a; auto_delete: -1");
        harness.FireTimersAt("12:00");

        Assert.Equal(JobStatus.Success, harness["a"].Status);
    }

    [Fact]
    public void A_new_amount_restocks_a_depletable_resource()
    {
        var harness = new ProcessorHarness(
            "insert_resource: paper; res_type: D; amount: 1; job: a; resources: (paper, QUANTITY=1)");
        harness.Send("STARTJOB", "a");
        harness.Exit("a");
        harness.Send("STARTJOB", "a");
        Assert.Equal(JobStatus.ResourceWait, harness["a"].Status);

        harness.Load("update_resource: paper; amount: 1");

        Assert.Equal(2, harness.StartsOf("a"));
    }

    [Fact]
    public void A_resource_that_is_deleted_and_inserted_again_counts_the_units_still_held()
    {
        const string Insert = "insert_resource: db; res_type: R; amount: 1";
        var harness = new ProcessorHarness($"{Insert}; job: a; resources: (db, QUANTITY=1); job: b; resources: (db, QUANTITY=1)");
        harness.Send("STARTJOB", "a");

        harness.Load("delete_resource: db");
        harness.Load(Insert);
        harness.Send("STARTJOB", "b");
        Assert.Equal(JobStatus.ResourceWait, harness["b"].Status);

        harness.Exit("a");
        Assert.Equal(1, harness.StartsOf("b"));
    }

    [Fact]
    public void A_resource_that_becomes_renewable_forgets_what_was_spent()
    {
        var harness = new ProcessorHarness("insert_resource: db; res_type: D; amount: 1; job: a; resources: (db, QUANTITY=1)");
        harness.Send("STARTJOB", "a");
        harness.Exit("a");

        harness.Load("delete_resource: db; insert_resource: db; amount: 1; res_type: R");

        Assert.Equal(0, harness.Processor.Estate.Resources["db"]!.Used);
    }

    [Fact]
    public void A_condition_that_names_this_instance_follows_a_rename_and_is_warned_of_at_a_delete()
    {
        var harness = new ProcessorHarness("job: a; job: b; condition: s(a^ACE) | s(a^PRD)");

        harness.Load("rename_job: a; new_name: first");

        Assert.Equal("s(first^ACE) | s(a^PRD)", harness["b"].Saved.Attributes["condition"]);
        Assert.Equal(["undefined-job"], CodesOf(harness.Load("delete_job: first")));
    }

    [Fact]
    public void A_job_that_is_named_like_a_global_s_key_is_not_taken_for_the_global()
    {
        var harness = new ProcessorHarness(
            "job: global:X; job: onJob; condition: s(global:X); job: onGlobal; condition: v(X) = 1");

        harness.Send("CHANGE_STATUS", "global:X", "SUCCESS");
        harness.Exit("onJob");
        harness.Send("SET_GLOBAL", global: "X=1");
        harness.Exit("onGlobal");
        Assert.Equal(1, harness.StartsOf("onJob"));

        harness.Send("CHANGE_STATUS", "global:X", "SUCCESS");
        Assert.Equal((2, 1), (harness.StartsOf("onJob"), harness.StartsOf("onGlobal")));
    }

    private static IEnumerable<string> CodesOf(IEnumerable<StatementResult> results) =>
        results.SelectMany(result => result.Problems).Select(problem => problem.Code);
}
