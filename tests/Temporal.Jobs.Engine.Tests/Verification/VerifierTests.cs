using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Engine.Verification;
using static Temporal.Jobs.Engine.Tests.Verification.Replays;

namespace Temporal.Jobs.Engine.Tests.Verification;

public sealed class VerifierTests
{
    private static readonly string Chain =
        Command("a", Timed("02:00")) + Command("b", "condition: s(a)") + Command("c", "condition: s(b)")
            + Command("d", "condition: s(c)");

    private static readonly string Night = Box("night", Timed("02:00")) + Command("a", "box_name: night")
        + Command("b", "box_name: night\ncondition: s(a)") + Command("c", "box_name: night\ncondition: s(b)");

    private static readonly string[] ChainRuns =
        ["a 02:00:05 02:10:00", "b 02:10:05 02:20:00", "c 02:20:05 02:30:00", "d 02:30:05 02:40:00"];

    [Fact]
    public void Lag_at_each_hop_does_not_add_up_along_a_chain()
    {
        var hops = Enumerable.Range(0, 50).ToList();
        var jil = string.Concat(hops.Select(n => Command($"j{n}", n == 0 ? Timed("02:00") : $"condition: s(j{n - 1})")));

        var result = Verify(jil, Runs(hops.Select(n => $"j{n} 02:{n:00}:25 02:{n + 1:00}:00")));

        Assert.Equal((true, 50), (result.Agrees, result.Agreed));
    }

    [Theory]
    [InlineData("job_type: 3")]
    [InlineData("std_in_file: $$globt.RATES")]
    public void A_job_is_verified_without_its_type_or_its_input(string attribute)
    {
        var jil = Command("a", $"{Timed("02:00")}{attribute}") + Command("b", "condition: s(a)");

        Assert.True(Verify(jil, Runs(ChainRuns[..2])).Agrees);
    }

    [Fact]
    public void Lag_does_not_add_up_through_boxes_either()
    {
        var jil = Box("outer", Timed("02:00")) + Box("inner", "box_name: outer") + Command("a", "box_name: inner")
            + Command("after", "condition: s(outer)");

        var runs = Runs("outer 02:00:25 02:10:50", "inner 02:00:50 02:10:25", "a 02:01:15 02:10:00", "after 02:11:15 02:12:00");

        Assert.True(Verify(jil, runs).Agrees);
    }

    [Fact]
    public void A_dropped_run_is_the_one_root_of_what_follows_from_it()
    {
        var finding = Assert.Single(Verify(Chain, Runs(ChainRuns.Where(run => run[0] != 'b'))).Findings);

        Assert.Equal((VerifyFindingKind.Missing, "b", At("02:10")), (finding.Kind, finding.Job, finding.Expected));
        Assert.Equal("a ended in SUCCESS, and its condition holds: s(a).", finding.Rule);
        Assert.Equal("c", Assert.Single(finding.Consequences).Job);
    }

    [Fact]
    public void A_run_dropped_from_the_very_end_is_missing() =>
        Assert.Equal(["Missing d"], Verify(Chain, Runs(ChainRuns[..3])).Roots());

    [Fact]
    public void A_dropped_member_accounts_for_its_box_and_its_successor() =>
        Assert.Equal(
            ["Missing b"], Verify(Night, Runs("night 02:00:00 02:00:03", "a 02:00:00 02:00:01", "c 02:00:02 02:00:03")).Roots());

    [Theory]
    [InlineData("a 05:00:00 05:01:00", "Its next start time is 2026-03-03 02:00:00.")]
    [InlineData("c 05:00:00 05:01:00", "nothing that it names has changed")]
    [InlineData("stranger 05:00:00 05:01:00", "The JIL does not define it.")]
    public void An_extra_run_is_found_with_the_rule_against_it(string run, string rule)
    {
        var finding = Assert.Single(Verify(Chain, Runs([.. ChainRuns, run])).Findings);

        Assert.Equal((VerifyFindingKind.Extra, run.Split(' ')[0], At("05:00")), (finding.Kind, finding.Job, finding.Recorded));
        Assert.Contains(rule, finding.Rule, StringComparison.Ordinal);
    }

    [Fact]
    public void A_start_before_its_condition_is_found_however_wide_the_tolerance()
    {
        var runs = Runs("night 02:00:00 02:00:06", "b 02:00:01 02:00:02", "a 02:00:03 02:00:04", "c 02:00:05 02:00:06");

        var finding = Assert.Single(Verify(Night, runs, new() { Tolerance = Duration.FromHours(1) }).Findings);

        Assert.Equal((VerifyFindingKind.Early, "b"), (finding.Kind, finding.Job));
        Assert.StartsWith("It needs s(a).", finding.Rule, StringComparison.Ordinal);
    }

    [Fact]
    public void A_late_start_is_one_difference_and_its_successors_are_on_time()
    {
        var runs = Runs("a 02:00:05 02:10:00", "b 02:15:00 02:20:00", ChainRuns[2], ChainRuns[3]);

        Assert.Equal(["Late b"], Verify(Chain, runs).Roots());
        Assert.True(Verify(Chain, runs, new() { Tolerance = Duration.FromMinutes(5) }).Agrees);
    }

    [Fact]
    public void A_machine_whose_clock_is_a_little_behind_is_no_difference() =>
        Assert.True(Verify(Command("a", Timed("02:00")), Runs("a 01:59:57 01:59:58"), new() { To = At("03:00") }).Agrees);

    [Fact]
    public void An_exit_code_that_is_judged_otherwise_is_found_and_the_history_is_followed()
    {
        var result = Verify(Chain, Runs(["a 02:00:05 02:10:00 SUCCESS 4", .. ChainRuns[1..]]));

        Assert.Equal(["Outcome a"], result.Roots());
        Assert.Equal(4, result.Agreed);
    }

    [Fact]
    public void Without_operator_events_a_job_that_nothing_starts_was_started_by_hand()
    {
        var jil = Command("a") + Command("b", "condition: s(a)");

        var result = Verify(jil, Runs(ChainRuns[..2]));

        Assert.True(result.Agrees);
        Assert.Equal(["a"], result.ManualStarts);
        Assert.False(Verify(Command("a"), Runs(ChainRuns[0])).Agrees);
    }

    [Fact]
    public void With_operator_events_such_a_job_needs_one()
    {
        var log =
            EventLog(new Simulated(Command("a"), At("00:00")).Run("at 2026-03-02 01:00 sendevent -E STARTJOB -J a", At("09:00")));
        Assert.True(Verify(Command("a"), log).Agrees);

        log.Lines.RemoveAll(line => line.Kind == EventKind.StartJob);

        Assert.Equal(["Extra a"], Verify(Command("a"), log).Roots());
    }

    [Fact]
    public void Rivals_may_go_in_either_order_but_not_together()
    {
        var jil = Box("box", Timed("02:00")) + Command("a", "box_name: box\ncondition: n(b)")
            + Command("b", "box_name: box\ncondition: n(a)");

        Assert.True(Verify(jil, Runs("box 02:00:00 02:20:00", "b 02:00:01 02:10:00", "a 02:10:01 02:20:00")).Agrees);
        Assert.Equal(
            ["Early a"], Verify(jil, Runs("box 02:00:00 02:20:00", "b 02:00:01 02:10:00", "a 02:00:02 02:20:00")).Roots());
    }

    [Fact]
    public void A_queued_job_is_not_late_but_one_that_overfills_its_machine_is_early()
    {
        var queued = $"job_load: 10\npriority: 1\n{Timed("02:00")}";
        var jil = "insert_machine: m\nmax_load: 10\n" + Command("a", queued) + Command("b", queued);

        Assert.True(Verify(jil, Runs("b 02:00:01 02:10:00", "a 02:10:01 02:20:00")).Agrees);
        Assert.Equal(["Early a"], Verify(jil, Runs("b 02:00:01 02:10:00", "a 02:05:00 02:20:00")).Roots());
    }

    [Fact]
    public void A_retry_that_the_history_lacks_is_missing() => Assert.Equal(
        ["Missing a"], Verify(Command("a", $"n_retrys: 1\n{Timed("02:00")}"), Runs("a 02:00:00 02:01:00 FAILURE 1")).Roots());

    [Fact]
    public void A_report_of_last_runs_leaves_the_overwritten_ones_unjudged()
    {
        var jil = Command("once", Timed("01:30")) + Command("hourly", "date_conditions: 1\nstart_mins: 0");
        var recording = new Recording();
        recording.Captures.Add([Row("once", 1, "01:30:02"), Row("hourly", 4, "04:00:02")]);

        var result = Verify(jil, recording);

        Assert.Equal((true, 2), (result.Agrees, result.Agreed));
        Assert.Equal(["hourly", "hourly"], result.NotJudged);
    }

    [Fact]
    public void But_a_run_that_would_have_come_after_the_last_is_missing()
    {
        var recording = new Recording();
        recording.Captures.Add([Row("twice", 1, "01:30:02"), Row("once", 2, "04:00:02")]);

        Assert.Equal(["Missing twice"],
            Verify(Command("twice", Timed("01:30,03:00")) + Command("once", Timed("04:00")), recording).Roots());
    }

    [Fact]
    public void What_lies_before_the_window_sets_the_state_and_is_not_judged() =>
        Assert.True(Verify(Chain, Runs(ChainRuns[1..]), new() { From = At("02:15") }).Agrees);

    private static JobRow Row(string job, long run, string start) => new(job, JobStatus.Success, run, 1)
    {
        LastStart = At(start),
        LastEnd = At(start) + Duration.FromSeconds(9),
        ExitCode = 0,
    };
}
