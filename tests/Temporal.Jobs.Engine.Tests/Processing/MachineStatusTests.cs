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
        var harness = new ProcessorHarness("job: running; job: parked; job: forced");
        harness.Send("STARTJOB", "running");
        harness.Send("MACH_OFFLINE", machine: "M1");
        harness.Send("STARTJOB", "parked");
        harness.Send("FORCE_STARTJOB", "forced");
        harness.Exit("running");

        Assert.Equal(MachineStatus.Offline, harness.Processor.StatusOfMachine("m1"));
        Assert.Equal((JobStatus.Success, JobStatus.PendingMachine), (harness["running"].Status, harness["parked"].Status));
        Assert.Equal((0, 1), (harness.StartsOf("parked"), harness.StartsOf("forced")));
        Assert.Equal([Alarm.MachineUnavailable], harness.AlarmsOf("parked"));
        Assert.Contains(
            Explainer.Explain(harness.Processor, harness["parked"]).All(),
            reason => reason.Remedy?.Command == "sendevent -E MACH_ONLINE -N m1");

        harness.Send("MACH_ONLINE", machine: "m1");

        Assert.Equal((1, MachineStatus.Online), (harness.StartsOf("parked"), harness.Processor.StatusOfMachine("m1")));
    }

    [Theory]
    [InlineData("STARTJOB")]
    [InlineData("FORCE_STARTJOB")]
    public void A_virtual_machine_passes_over_its_offline_member(string start)
    {
        var harness = new ProcessorHarness($"{Pool}; job: a; machine: pool") { IdlePercent = { ["m1"] = 99, ["m2"] = 1 } };
        harness.Send("MACH_OFFLINE", machine: "m1");
        harness.Send(start, "a");

        Assert.Equal(("m2", MachineStatus.Online), (harness.TicketOf("a").Machine, harness.Processor.StatusOfMachine("pool")));
    }

    [Theory]
    [InlineData("pool", "is a virtual machine")]
    [InlineData("m3", "is not defined")]
    public void Only_a_real_machine_goes_offline(string machine, string cause)
    {
        var harness = new ProcessorHarness($"{Pool}; job: a; machine: pool");

        Assert.Contains(
            cause, harness.Processor.Apply(new(EventKind.MachineOffline) { Machine = machine }, 1, harness.Processor.Now));
        Assert.Contains(harness.Events, line => line.Alarm == Alarm.EventHandlerError);
    }

    [Fact]
    public void A_silent_agent_raises_one_alarm_and_its_return_leaves_a_comment()
    {
        var harness = new ProcessorHarness("job: a");
        harness.Send("STARTJOB", "a");
        harness.Processor.Probe("m1");
        harness.Processor.AlarmIfMissing("m1");
        Assert.Equal(MachineStatus.Online, harness.Processor.StatusOfMachine("m1"));

        harness.FireTimersAt("09:01");
        harness.Processor.AlarmIfMissing("m1");
        harness.Processor.AlarmIfMissing("m1");
        Assert.Equal(MachineStatus.Missing, harness.Processor.StatusOfMachine("m1"));
        Assert.Equal("m1", Assert.Single(harness.Events, line => line.Alarm == Alarm.MachineUnavailable).Machine);

        harness.AnswerProbes();
        Assert.Equal(MachineStatus.Online, harness.Processor.StatusOfMachine("m1"));
        Assert.Equal("The agent for m1 answers again.", harness.Events[^1].Text);
    }

    [Fact]
    public void A_job_that_waits_for_an_undefined_resource_raises_one_alarm()
    {
        var harness = new ProcessorHarness(
            "insert_resource: seat; res_type: R; amount: 1; job: a; resources: (seat, QUANTITY=1); job: b");
        harness.Load("delete_resource: seat");
        harness.Send("STARTJOB", "a");
        harness.Send("STARTJOB", "b");
        harness.Exit("b");

        Assert.Equal(JobStatus.ResourceWait, harness["a"].Status);
        Assert.Equal([Alarm.Resource], harness.AlarmsOf("a"));
    }
}
