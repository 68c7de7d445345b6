using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Tests.Support;
using static Temporal.Jobs.Engine.Tests.Support.Simulated;

namespace Temporal.Jobs.Engine.Tests.Simulation;

/// <summary>The present is Monday, 2 March 2026, at 10:00.</summary>
public sealed class ForecasterTests
{
    private static readonly Instant Now = Utc("2026-03-02 10:00");

    private readonly Dictionary<string, int> _minutes = [];
    private readonly List<TimedEvent> _waiting = [];

    [Fact]
    public void A_running_job_ends_after_its_usual_time_and_frees_its_load_for_one_that_waits()
    {
        var live = Live(
            "insert_machine: m\nmax_load: 1\n" + Job("a", "job_load: 1") + Job("b", "job_load: 1\npriority: 1")
                + Job("c", "condition: s(b)\nsuccess_codes: 4"),
            "at 2026-03-02 09:59:30 sendevent -E STARTJOB -J a\nat 2026-03-02 09:59:40 sendevent -E STARTJOB -J b");
        _minutes["a"] = 30;

        Assert.Equal(
            ["b 03-02 10:29 10:30 SUCCESS", "c 03-02 10:30 10:31 SUCCESS"], Runs(live, "2026-03-02 10:00", "b", "c"));
    }

    [Fact]
    public void A_run_that_has_outlasted_its_usual_time_is_listed_with_its_real_start_and_ends_now() => Assert.Equal(
        ["a 03-02 09:00 10:00 SUCCESS"],
        Runs(Live(Job("a"), "job a takes 5h\nat 2026-03-02 09:00 sendevent -E STARTJOB -J a"), "2026-03-02 10:00"));

    [Fact]
    public void Holds_ice_globals_and_waiting_events_count()
    {
        var live = Live(
            Timed("held") + Timed("iced") + Timed("released") + Timed("open", "condition: v(GO) = \"y\" & s(iced)")
                + Timed("shut", "condition: v(GO) = \"n\""),
            """
            at 2026-03-02 09:00 sendevent -E JOB_ON_HOLD -J held
            at 2026-03-02 09:00 sendevent -E JOB_ON_HOLD -J released
            at 2026-03-02 09:00 sendevent -E JOB_ON_ICE -J iced
            at 2026-03-02 09:00 sendevent -E SET_GLOBAL -G GO=y
            """);
        _waiting.Add(new(Utc("2026-03-02 13:00"), SentEventText.Read("JOB_OFF_HOLD", "released")));

        Assert.Equal(["open 03-02 12:00 12:01 SUCCESS", "released 03-02 13:00 13:01 SUCCESS"], Runs(live, "2026-03-02 10:00"));
    }

    [Fact]
    public void A_distant_day_sees_the_last_result_of_a_job_that_runs_seldom()
    {
        var live = Live(
            Job("weekly", "date_conditions: 1\ndays_of_week: we\nstart_times: \"06:00\"") + Timed("daily", "condition: s(weekly)")
            + Job("often", "date_conditions: 1\ndays_of_week: all\nstart_mins: 0,10,20,30,40,50"));

        var runs = Runs(live, "2040-01-01 00:00");

        Assert.Contains("daily 01-01 12:00 12:01 SUCCESS", runs);
        Assert.Equal(1 + (24 * 6), runs.Count);
        Assert.InRange(live.Estate.LastRun, 1, 1000);
    }

    [Fact]
    public void Jobs_that_start_one_another_for_ever_are_still_running_on_a_distant_day()
    {
        var live = Live(
            Job("a", "condition: s(b)") + Job("b", "condition: s(a)"), "at 2026-03-02 09:59:30 sendevent -E FORCE_STARTJOB -J a");
        (_minutes["a"], _minutes["b"]) = (60, 60);

        Assert.Equal(12, Runs(live, "2040-01-01 00:00", "a").Count);
    }

    [Fact]
    public void A_box_that_cannot_end_has_no_end_and_a_long_command_has_its_usual_one()
    {
        var live = Live("insert_job: box\njob_type: b\ndate_conditions: 1\ndays_of_week: all\nstart_times: \"12:00\"\n"
            + Job("long", "box_name: box") + Job("never", "box_name: box\ncondition: f(long)")
            + Timed("cut", "term_run_time: 5"));
        (_minutes["long"], _minutes["cut"]) = ((5 * 24 * 60) + 7, 10);

        Assert.Equal(
            ["box 03-02 12:00  RUNNING", "long 03-02 12:00 12:07 SUCCESS", "cut 03-02 12:00 12:05 TERMINATED"],
            Runs(live, "2026-03-02 10:00"));
    }

    [Fact]
    public void A_day_in_the_past_has_the_runs_that_the_definitions_give()
    {
        var live = Live(Timed("a") + Job("b", "condition: s(a)"), "at 2026-03-02 09:59:30 sendevent -E STARTJOB -J b");

        var runs = ForecasterOf(live).RunsInThePast(live.Estate.Jobs.All(), Utc("2012-01-16 00:00"), Utc("2012-01-16 23:59"));

        Assert.Equal(["a 01-16 12:00 12:01 SUCCESS", "b 01-16 12:01 12:02 SUCCESS"], runs.Select(Text));
    }

    private static string Job(string name, string attributes = "") =>
        $"insert_job: {name}\nmachine: m\ncommand: x\n{attributes}\n";

    private static string Timed(string name, string attributes = "") =>
        Job(name, $"date_conditions: 1\ndays_of_week: all\nstart_times: \"12:00\"\n{attributes}");

    private static Processor Live(string jil, string script = "")
    {
        var simulated = new Simulated(jil, Now - Duration.FromHours(2));
        _ = simulated.Run(script, Now).Count();
        simulated.Processor.Now = Now;
        return simulated.Processor;
    }

    private static string Text(ExpectedRun run) =>
        $"{run.Job.Name} {run.Start:MM-dd HH:mm} {run.End:HH:mm} {run.Status.AutoSysName()}";

    private Forecaster ForecasterOf(Processor live)
    {
        var jobs = live.Estate.Jobs;
        var open = jobs.All().Select(job => job.State.TryId).OfType<string>().Select(id => live.Estate.Tries[id]!);
        var times = _minutes.ToDictionary(each => jobs[each.Key]!.Id, each => Duration.FromMinutes(each.Value));
        return new(live, new([.. open], [], _waiting, _ => times));
    }

    /// <summary>The runs of the next 24 hours from that time on.</summary>
    private List<string> Runs(Processor live, string from, params string[] names) =>
    [
        .. ForecasterOf(live).Runs(
            [.. live.Estate.Jobs.All().Where(job => names.Length == 0 || names.Contains(job.Name))],
            Utc(from), Utc(from) + Duration.FromSeconds(86_399)).Select(Text),
    ];
}
