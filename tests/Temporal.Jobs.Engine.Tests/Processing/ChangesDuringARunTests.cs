using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

/// <summary>In each test the box is running, with <c>a</c> running and <c>b</c> waiting for it.</summary>
public sealed class ChangesDuringARunTests
{
    private readonly ProcessorHarness _harness = new(
        "box: day; job: a; box_name: day; job: b; box_name: day; condition: s(a); box: other");

    public ChangesDuringARunTests()
    {
        _harness.Send("STARTJOB", "day");
        _harness.Started("a");
    }

    [Fact]
    public void A_member_that_has_not_started_runs_as_updated()
    {
        _harness.Load("update_job: b; command: newer");
        _harness.Exit("a");

        Assert.Equal("newer", _harness.Orders<StartOrder>()[^1].Command);
    }

    [Fact]
    public void A_waiting_member_starts_when_its_condition_is_taken_away()
    {
        _harness.Load("update_job: b; condition:");

        Assert.Equal(1, _harness.StartsOf("b"));
    }

    [Fact]
    public void A_running_job_cannot_change_its_type()
    {
        Assert.True(Assert.Single(_harness.Load("update_job: a; job_type: BOX")).IsRefused);
    }

    [Fact]
    public void An_inserted_member_joins_the_next_run()
    {
        _harness.Load("job: c; box_name: day");
        _harness.Exit("a");
        _harness.Exit("b");
        Assert.Equal((JobStatus.Success, 0), (_harness["day"].Status, _harness.StartsOf("c")));

        _harness.Send("STARTJOB", "day");

        Assert.Equal(1, _harness.StartsOf("c"));
    }

    [Fact]
    public void A_waiting_member_that_moves_to_an_idle_box_no_longer_holds_up_its_old_one()
    {
        _harness.Load("update_job: b; box_name: other");
        _harness.Exit("a");

        Assert.Equal((JobStatus.Success, JobStatus.Inactive), (_harness["day"].Status, _harness["b"].Status));
    }

    [Fact]
    public void A_running_member_that_moves_finishes_and_still_releases_its_successor()
    {
        _harness.Load("update_job: a; box_name: other");
        _harness.Exit("a");

        Assert.Equal((1, JobStatus.Inactive), (_harness.StartsOf("b"), _harness["other"].Status));
    }

    [Fact]
    public void A_renamed_job_and_box_carry_on_with_their_run()
    {
        _harness.Load("rename_job: a; new_name: first; rename_job: day; new_name: night");
        _harness.Exit("a");
        _harness.Exit("b");

        Assert.Equal((JobStatus.Success, JobStatus.Success), (_harness["first"].Status, _harness["night"].Status));
        Assert.Equal("s(first)", _harness["b"].Saved.Attributes["condition"]);
    }

    [Fact]
    public void Deleting_the_last_waiting_member_ends_the_box()
    {
        _harness.Exit("a", code: 1);
        _harness.Load("delete_job: b");

        Assert.Equal(JobStatus.Failure, _harness["day"].Status);
    }

    [Fact]
    public void The_process_of_a_deleted_job_is_recorded_and_not_credited_to_a_namesake()
    {
        _harness.Load("delete_job: a; job: a");
        _harness.Exit("a");

        Assert.Empty(_harness.Orders<SignalOrder>());
        Assert.Equal(JobStatus.Inactive, _harness["a"].Status);
        Assert.Equal(JobStatus.Success, _harness.Processor.Estate.Tries[_harness.TicketOf("a").Id]!.Status);
    }

    [Fact]
    public void Deleting_only_the_box_leaves_its_members_standing_alone()
    {
        _harness.Load("delete_job: day");
        _harness.Exit("a");

        Assert.Null(_harness["b"].Saved.BoxName);
        Assert.Equal(1, _harness.StartsOf("b"));
    }

    [Fact]
    public void An_override_of_a_running_job_waits_for_its_next_run()
    {
        _harness.Load("override_job: a; n_retrys: 1");
        _harness.Exit("a", code: 1);
        Assert.Equal(JobStatus.Failure, _harness["a"].Status);

        _harness.Send("FORCE_STARTJOB", "a");
        _harness.Exit("a", code: 1);

        Assert.Equal(JobStatus.Restart, _harness["a"].Status);
    }

    [Fact]
    public void Members_share_their_box_s_run_number_and_a_rerun_raises_only_the_try()
    {
        _harness.Exit("a", code: 1);
        _harness.Send("STARTJOB", "other");
        _harness.Send("FORCE_STARTJOB", "a");

        Assert.Equal((1, 2), (_harness["day"].State.Run, _harness["other"].State.Run));
        Assert.Equal((1, 2), (_harness.TicketOf("a").Run, _harness.TicketOf("a").Try));
    }
}
