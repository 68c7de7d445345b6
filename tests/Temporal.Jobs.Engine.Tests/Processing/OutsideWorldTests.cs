using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class OutsideWorldTests
{
    private const string Mails = "job: a; notification_emailaddress: ops@example.org";

    [Fact]
    public void Another_instance_s_success_triggers_unless_it_is_only_noted()
    {
        var bench = new ProcessorHarness("job: a; condition: s(feed^PRD)");

        Tell(bench, JobStatus.Success, triggers: false);
        Assert.Equal(0, bench.StartsOf("a"));
        Assert.True(bench.Processor.Holds(bench["a"].Saved.Condition!, bench["a"]));

        Tell(bench, JobStatus.Success);
        Assert.Equal(1, bench.StartsOf("a"));
    }

    [Fact]
    public void A_look_back_of_zero_wants_a_new_end_in_the_other_instance()
    {
        var bench = new ProcessorHarness("job: a; condition: s(feed^PRD,0)");
        Tell(bench, JobStatus.Success);
        bench.Exit("a");

        Tell(bench, JobStatus.Success, triggers: false);
        bench.Send("STARTJOB", "a");
        Assert.Equal(1, bench.StartsOf("a"));

        Tell(bench, JobStatus.Success);
        Assert.Equal(2, bench.StartsOf("a"));
    }

    [Fact]
    public void Notrunning_triggers_when_the_other_instance_s_job_stops_and_is_false_once_it_is_deleted()
    {
        var bench = new ProcessorHarness("job: a; condition: n(feed^PRD)");
        Tell(bench, JobStatus.Running);
        Tell(bench, JobStatus.Failure);
        Assert.Equal(1, bench.StartsOf("a"));

        bench.Processor.ApplyExternal("PRD", "feed", null, triggers: true);

        Assert.False(bench.Processor.Holds(bench["a"].Saved.Condition!, bench["a"]));
    }

    [Theory]
    [InlineData("y", 0, "ACE: a SUCCESS")]
    [InlineData("y", 1, "ACE: a FAILURE")]
    [InlineData("F", 0, null)]
    [InlineData("F", 1, "ACE: a FAILURE")]
    [InlineData("A", 1, "ACE: a alarm JOBFAILURE")]
    [InlineData("n", 1, null)]
    public void Mail_follows_send_notification(string setting, int exitCode, string? subject)
    {
        var bench = new ProcessorHarness($"{Mails}; send_notification: {setting}");
        bench.Send("STARTJOB", "a");
        bench.Exit("a", exitCode);

        Assert.Equal(subject, bench.Orders<MailOrder>().SingleOrDefault()?.Subject);
    }

    [Fact]
    public void Only_the_last_try_is_mailed_and_CHANGE_STATUS_is_not()
    {
        var bench = new ProcessorHarness($"{Mails}; send_notification: y; notification_msg: Call payroll; n_retrys: 1");
        bench.Send("STARTJOB", "a");
        bench.Exit("a", code: 1);
        bench.FireTimersAt("09:01");
        bench.Exit("a", code: 3);
        bench.Send("CHANGE_STATUS", "a", "SUCCESS");

        var mail = Assert.Single(bench.Orders<MailOrder>());
        Assert.Equal(["ops@example.org"], mail.To);
        Assert.Matches("(?s)^Call payroll\n.*Run: 1/2\n.*Exit code: 3\n", mail.Body);
    }

    [Fact]
    public void A_rehearsal_mails_nobody()
    {
        var bench = new ProcessorHarness($"{Mails}; send_notification: y", new() { Rehearse = true });
        bench.Send("STARTJOB", "a");
        bench.Exit("a");

        Assert.Empty(bench.Orders<MailOrder>());
    }

    [Fact]
    public void An_event_for_an_undefined_job_fails_with_an_alarm()
    {
        var bench = new ProcessorHarness("");

        var error = bench.Processor.Apply(new SentEvent(EventKind.StartJob) { Job = "ghost" }, 1, bench.Processor.Now);

        Assert.Equal("the job ghost is not defined", error);
        Assert.Equal(Alarm.EventHandlerError, bench.Events[^1].Alarm);
    }

    [Fact]
    public void Under_Global_AutoHold_only_a_forced_start_runs_a_job()
    {
        var bench = new ProcessorHarness("job: a", new() { GlobalAutoHold = true });
        bench.Send("STARTJOB", "a");
        bench.Send("JOB_OFF_HOLD", "a");
        Assert.Equal(JobStatus.OnHold, bench["a"].Status);

        bench.Send("FORCE_STARTJOB", "a");

        Assert.Equal(1, bench.StartsOf("a"));
    }

    private static void Tell(ProcessorHarness bench, JobStatus status, bool triggers = true)
    {
        var now = bench.Processor.Now;
        bench.Processor.ApplyExternal("PRD", "feed", new(status, now, status.HasEnded() ? now : null, 0, 0), triggers);
        bench.AnswerProbes();
    }
}
