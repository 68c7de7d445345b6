using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class MachineStatusTests
{
    private const string Pool = "insert_machine: pool; type: v; machine: m1; machine: m2";

    [Fact]
    public void An_offline_machine_parks_new_jobs_and_lets_running_and_forced_ones_go()
    {
        var bench = new ProcessorHarness("job: running; job: parked; job: forced");
        bench.Send("STARTJOB", "running");
        bench.Send("MACH_OFFLINE", machine: "M1");
        bench.Send("STARTJOB", "parked");
        bench.Send("FORCE_STARTJOB", "forced");
        bench.Exit("running");

        Assert.Equal(MachineStatus.Offline, bench.Processor.StatusOfMachine("m1"));
        Assert.Equal((JobStatus.Success, JobStatus.PendingMachine), (bench["running"].Status, bench["parked"].Status));
        Assert.Equal((0, 1), (bench.StartsOf("parked"), bench.StartsOf("forced")));
        Assert.Equal([Alarm.MachineUnavailable], bench.AlarmsOf("parked"));
        Assert.Contains(
            Explainer.Explain(bench.Processor, bench["parked"]).All(),
            reason => reason.Remedy?.Command == "sendevent -E MACH_ONLINE -N m1");

        bench.Send("MACH_ONLINE", machine: "m1");

        Assert.Equal((1, MachineStatus.Online), (bench.StartsOf("parked"), bench.Processor.StatusOfMachine("m1")));
    }

    [Theory]
    [InlineData("STARTJOB")]
    [InlineData("FORCE_STARTJOB")]
    public void A_virtual_machine_passes_over_its_offline_member(string start)
    {
        var bench = new ProcessorHarness($"{Pool}; job: a; machine: pool") { IdlePercent = { ["m1"] = 99, ["m2"] = 1 } };
        bench.Send("MACH_OFFLINE", machine: "m1");
        bench.Send(start, "a");

        Assert.Equal(("m2", MachineStatus.Online), (bench.TicketOf("a").Machine, bench.Processor.StatusOfMachine("pool")));
    }

    [Theory]
    [InlineData("pool", "is a virtual machine")]
    [InlineData("m3", "is not defined")]
    public void Only_a_real_machine_goes_offline(string machine, string cause)
    {
        var bench = new ProcessorHarness($"{Pool}; job: a; machine: pool");

        Assert.Contains(cause, bench.Processor.Apply(new(EventKind.MachineOffline) { Machine = machine }, 1, bench.Processor.Now));
        Assert.Contains(bench.Events, line => line.Alarm == Alarm.EventHandlerError);
    }

    [Fact]
    public void A_silent_agent_raises_one_alarm_and_its_return_leaves_a_comment()
    {
        var bench = new ProcessorHarness("job: a");
        bench.Send("STARTJOB", "a");
        bench.Processor.Probe("m1");
        bench.Processor.AlarmIfMissing("m1");
        Assert.Equal(MachineStatus.Online, bench.Processor.StatusOfMachine("m1"));

        bench.FireTimersAt("09:01");
        bench.Processor.AlarmIfMissing("m1");
        bench.Processor.AlarmIfMissing("m1");
        Assert.Equal(MachineStatus.Missing, bench.Processor.StatusOfMachine("m1"));
        Assert.Equal("m1", Assert.Single(bench.Events, line => line.Alarm == Alarm.MachineUnavailable).Machine);

        bench.AnswerProbes();
        Assert.Equal(MachineStatus.Online, bench.Processor.StatusOfMachine("m1"));
        Assert.Equal("The agent for m1 answers again.", bench.Events[^1].Text);
    }

    [Fact]
    public void A_job_that_waits_for_an_undefined_resource_raises_one_alarm()
    {
        var bench = new ProcessorHarness("insert_resource: seat; res_type: R; amount: 1; job: a; resources: (seat, QUANTITY=1); job: b");
        bench.Load("delete_resource: seat");
        bench.Send("STARTJOB", "a");
        bench.Send("STARTJOB", "b");
        bench.Exit("b");

        Assert.Equal(JobStatus.ResourceWait, bench["a"].Status);
        Assert.Equal([Alarm.Resource], bench.AlarmsOf("a"));
    }
}
