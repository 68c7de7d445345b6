using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

/// <summary>In each test the order to start <c>a</c> has gone out.</summary>
public sealed class AgentReportTests
{
    private readonly ProcessorHarness _harness = new("job: a; job_load: 5; n_retrys: 1; job: b; condition: d(a)");

    public AgentReportTests() => _harness.Send("STARTJOB", "a");

    private int Load => _harness.Processor.Estate.MachineStates["m1"]!.Load;

    [Fact]
    public void Reports_that_come_twice_or_late_change_nothing()
    {
        _harness.Exit("a");
        var events = _harness.Events.Count;

        _harness.Exit("a", code: 1);
        _harness.Started("a");

        Assert.Equal((events, JobStatus.Success, 0), (_harness.Events.Count, _harness["a"].Status, Load));
    }

    [Fact]
    public void An_end_without_a_report_of_the_start_shows_both()
    {
        _harness.Exit("a");

        Assert.Equal(
            [JobStatus.Starting, JobStatus.Running, JobStatus.Success],
            _harness.Events.Where(line => line is { Job: "a", IsStatusChange: true }).Select(line => line.Status!.Value));
    }

    [Theory]
    [InlineData("03:00", "09:00")]
    [InlineData("09:30", "09:30")]
    [InlineData("23:00", "10:00")]
    public void An_agent_s_clock_is_believed_only_between_the_order_and_now(string reported, string recorded)
    {
        _harness.FireTimersAt("10:00");
        _harness.Exit("a", at: reported);

        Assert.Equal(ProcessorHarness.At(recorded), _harness["a"].State.LastEnd);
    }

    [Fact]
    public void A_kill_sends_the_kill_signals_and_waits_for_the_agent()
    {
        _harness.Started("a");
        _harness.Send("KILLJOB", "a");
        Assert.Equal([2, 9], Assert.Single(_harness.Orders<SignalOrder>()).Signals);
        Assert.Equal(JobStatus.Running, _harness["a"].Status);

        _harness.Report("a", new(OutcomeKind.Killed));

        Assert.Equal(JobStatus.Terminated, _harness["a"].Status);
    }

    [Fact]
    public void A_job_that_fails_by_itself_as_it_is_killed_is_not_retried()
    {
        _harness.Send("KILLJOB", "a");
        _harness.Exit("a", code: 1);

        Assert.Equal(JobStatus.Failure, _harness["a"].Status);
    }

    [Fact]
    public void An_order_that_no_agent_saw_is_taken_back_and_sent_afresh_when_the_agent_returns()
    {
        var first = _harness.TicketOf("a");
        _harness.Away.Add("m1");

        Assert.False(_harness.Report("a", new(OutcomeKind.Undelivered), onlySending: true));
        _harness.FireTimersAt("09:01");
        Assert.Equal((JobStatus.PendingMachine, 0), (_harness["a"].Status, Load));
        Assert.Equal(first, Assert.Single(_harness.Orders<SignalOrder>()).Ticket);

        _harness.Away.Clear();
        _harness.AnswerProbes();
        Assert.NotEqual(first.Id, _harness.TicketOf("a").Id);
        Assert.Equal(first.Try, _harness.TicketOf("a").Try);
    }

    [Fact]
    public void An_order_that_an_agent_may_have_seen_stays_open_with_one_alarm()
    {
        Assert.True(_harness.Report("a", new(OutcomeKind.Undelivered)));
        Assert.True(_harness.Report("a", new(OutcomeKind.Undelivered)));

        Assert.Equal([Alarm.MachineUnavailable], _harness.AlarmsOf("a"));
        Assert.Equal((1, 5), (_harness.StartsOf("a"), Load));
    }

    [Fact]
    public void A_try_whose_claim_store_stays_lost_vanishes_and_is_not_retried()
    {
        Assert.True(_harness.Report("a", new(OutcomeKind.WrongStore)));
        _harness.FireTimersAt("09:01");
        Assert.True(_harness.Report("a", new(OutcomeKind.WrongStore)));
        _harness.FireTimersAt("09:03");

        Assert.False(_harness.Report("a", new(OutcomeKind.WrongStore)));
        Assert.Equal((JobStatus.Failure, ExitCodes.Vanished), (_harness["a"].Status, _harness["a"].State.ExitCode));
        Assert.Contains(Alarm.Chase, _harness.AlarmsOf("a"));
    }

    [Fact]
    public void An_answer_from_the_right_store_gives_a_strayed_try_new_time()
    {
        _harness.Report("a", new(OutcomeKind.WrongStore));
        _harness.Report("a", new(OutcomeKind.Detached));
        _harness.FireTimersAt("09:03");

        Assert.True(_harness.Report("a", new(OutcomeKind.WrongStore)));
    }

    [Theory]
    [InlineData("SpaceShort", false, "RESOURCE")]
    [InlineData("CouldNotStart", false, "STARTJOBFAIL")]
    [InlineData("CouldNotStart", true, "FORKFAIL")]
    public void A_failure_to_start_raises_its_own_alarm_and_is_tried_again(string kind, bool spawnFailed, string alarm)
    {
        _harness.Report("a", new(Enum.Parse<OutcomeKind>(kind)) { SpawnFailed = spawnFailed });

        Assert.Equal(alarm, Assert.Single(_harness.AlarmsOf("a")).AutoSysName());
        Assert.Equal((JobStatus.Restart, 0), (_harness["a"].Status, _harness.StartsOf("b")));
    }

    [Fact]
    public void Failures_to_start_end_after_MaxRestartTrys()
    {
        for (var hour = 10; _harness["a"].IsBusy; hour++)
        {
            _harness.Report("a", new(OutcomeKind.CouldNotStart));
            _harness.FireTimersAt($"{hour}:00");
        }

        Assert.Equal((11, JobStatus.Failure), (_harness.StartsOf("a"), _harness["a"].Status));
        Assert.Contains(Alarm.MaxRetries, _harness.AlarmsOf("a"));
    }

    [Fact]
    public void A_missed_heartbeat_is_only_an_alarm()
    {
        _harness.Started("a");
        _harness.Processor.Apply(new TryProgress(_harness.TicketOf("a").Id, ProgressKind.HeartbeatMissed, default));

        Assert.Equal([Alarm.MissingHeartbeat], _harness.AlarmsOf("a"));
        Assert.Equal(JobStatus.Running, _harness["a"].Status);
    }
}
