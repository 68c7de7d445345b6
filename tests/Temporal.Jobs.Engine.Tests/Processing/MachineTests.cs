using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class MachineTests
{
    [Fact]
    public void A_job_whose_agent_is_away_waits_visibly_and_starts_when_it_returns()
    {
        var bench = new ProcessorHarness("job: a") { Away = { "m1" } };
        bench.Send("STARTJOB", "a");
        bench.FireTimersAt("09:01");
        bench.Send("STARTJOB", "a");
        Assert.Equal(JobStatus.PendingMachine, bench["a"].Status);
        Assert.Equal([Alarm.MachineUnavailable], bench.AlarmsOf("a"));

        bench.Away.Clear();
        bench.AnswerProbes();

        Assert.Equal(1, bench.StartsOf("a"));
    }

    [Fact]
    public void A_job_that_waits_for_its_agent_lets_its_rival_go_first()
    {
        var bench = new ProcessorHarness("job: a; condition: n(b); job: b; machine: m2; condition: n(a)") { Away = { "m1" } };
        bench.Send("STARTJOB", "a");
        bench.FireTimersAt("09:01");
        Assert.Equal(1, bench.StartsOf("b"));

        bench.Away.Clear();
        bench.AnswerProbes();
        Assert.Equal(0, bench.StartsOf("a"));

        bench.Exit("b");
        Assert.Equal(1, bench.StartsOf("a"));
    }

    [Theory]
    [InlineData(90, 40, "p1")]
    [InlineData(70, 40, "p2")]
    public void The_machine_with_the_most_idle_cpu_times_its_factor_is_chosen(int first, int second, string chosen)
    {
        var bench = new ProcessorHarness("insert_machine: pool; type: v; machine: p1; machine: p2; factor: 2; job: a; machine: pool")
        {
            IdlePercent = { ["p1"] = first, ["p2"] = second },
        };

        bench.Send("STARTJOB", "a");

        Assert.Equal(chosen, bench.TicketOf("a").Machine);
    }

    [Fact]
    public void A_list_passes_over_a_machine_that_is_away()
    {
        var bench = new ProcessorHarness("job: a; machine: m1, m2") { Away = { "m1" } };
        bench.Send("STARTJOB", "a");
        bench.FireTimersAt("09:01");

        Assert.Equal("m2", bench.TicketOf("a").Machine);
        Assert.Empty(bench.AlarmsOf("a"));
    }

    [Fact]
    public void A_chooser_script_names_the_machine_and_one_that_fails_is_asked_again()
    {
        var bench = new ProcessorHarness("job: a; machine: `pick.sh`");
        bench.Send("STARTJOB", "a");
        bench.Processor.Apply(bench.Orders<ChooseOrder>()[0], null, "exit code 1");
        Assert.Equal([Alarm.StartJobFail], bench.AlarmsOf("a"));

        bench.FireTimersAt("09:01");
        bench.Processor.Apply(bench.Orders<ChooseOrder>()[0], "stale", null);
        bench.Processor.Apply(bench.Orders<ChooseOrder>()[1], "Far", null);
        bench.AnswerProbes();

        Assert.Equal("far", bench.TicketOf("a").Machine);
    }

    [Fact]
    public void Raising_max_load_lets_a_queued_job_go()
    {
        var bench = new ProcessorHarness("insert_machine: m1; max_load: 5; job: a; job_load: 10; priority: 1");
        bench.Send("STARTJOB", "a");
        Assert.Equal(JobStatus.QueueWait, bench["a"].Status);

        bench.Load("update_machine: m1; max_load: 10");

        Assert.Equal(1, bench.StartsOf("a"));
    }

    [Fact]
    public void An_order_carries_the_globals_that_its_texts_name_and_no_others()
    {
        var bench = new ProcessorHarness("job: a; command: load $$DAY $${UNSET}");
        bench.Send("SET_GLOBAL", global: "DAY=Monday");
        bench.Send("SET_GLOBAL", global: "SECRET=1");
        bench.Send("STARTJOB", "a");

        Assert.Equal(new("DAY", "Monday"), Assert.Single(Assert.Single(bench.Orders<StartOrder>()).Globals));
    }

    [Fact]
    public void A_setting_lets_a_forced_start_make_a_second_copy_whose_end_sets_the_status()
    {
        var bench = new ProcessorHarness("job: a", new() { AllowSecondCopy = true });
        bench.Send("STARTJOB", "a");
        var first = bench.TicketOf("a");
        bench.Send("FORCE_STARTJOB", "a");

        bench.Processor.Apply(first.Id, new TryOutcome(OutcomeKind.Exited) { ExitCode = 1 });
        bench.Exit("a");

        Assert.Equal((2, JobStatus.Success), (bench.StartsOf("a"), bench["a"].Status));
        Assert.Empty(bench.AlarmsOf("a"));
    }
}
