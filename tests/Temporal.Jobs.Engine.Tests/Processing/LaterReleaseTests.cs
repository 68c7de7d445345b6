using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Engine.Tests.Processing;

/// <summary>The rules of later releases that a scenario cannot show, since they need a setting or a change of JIL.</summary>
public sealed class LaterReleaseTests
{
    private const string Full =
        "insert_machine: m1; max_load: 1; job: hog; job_load: 1; priority: 1; job: a; job_load: 1; priority: 2";

    private static readonly EngineSettings Later = new() { Release = AutoSysRelease.R12 };

    [Theory]
    [InlineData("4.5", "4.5")]
    [InlineData("r11.3.6", "11.3")]
    [InlineData("12.1", "12")]
    [InlineData("24", "24")]
    [InlineData("11", null)]
    [InlineData("12x", null)]
    [InlineData("", null)]
    public void A_release_is_read_as_sites_name_it(string text, string? expected) =>
        Assert.Equal(expected, Releases.Parse(text)?.AutoSysName());

    [Fact]
    public void A_member_that_is_inserted_into_a_running_box_joins_the_run()
    {
        var engine = new ProcessorHarness("box: day; job: a; box_name: day", Later);
        engine.Send("STARTJOB", "day");

        var results = engine.Load(
            "job: b; box_name: day; box: inner; box_name: day; condition: s(a); job: c; box_name: inner; "
            + "job: held; box_name: day; status: ON_HOLD");

        Assert.Equal("joins-running-box", Assert.Single(results[0].Problems).Code);
        Assert.Equal((1, 0, 0), (engine.StartsOf("b"), engine.StartsOf("c"), engine.StartsOf("held")));
        Assert.Equal((engine["day"].State.Run, 1), (engine.TicketOf("b").Run, engine.TicketOf("b").Try));
        engine.Exit("a");
        Assert.Equal(1, engine.StartsOf("c"));
    }

    [Theory]
    [InlineData(0, "exclude_calendar: tuesday", 1)]
    [InlineData(1, "exclude_calendar: tuesday", 0)]
    [InlineData(1, "days_of_week: mo", 1)]
    [InlineData(2, "days_of_week: mo", 0)]
    [InlineData(2, "days_of_week: mo,tu", 1)]
    public void The_setting_says_which_days_are_tested_when_a_job_leaves_its_queue(int test, string days, int starts)
    {
        var engine = new ProcessorHarness("", Later with { EvaluateQueuedJobStarts = (QueuedJobTest)test });
        engine.Processor.SaveCalendars(CalendarFile.Read("calendar: tuesday\n03/03/2026\n", "calendars").Definitions);
        engine.Load($"{Full}; date_conditions: 1; start_times: \"23:00\"; {days}");
        engine.Send("STARTJOB", "hog");
        engine.FireTimersAt("23:00");
        engine.Processor.Now = Simulated.Utc("2026-03-03 01:00");

        engine.Exit("hog");

        Assert.Equal(starts, engine.StartsOf("a"));
        Assert.Equal(starts == 0, engine.AlarmsOf("a").Contains(Alarm.QueuedJobStartFail));
    }

    [Theory]
    [InlineData("update_job: a; job_type: BOX", "job-type-change")]
    [InlineData("update_job: a; status: ON_HOLD", "status-in-update")]
    [InlineData("update_machine: m1; type: n", "machine-type-change")]
    public void Only_a_later_release_refuses_these_updates(string update, string code)
    {
        const string Jil = "insert_machine: m1; type: a; job: a";

        Assert.False(new ProcessorHarness(Jil).Load(update)[0].IsRefused);
        Assert.Equal(code, new ProcessorHarness(Jil, Later).Load(update)[0].Problems[0].Code);
    }

    [Fact]
    public void A_retry_that_has_to_queue_is_not_tested_again()
    {
        var engine = new ProcessorHarness($"{Full}; n_retrys: 1; condition: v(GO) = 1", Later);
        engine.Send("SET_GLOBAL", global: "GO=1");
        engine.Exit("a", 1);
        engine.Send("SET_GLOBAL", global: "GO=0");
        engine.Send("STARTJOB", "hog");
        engine.FireTimersAt("09:10");
        Assert.Equal(JobStatus.QueueWait, engine["a"].Status);

        engine.Exit("hog");

        Assert.Equal(2, engine.StartsOf("a"));
    }

    [Fact]
    public void A_job_behind_a_better_priority_is_told_which_one()
    {
        var engine = new ProcessorHarness(
            $"{Full}; job: b; priority: 3; insert_resource: db; res_type: R; amount: 1; "
            + "job: c; machine: m2; priority: 1; resources: (db, QUANTITY=2); job: d; machine: m2; priority: 2; resources: (db)",
            Later);
        foreach (var job in (string[])["hog", "a", "b", "c", "d"]) engine.Send("STARTJOB", job);

        Assert.Equal("a waits for m1 too, with a better priority.", Cause("b"));
        Assert.Equal("c waits for the resource db too, with a better priority.", Cause("d"));
        engine.Send("FORCE_STARTJOB", "b");
        engine.Send("FORCE_STARTJOB", "d");
        Assert.Equal((1, 1), (engine.StartsOf("b"), engine.StartsOf("d")));

        string Cause(string job) => Assert.Single(Explainer.Explain(engine.Processor, engine[job]).Causes).Text;
    }

    [Theory]
    [InlineData("FAILURE")]
    [InlineData("SUCCESS")]
    [InlineData("TERMINATED")]
    [InlineData("INACTIVE")]
    [InlineData("ON_ICE")]
    public void A_job_whose_machine_stays_away_gets_the_sites_status_and_never_runs(string name)
    {
        var status = Codes.Parse<JobStatus>(name);
        var engine = new ProcessorHarness(
            "box: day; job: a; box_name: day; n_retrys: 2", new() { GlobalPendMachStatus = status, GlobalPendMachDelay = 120 });
        engine.Send("MACH_OFFLINE", machine: "m1");
        engine.Send("STARTJOB", "day");
        engine.FireTimersAt("09:01");
        Assert.Equal(JobStatus.PendingMachine, engine["a"].Status);

        engine.FireTimersAt("09:02");
        engine.Send("MACH_ONLINE", machine: "m1");

        Assert.Equal((status, 0), (engine["a"].Status, engine.StartsOf("a")));
        Assert.True(engine["day"].Status.HasEnded());
    }

    [Fact]
    public void A_machine_that_returns_starts_its_jobs_in_bursts()
    {
        string[] jobs = ["a", "b", "c", "d", "e"];
        var engine = new ProcessorHarness(
            string.Concat(jobs.Select(job => $"job: {job};")), new() { GlobalPendMachInterval = 60, GlobalPendMachBurst = 2 });
        engine.Send("MACH_OFFLINE", machine: "m1");
        foreach (var job in jobs) engine.Send("STARTJOB", job);

        engine.Send("MACH_ONLINE", machine: "m1");

        foreach (var (time, started) in new[] { ("09:00:59", 2), ("09:01", 4), ("09:02", 5) })
        {
            engine.FireTimersAt(time);
            Assert.Equal(started, jobs.Sum(engine.StartsOf));
        }
    }

    [Fact]
    public void A_job_that_is_put_into_a_box_on_no_exec_takes_the_mode_and_a_bypass_is_logged()
    {
        var engine = new ProcessorHarness("box: day; status: ON_NOEXEC; job: a", Later);

        var result = Assert.Single(engine.Load("update_job: a; box_name: day"));
        engine.Send("STARTJOB", "day");

        Assert.Equal("joins-no-exec", Assert.Single(result.Problems).Code);
        Assert.Equal((true, JobStatus.Success, 0), (engine["a"].State.NoExec, engine["a"].Status, engine.StartsOf("a")));
        Assert.Single(engine.Events, line => line is { Kind: EventKind.Bypass, Job: "a" });
    }

    [Fact]
    public void No_exec_is_refused_for_a_box_with_a_running_member()
    {
        var engine = new ProcessorHarness("box: day; job: a; box_name: day");
        engine.Send("FORCE_STARTJOB", "a");

        engine.Send("JOB_ON_NOEXEC", "day");

        Assert.Equal("JOB_ON_NOEXEC did nothing: its member a is STARTING.", engine.Events[^1].Text);
        Assert.False(engine["day"].State.NoExec);
    }

    [Theory]
    [InlineData("REPLY_RESPONSE", "REPLY_RESPONSE_FAIL")]
    [InlineData("RESTARTJOB", "RESTARTJOBFAIL")]
    [InlineData("SUSPENDJOB", "EVENT_HDLR_ERROR")]
    public void An_event_that_no_job_type_supports_raises_an_alarm(string kind, string alarm)
    {
        var engine = new ProcessorHarness("job: a");

        engine.Send(kind, "a");

        Assert.Equal(alarm, Assert.Single(engine.AlarmsOf("a")).AutoSysName());
    }

    [Fact]
    public void A_virtual_machine_may_be_empty_and_a_deleted_machine_can_leave_its_virtual_machines()
    {
        var engine = new ProcessorHarness("insert_machine: m1; insert_machine: pool; type: v; machine: m1; machine: m2");

        var results = engine.Load("delete_machine: m1; remove_references: y; insert_machine: spare; type: v");

        Assert.Equal(["m2"], engine.Processor.Estate.Machines["pool"]!.Members.Select(member => member.Name));
        Assert.Equal(("empty-machine", false), (Assert.Single(results[1].Problems).Code, results[1].IsRefused));
    }
}
