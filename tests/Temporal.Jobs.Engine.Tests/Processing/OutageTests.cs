using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

/// <summary>The scheduler is down from just after 09:00 until 12:30.</summary>
public sealed class OutageTests
{
    private const string Hourly = "date_conditions: 1; start_mins: 15";

    [Fact]
    public void Missed_start_times_make_one_late_run()
    {
        var harness = new ProcessorHarness($"job: a; {Hourly}");

        harness.FireTimersAt("12:30");
        harness.Exit("a");

        Assert.Equal((1, ProcessorHarness.At("13:15")), (harness.StartsOf("a"), harness["a"].NextStart));
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    [InlineData(true, false)]
    public void A_run_that_ended_during_the_outage_does_not_swallow_the_late_run(bool inBox, bool timersFirst)
    {
        var harness = new ProcessorHarness(inBox ? $"box: top; {Hourly}; job: a; box_name: top" : $"job: a; {Hourly}");
        harness.Send("STARTJOB", inBox ? "top" : "a");
        harness.Started("a");

        harness.Processor.Now = ProcessorHarness.At("12:30");
        if (timersFirst) harness.FireTimersAt("12:30");
        harness.Exit("a", at: "10:00");
        harness.FireTimersAt("12:30");

        Assert.Equal(2, harness.StartsOf("a"));
    }

    [Fact]
    public void A_job_that_ran_through_every_missed_time_skips_them()
    {
        var harness = new ProcessorHarness($"job: a; {Hourly}");
        harness.Send("STARTJOB", "a");

        harness.FireTimersAt("12:30");
        harness.Exit("a", at: "12:20");

        Assert.Equal(1, harness.StartsOf("a"));
    }

    [Fact]
    public void A_hold_that_was_sent_before_the_start_time_stops_the_late_run()
    {
        var harness = new ProcessorHarness($"job: a; {Hourly}");

        CatchUp(harness, ("09:10", "JOB_ON_HOLD"));

        Assert.Equal((0, JobStatus.OnHold), (harness.StartsOf("a"), harness["a"].Status));
    }

    [Theory]
    [InlineData("11:00", 1)]
    [InlineData("12:20", 0)]
    public void Only_start_times_after_a_job_came_off_ice_make_the_late_run(string offIce, int starts)
    {
        var harness = new ProcessorHarness($"job: a; {Hourly}");

        CatchUp(harness, ("09:10", "JOB_ON_ICE"), (offIce, "JOB_OFF_ICE"));

        Assert.Equal(starts, harness.StartsOf("a"));
    }

    /// <summary>As the scheduler does: events and timers in the order of their times.</summary>
    private static void CatchUp(ProcessorHarness harness, params (string SentAt, string Kind)[] waiting)
    {
        harness.Processor.Now = ProcessorHarness.At("12:30");
        foreach (var (sentAt, kind) in waiting)
        {
            while (harness.Processor.FireTimerDueBy(ProcessorHarness.At(sentAt))) harness.AnswerProbes();
            harness.Send(kind, "a");
        }
        harness.FireTimersAt("12:30");
    }
}
