using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Engine.Upgrading;
using static Temporal.Jobs.Engine.Tests.Time.TimeText;

namespace Temporal.Jobs.Engine.Tests.Time;

/// <summary>31 January and 28 February 2026 are Saturdays. The job starts at 18:00.</summary>
public sealed class CalendarUpgradeTests
{
    private const string MonthEnd = "condition: EOM";
    private const string MovedMonthEnd = "non_workday: N\ncondition: EOM";

    [Fact]
    public void A_calendar_that_differs_is_reported_with_its_dates_and_jobs()
    {
        var (_, reports, alarms) = Upgrade(MovedMonthEnd, now: "01-20 12:00", planned: "02-01 18:00");
        Assert.Equal(reports, alarms);
        Assert.Contains(
            "gains 2026-02-02, 2026-03-02, 2026-11-02; it loses 2026-02-01, 2026-03-01, 2026-11-01. Jobs that use it: pay.",
            Assert.Single(reports),
            StringComparison.Ordinal);
    }

    [Fact]
    public void An_alarm_lists_the_first_dates_and_the_log_all()
    {
        var (_, reports, alarms) = Upgrade("condition: SAT", now: "01-20 12:00", planned: null);
        Assert.Contains("2026-04-11 and 40 more", Assert.Single(alarms), StringComparison.Ordinal);
        Assert.Contains("2027-01-16; it loses none", Assert.Single(reports), StringComparison.Ordinal);
    }

    [Fact]
    public void A_calendar_with_the_same_dates_is_not_reported()
    {
        var (starts, reports, alarms) = Upgrade("condition: EOMWORK", now: "01-30 18:05", planned: "01-30 18:00");
        Assert.Equal("01-30 18:05, 02-27 18:00", starts);
        Assert.Empty(reports.Concat(alarms));
    }

    [Theory]
    [InlineData(MonthEnd, "01-20 12:00", "03-31 18:00", null, "01-31 18:00, 02-28 18:00", "gains 2026-01-31")]
    [InlineData("condition: SAT#1", "01-20 12:00", null, null, "02-07 18:00", "gains 2026-02-07")]
    [InlineData(MonthEnd, "01-31 19:00", "03-31 18:00", null, "02-28 18:00", "2026-01-31 18:00:00 has passed")]
    [InlineData(MovedMonthEnd, "02-01 19:00", "02-01 18:00", null, "02-02 18:00, 03-02 18:00", "moves with its date")]
    [InlineData(MovedMonthEnd, "02-03 09:00", "02-01 18:00", null, "02-03 09:00, 03-02 18:00", "moves with its date")]
    [InlineData(MovedMonthEnd, "02-01 19:00", "03-01 18:00", "02-01 18:00", "03-02 18:00", "already started on 2026-02-01")]
    [InlineData(MovedMonthEnd, "02-02 09:00", "03-01 18:00", "02-01 18:00", "03-02 18:00", "already started on 2026-02-01")]
    [InlineData(
        "non_workday: N\ncondition: JAN#31 | FEB#2",
        "02-01 19:00", "02-02 18:00", "02-01 18:00", "02-02 18:00", "loses 2026-02-01")]
    [InlineData(
        "holiday: S\nholcal: hols\ncondition: WEEKDAYS & FEB#2",
        "02-02 19:00", "02-02 18:00", null, "02-02 19:00", "is still made")]
    public void No_start_is_lost_or_doubled(string rules, string now, string? planned, string? last, string expected, string said)
    {
        var (starts, reports, _) = Upgrade(rules, now, planned, last);
        Assert.Equal(expected, starts);
        Assert.Contains(said, Assert.Single(reports), StringComparison.Ordinal);
    }

    [Fact]
    public void An_exclude_calendar_that_gains_a_date_takes_the_start_away() => Assert.StartsWith(
        "02-02 18:00, 02-03 18:00",
        Upgrade("condition: SAT | SUN", "01-31 12:00", "01-31 18:00", dates: "days_of_week: all\nexclude_calendar: c").Starts,
        StringComparison.Ordinal);

    /// <summary>Upgrades twice, as two schedulers may, and then runs to 3 March.</summary>
    private static (string Starts, List<string> Reports, List<string> Alarms) Upgrade(
        string rules, string now, string? planned, string? lastStart = null, string dates = "run_calendar: c")
    {
        var simulated = new Simulated(
            $"insert_job: pay\nmachine: m\ncommand: pay\ndate_conditions: 1\n{dates}\nstart_times: \"18:00\"",
            At(now)!.Value,
            $"calendar: hols\n02/02/2026\nextended_calendar: c\n{rules}");
        var (processor, job) = (simulated.Processor, simulated.Processor.Estate.Jobs["pay"]!);
        processor.Estate.Jobs.Set(job, job.State with
        {
            LastStart = At(lastStart),
            Timers = At(planned) is { } due ? [new(TimerKind.StartTime, due)] : [],
        });

        var reports = new CalendarUpgrade(processor).Apply(["c"], new HashSet<string> { "c" });
        Assert.Empty(new CalendarUpgrade(processor).Apply(["c"], new HashSet<string>()));
        var history = simulated.Run("", Utc("2026-03-03 00:00") + Duration.FromHours(12)).ToList();
        var starts = history.Where(line => line.Status == JobStatus.Running).Select(line => $"{line.At:MM-dd HH:mm}");
        var alarms = history.Where(line => line.Alarm is not null).Select(line => line.Text!);
        return (string.Join(", ", starts), reports, [.. alarms]);

        static Instant? At(string? time) => time is null ? null : Utc($"2026-{time}");
    }
}
