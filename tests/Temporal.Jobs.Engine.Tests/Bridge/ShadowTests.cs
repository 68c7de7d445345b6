using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Tests.Properties;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Engine.Tests.Bridge;

public sealed class ShadowTests
{
    private const string Timed = "date_conditions: 1; days_of_week: all; start_times: \"10:00\"";

    [Fact]
    public void A_job_that_AutoSys_runs_starts_for_nothing_and_sets_no_timer_for_a_scheduler()
    {
        var shadow = new Shadowed(
            $"job: timed; {Timed}; job: after; condition: s(ours); box: day; job: member; box_name: day", "job: ours");
        var engine = shadow.Engine;

        engine.Send("STARTJOB", "ours");
        engine.Exit("ours");
        engine.FireTimersAt("11:00");
        foreach (var kind in EventTable.All.Where(each => each.Required == EventArguments.Job))
            engine.Send(kind.Kind.AutoSysName(), "day");
        shadow.Look("11:00");

        Assert.Equal(["ours"], engine.Orders<StartOrder>().Select(order => order.Ticket.Job));
        Assert.Equal((JobStatus.Inactive, null), (engine["day"].Status, engine["timed"].NextTimer));
        Assert.Equal(["Missing timed", "Missing after"], shadow.Differences);
    }

    [Fact]
    public void A_status_in_AutoSys_triggers_our_job_once_and_look_back_reads_its_true_time()
    {
        var shadow = new Shadowed(
            "job: a", "job: any; condition: s(a); job: recent; condition: s(a,00.10); job: code; condition: e(a) = 0");

        shadow.Look("10:00", "a SUCCESS 7 09:20 09:30 0");
        shadow.Engine.Exit("any");
        shadow.Look("10:01", "a SUCCESS 7 09:20 09:30 0");
        shadow.Look("10:02", "a ON_HOLD 7 09:20 09:30 0");

        Assert.Equal([1, 0, 1], ((string[])["any", "recent", "code"]).Select(shadow.Engine.StartsOf));
        Assert.Equal(ProcessorHarness.At("09:30"), shadow.Engine["a"].State.LastEnd);
        Assert.True(shadow.Engine["any"].State.Run > 7);
        Assert.Empty(shadow.Engine.AlarmsOf("a"));
    }

    [Theory]
    [InlineData("FORCE_STARTJOB", "10:00", 1)]
    [InlineData("JOB_OFF_HOLD", "10:00", 1)]
    [InlineData("FORCE_STARTJOB", "10:20", 0)]
    public void An_end_that_arrives_late_does_not_repeat_a_run_that_an_operator_has_made_since(
        string sent, string end, int alarms)
    {
        var shadow = new Shadowed("job: a", "job: pay; condition: s(a); status: ON_HOLD");
        shadow.Look("09:30", "a SUCCESS 1 09:10 09:20 0");
        shadow.Engine.Processor.Now = ProcessorHarness.At("10:10");
        shadow.Engine.Send(sent, "pay");
        shadow.Engine.Exit("pay");

        shadow.Look("10:30", $"a SUCCESS 5 09:50 {end} 0");

        Assert.Equal((2 - alarms, alarms), (shadow.Engine.StartsOf("pay"), shadow.Engine.AlarmsOf("pay").Count()));
    }

    [Fact]
    public void An_end_that_arrives_late_still_starts_a_job_that_only_an_earlier_end_has_started()
    {
        var shadow = new Shadowed("job: a", "job: pay; condition: s(a)");
        shadow.Look("10:10", "a SUCCESS 1 09:10 09:20 0");
        shadow.Engine.Exit("pay");

        shadow.Look("10:30", "a SUCCESS 5 10:08 10:09 0");

        Assert.Equal(2, shadow.Engine.StartsOf("pay"));
    }

    [Fact]
    public void A_fan_in_on_the_members_of_a_box_starts_once_though_no_look_saw_them_reset()
    {
        var shadow = new Shadowed("box: day; job: a; box_name: day; job: b; box_name: day", "job: both; condition: s(a) & s(b)");
        shadow.Look("09:10", "day SUCCESS 1 09:01 09:03", "a SUCCESS 1 09:01 09:02", "b SUCCESS 1 09:01 09:03");
        shadow.Engine.Exit("both");

        shadow.Look("10:05", "day RUNNING 2 10:00", "a SUCCESS 2 10:00 10:02", "b RUNNING 2 10:00");
        Assert.Equal(1, shadow.Engine.StartsOf("both"));
        shadow.Look("10:10", "day SUCCESS 2 10:00 10:08", "a SUCCESS 2 10:00 10:02", "b SUCCESS 2 10:00 10:08");
        Assert.Equal(2, shadow.Engine.StartsOf("both"));
    }

    [Theory]
    [InlineData("a SUCCESS 1 10:00:03 10:01 0|b SUCCESS 2 10:01 10:02 0", null, null)]
    [InlineData("a SUCCESS 1 09:59:50 10:01 0|b RUNNING 2 10:01:20", null, null)]
    [InlineData("a SUCCESS 1 10:00 10:01 0|b SUCCESS 2 10:03 10:04 0", "Late b", "2m later")]
    [InlineData("a SUCCESS 1 10:00 10:02 0|b RUNNING 2 10:01", "Early b", "It needs s(a)")]
    [InlineData("a FAILURE 1 10:00 10:01 1|b RUNNING 2 10:02", "Extra b", "a ended in FAILURE")]
    [InlineData("a SUCCESS 1 10:00 10:01 0", "Missing b", "Its condition held: s(a)")]
    [InlineData("a SUCCESS 1 10:00 10:01 3|b RUNNING 2 10:01", "Outcome a", "exit code 3")]
    public void Each_start_is_judged_with_its_cause(string rows, string? difference, string? cause)
    {
        var shadow = new Shadowed($"job: a; {Timed}; job: b; condition: s(a)");

        shadow.Look("10:05", rows.Split('|'));

        Assert.Equal(difference is null ? [] : [difference], shadow.Differences);
        Assert.Contains(shadow.Findings, finding => finding.Cause.Contains(cause ?? "", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(45)]
    [InlineData(4000)]
    public void The_shadow_of_a_simulated_estate_agrees_with_it_however_seldom_it_looks(int seconds)
    {
        var from = ProcessorHarness.At("09:00");
        for (var seed = 0; seed < 40; seed++)
        {
            var estate = RandomEstate.Orderly(seed, size: 16);
            var autoSys = new Simulated(estate.Jil(), from);
            var script = autoSys.Read(estate.Script(from.ToDateTimeUtc()));
            var simulator = new Simulator(autoSys.Processor, script.NewPlanner());
            var shadow = new Shadowed(estate.Jil());
            var jobs = autoSys.Processor.Estate.Jobs.All();

            // A retry hides the first try's start from a look that comes after it.
            var isFrequent = seconds < 10 || jobs.All(job => job.Saved.Retries == 0);
            for (var (now, events) = (from, script.Events); events.Count > 0 || jobs.Any(IsWorking); events = [])
            {
                simulator.RunTo(events, now += Duration.FromSeconds(seconds));
                shadow.Look(now, jobs.Select(RowOf));
            }

            Assert.True(!isFrequent || !shadow.Differences.Any(), $"{string.Join('\n', shadow.Findings)}\n{estate}");
            Assert.All(
                jobs.Where(job => job.Status != JobStatus.Inactive), job =>
                    Assert.Equal(job.Status, shadow.Engine[job.Name].Status));
        }

        static bool IsWorking(Job job) => job.IsBusy && !job.IsBox;
    }

    [Theory]
    [InlineData("a SUCCESS 1 09:58 09:59", 1)]
    [InlineData("a SUCCESS 1 09:58 09:59|pay SUCCESS 2 10:00 10:00:30", 0)]
    [InlineData("", 0)]
    public void A_start_time_that_passes_during_a_move_makes_one_run_on_one_side(string rows, int startsAtOnce)
    {
        var shadow = new Shadowed($"job: a; job: pay; {Timed}; condition: s(a)");
        var (engine, pay) = (shadow.Engine, shadow.Engine["pay"]);
        engine.Processor.SetSide(pay, Side.Neither, "Moving.");
        shadow.Look("10:30", rows.Split('|', StringSplitOptions.RemoveEmptyEntries));

        engine.Processor.TakeFromAutoSys(pay);
        engine.AnswerProbes();
        Assert.Equal(startsAtOnce, engine.StartsOf("pay"));

        // A start time that found the condition false is still pending.
        shadow.Look("11:00", "a SUCCESS 9 10:50 10:55");
        Assert.Equal(rows.Contains("pay", StringComparison.Ordinal) ? 0 : 1, engine.StartsOf("pay"));
        Assert.Equal(Simulated.Utc("2026-03-03 10:00"), pay.NextStart);
    }

    [Theory]
    [InlineData("08:00", "FAILURE", true)]
    [InlineData("08:40", "FAILURE", false)]
    [InlineData("08:00", "SUCCESS", false)]
    public void A_start_time_from_before_the_first_look_is_pending_if_a_false_condition_kept_it(
        string lastRun, string cause, bool isPending)
    {
        var shadow = new Shadowed("job: a; job: pay; date_conditions: 1; start_mins: 30; condition: s(a)");
        shadow.Look("09:10", $"a {cause} 1 07:00 07:01", $"pay SUCCESS 2 {lastRun} {lastRun}:30");

        shadow.Engine.Processor.Rules().AutoSysJobs.InferPendingStart(shadow.Engine["pay"]);

        Assert.Equal(isPending, shadow.Engine["pay"].State.StartPending);
    }

    /// <summary>As <c>autorep</c> shows it: a run that has yet to start has no times, and one in progress no end.</summary>
    private static JobRow RowOf(Job job)
    {
        var inProgress = job.Status is JobStatus.Running or JobStatus.Restart;
        var waits = !inProgress && (job.Status == JobStatus.Activated || job.IsBusy);
        return new(job.Name, job.Status, job.State.Run, job.State.Try)
        {
            LastStart = waits ? null : job.State.LastStart,
            LastEnd = waits || inProgress ? null : job.State.LastEnd,
            ExitCode = job.State.ExitCode,
        };
    }
}
