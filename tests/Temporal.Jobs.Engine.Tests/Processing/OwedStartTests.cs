using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

/// <summary>A start that is owed takes place, or the history says why not. Each test begins at 09:00.</summary>
public sealed class OwedStartTests
{
    private const string AtTen = "date_conditions: 1; start_times: \"10:00\"";
    private const string Noon = "run_window: \"12:00-12:30\"";

    [Theory]
    [InlineData("update_job", "15:00")]
    [InlineData("update_job", "11:00")]
    [InlineData("override_job", "15:00")]
    public void A_member_that_waits_for_its_window_follows_it(string subcommand, string opening)
    {
        var harness = new ProcessorHarness($"box: day; job: a; box_name: day; date_conditions: 1; {Noon}");
        harness.Send("STARTJOB", "day");

        harness.Load($"{subcommand}: a; run_window: \"{opening}-15:30\"");
        Assert.Equal(ProcessorHarness.At(opening), harness["a"].NextTimer?.Due);

        harness.FireTimersAt(opening);
        Assert.Equal(1, harness.StartsOf("a"));
    }

    [Theory]
    [InlineData("update_job: a; description: saved", "12:00")]
    [InlineData("update_job: a; run_window: \"11:00-11:30\"", "11:00")]
    [InlineData("override_job: a; run_window: \"15:00-15:30\"", "15:00")]
    [InlineData("update_job: a; run_window:", "10:00")]
    public void A_start_time_that_waits_for_the_window_outlives_a_change(string change, string start)
    {
        var harness = new ProcessorHarness($"job: a; {AtTen}; {Noon}");
        harness.FireTimersAt("10:00");

        harness.Load(change);
        Assert.Equal(ProcessorHarness.At(start), harness["a"].NextTimer?.Due);

        harness.FireTimersAt(start);
        Assert.Equal(1, harness.StartsOf("a"));
    }

    [Fact]
    public void A_job_that_is_held_between_tries_and_mended_runs_at_its_release()
    {
        var harness = new ProcessorHarness($"job: a; n_retrys: 1; {AtTen}");
        harness.FireTimersAt("10:00");
        harness.Exit("a", code: 1);

        harness.Send("JOB_ON_HOLD", "a");
        harness.Load("update_job: a; command: mended");
        harness.Send("JOB_OFF_HOLD", "a");

        Assert.Equal(2, harness.StartsOf("a"));
    }

    [Theory]
    [InlineData("command: mended", 1)]
    [InlineData("start_times: \"15:00\"", 0)]
    public void A_start_time_missed_on_hold_is_cleared_only_by_a_new_schedule_and_then_with_a_comment(string change, int starts)
    {
        var harness = new ProcessorHarness($"job: a; {AtTen}");
        harness.Send("JOB_ON_HOLD", "a");
        harness.FireTimersAt("10:00");

        harness.Load($"update_job: a; {change}");
        harness.Send("JOB_OFF_HOLD", "a");

        Assert.Equal(starts, harness.StartsOf("a"));
        Assert.Equal(1 - starts, harness.Events.Count(line => line.Text == "Saving the job cleared its pending start."));
    }

    [Fact]
    public void An_undefined_calendar_raises_an_alarm_where_a_day_off_does_not()
    {
        const string Undefined = "date_conditions: 1; exclude_calendar: none";
        var harness = new ProcessorHarness(
            $"box: day; job: member; box_name: day; {Undefined}; job: after; condition: s(day); {Undefined}; "
            + "job: sunday; box_name: day; date_conditions: 1; days_of_week: su");

        harness.Send("STARTJOB", "day");

        Assert.Equal([Alarm.StartJobFail], harness.AlarmsOf("member"));
        Assert.Equal([Alarm.StartJobFail], harness.AlarmsOf("after"));
        Assert.Empty(harness.AlarmsOf("sunday"));
    }

    [Fact]
    public void A_dropped_start_time_leaves_the_next_one()
    {
        var harness = new ProcessorHarness($"job: a; {AtTen}");
        harness.Processor.Now = ProcessorHarness.At("10:00");

        harness.Processor.DropTimer(harness["a"], "it broke");

        Assert.Equal(ProcessorHarness.At("10:00") + Duration.FromDays(1), harness["a"].NextStart);
        Assert.Equal([Alarm.EventHandlerError], harness.AlarmsOf("a"));
    }

    [Fact]
    public void A_start_time_is_dropped_even_if_no_next_one_can_be_worked_out()
    {
        var harness = new ProcessorHarness("");
        harness.Processor.Estate.ZoneEntries["site"] = "UTC";
        harness.Load($"job: a; timezone: site; {AtTen}");
        harness.Processor.Estate.ZoneEntries["site"] = null;

        harness.Processor.DropTimer(harness["a"], "it broke");

        Assert.Null(harness["a"].NextTimer);
        Assert.Contains("no further start time", harness.Events[^1].Text, StringComparison.Ordinal);
    }
}
