using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class MachineTests
{
    [Fact]
    public void A_job_whose_agent_is_away_waits_visibly_and_starts_when_it_returns()
    {
        var harness = new ProcessorHarness("job: a") { Away = { "m1" } };
        harness.Send("STARTJOB", "a");
        harness.FireTimersAt("09:01");
        harness.Send("STARTJOB", "a");
        Assert.Equal(JobStatus.PendingMachine, harness["a"].Status);
        Assert.Equal([Alarm.MachineUnavailable], harness.AlarmsOf("a"));

        harness.Away.Clear();
        harness.AnswerProbes();

        Assert.Equal(1, harness.StartsOf("a"));
    }

    [Fact]
    public void A_job_that_waits_for_its_agent_lets_its_rival_go_first()
    {
        var harness = new ProcessorHarness("job: a; condition: n(b); job: b; machine: m2; condition: n(a)") { Away = { "m1" } };
        harness.Send("STARTJOB", "a");
        harness.FireTimersAt("09:01");
        Assert.Equal(1, harness.StartsOf("b"));

        harness.Away.Clear();
        harness.AnswerProbes();
        Assert.Equal(0, harness.StartsOf("a"));

        harness.Exit("b");
        Assert.Equal(1, harness.StartsOf("a"));
    }

    [Theory]
    [InlineData(90, 40, "p1")]
    [InlineData(70, 40, "p2")]
    public void The_machine_with_the_most_idle_cpu_times_its_factor_is_chosen(int first, int second, string chosen)
    {
        var harness = new ProcessorHarness(
            "insert_machine: pool; type: v; machine: p1; machine: p2; factor: 2; job: a; machine: pool")
        {
            IdlePercent = { ["p1"] = first, ["p2"] = second },
        };

        harness.Send("STARTJOB", "a");

        Assert.Equal(chosen, harness.TicketOf("a").Machine);
    }

    [Fact]
    public void A_list_passes_over_a_machine_that_is_away()
    {
        var harness = new ProcessorHarness("job: a; machine: m1, m2") { Away = { "m1" } };
        harness.Send("STARTJOB", "a");
        harness.FireTimersAt("09:01");

        Assert.Equal("m2", harness.TicketOf("a").Machine);
        Assert.Empty(harness.AlarmsOf("a"));
    }

    [Fact]
    public void A_chooser_script_names_the_machine_and_one_that_fails_is_asked_again()
    {
        var harness = new ProcessorHarness("job: a; machine: `pick.sh`");
        harness.Send("STARTJOB", "a");
        harness.Processor.Apply(harness.Orders<ChooseOrder>()[0], null, "exit code 1");
        Assert.Equal([Alarm.StartJobFail], harness.AlarmsOf("a"));

        harness.FireTimersAt("09:01");
        harness.Processor.Apply(harness.Orders<ChooseOrder>()[0], "stale", null);
        harness.Processor.Apply(harness.Orders<ChooseOrder>()[1], "Far", null);
        harness.AnswerProbes();

        Assert.Equal("far", harness.TicketOf("a").Machine);
    }

    [Fact]
    public void Raising_max_load_lets_a_queued_job_go()
    {
        var harness = new ProcessorHarness("insert_machine: m1; max_load: 5; job: a; job_load: 10; priority: 1");
        harness.Send("STARTJOB", "a");
        Assert.Equal(JobStatus.QueueWait, harness["a"].Status);

        harness.Load("update_machine: m1; max_load: 10");

        Assert.Equal(1, harness.StartsOf("a"));
    }

    [Fact]
    public void An_order_carries_the_globals_that_its_texts_name_and_no_others()
    {
        var harness = new ProcessorHarness("job: a; command: load $$DAY $${UNSET}");
        harness.Send("SET_GLOBAL", global: "DAY=Monday");
        harness.Send("SET_GLOBAL", global: "SECRET=1");
        harness.Send("STARTJOB", "a");

        Assert.Equal(new("DAY", "Monday"), Assert.Single(Assert.Single(harness.Orders<StartOrder>()).Globals));
    }

    [Fact]
    public void A_setting_lets_a_forced_start_make_a_second_copy_whose_end_sets_the_status()
    {
        var harness = new ProcessorHarness("job: a", new() { AllowSecondCopy = true });
        harness.Send("STARTJOB", "a");
        var first = harness.TicketOf("a");
        harness.Send("FORCE_STARTJOB", "a");

        harness.Processor.Apply(first.Id, new TryOutcome(OutcomeKind.Exited) { ExitCode = 1 });
        harness.Exit("a");

        Assert.Equal((2, JobStatus.Success), (harness.StartsOf("a"), harness["a"].Status));
        Assert.Empty(harness.AlarmsOf("a"));
    }
}
