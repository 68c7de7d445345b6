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
        var harness = new ProcessorHarness("job: a; condition: s(feed^PRD)");

        Tell(harness, JobStatus.Success, triggers: false);
        Assert.Equal(0, harness.StartsOf("a"));
        Assert.True(harness.Processor.Holds(harness["a"].Saved.Condition!, harness["a"]));

        Tell(harness, JobStatus.Success);
        Assert.Equal(1, harness.StartsOf("a"));
    }

    [Fact]
    public void A_look_back_of_zero_wants_a_new_end_in_the_other_instance()
    {
        var harness = new ProcessorHarness("job: a; condition: s(feed^PRD,0)");
        Tell(harness, JobStatus.Success);
        harness.Exit("a");

        Tell(harness, JobStatus.Success, triggers: false);
        harness.Send("STARTJOB", "a");
        Assert.Equal(1, harness.StartsOf("a"));

        Tell(harness, JobStatus.Success);
        Assert.Equal(2, harness.StartsOf("a"));
    }

    [Fact]
    public void Notrunning_triggers_when_the_other_instance_s_job_stops_and_is_false_once_it_is_deleted()
    {
        var harness = new ProcessorHarness("job: a; condition: n(feed^PRD)");
        Tell(harness, JobStatus.Running);
        Tell(harness, JobStatus.Failure);
        Assert.Equal(1, harness.StartsOf("a"));

        harness.Processor.ApplyExternal("PRD", "feed", null, triggers: true);

        Assert.False(harness.Processor.Holds(harness["a"].Saved.Condition!, harness["a"]));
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
        var harness = new ProcessorHarness($"{Mails}; send_notification: {setting}");
        harness.Send("STARTJOB", "a");
        harness.Exit("a", exitCode);

        Assert.Equal(subject, harness.Orders<MailOrder>().SingleOrDefault()?.Subject);
    }

    [Fact]
    public void Only_the_last_try_is_mailed_and_CHANGE_STATUS_is_not()
    {
        var harness = new ProcessorHarness($"{Mails}; send_notification: y; notification_msg: Call payroll; n_retrys: 1");
        harness.Send("STARTJOB", "a");
        harness.Exit("a", code: 1);
        harness.FireTimersAt("09:01");
        harness.Exit("a", code: 3);
        harness.Send("CHANGE_STATUS", "a", "SUCCESS");

        var mail = Assert.Single(harness.Orders<MailOrder>());
        Assert.Equal(["ops@example.org"], mail.To);
        Assert.Matches("(?s)^Call payroll\n.*Run: 1/2\n.*Exit code: 3\n", mail.Body);
    }

    [Fact]
    public void A_rehearsal_mails_nobody()
    {
        var harness = new ProcessorHarness($"{Mails}; send_notification: y", new() { Rehearse = true });
        harness.Send("STARTJOB", "a");
        harness.Exit("a");

        Assert.Empty(harness.Orders<MailOrder>());
    }

    [Fact]
    public void An_event_for_an_undefined_job_fails_with_an_alarm()
    {
        var harness = new ProcessorHarness("");

        var error = harness.Processor.Apply(new SentEvent(EventKind.StartJob) { Job = "ghost" }, 1, harness.Processor.Now);

        Assert.Equal("the job ghost is not defined", error);
        Assert.Equal(Alarm.EventHandlerError, harness.Events[^1].Alarm);
    }

    [Fact]
    public void Under_Global_AutoHold_only_a_forced_start_runs_a_job()
    {
        var harness = new ProcessorHarness("job: a", new() { GlobalAutoHold = true });
        harness.Send("STARTJOB", "a");
        harness.Send("JOB_OFF_HOLD", "a");
        Assert.Equal(JobStatus.OnHold, harness["a"].Status);

        harness.Send("FORCE_STARTJOB", "a");

        Assert.Equal(1, harness.StartsOf("a"));
    }

    private static void Tell(ProcessorHarness harness, JobStatus status, bool triggers = true)
    {
        var now = harness.Processor.Now;
        harness.Processor.ApplyExternal("PRD", "feed", new(status, now, status.HasEnded() ? now : null, 0, 0), triggers);
        harness.AnswerProbes();
    }
}
