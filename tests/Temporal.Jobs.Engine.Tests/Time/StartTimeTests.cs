using NodaTime;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Engine.Tests.Time.TimeText;

namespace Temporal.Jobs.Engine.Tests.Time;

public sealed class StartTimeTests
{
    private static readonly TextCalendars Calendars = new("""
        calendar: hols
        03/03/2026 23:00
        calendar: paydays
        03/05/2026 07:30
        03/05/2026 19:00:30
        03/06/2026
        calendar: far
        01/01/2099
        12/31/9999 23:59
        extended_calendar: leap
        condition: FEB#29 & MON
        extended_calendar: never
        condition: FEB#30
        extended_calendar: always
        workday: all
        extended_calendar: lacking
        holcal: no_hols
        cyccal: no_cycle
        extended_calendar: ping
        holcal: pong
        extended_calendar: pong
        holcal: ping
        """);

    [Theory]
    [InlineData("UTC", "14:00 10:00", "2026-03-02 10:00", "03-02 14:00, 03-03 10:00, 03-03 14:00")]
    [InlineData("NewYork", "02:30", "2026-03-07", "03-07 07:30, 03-08 07:00:30, 03-09 06:30")]
    [InlineData("EST5EDT,M3.2.0,M11.1.0", "02:30", "2026-03-07", "03-07 07:30, 03-08 07:00:30, 03-09 06:30")]
    [InlineData("NewYork", "02:45 03:00 02:05", "2026-03-08", "03-08 07:00, 03-08 07:00:05, 03-09 06:05")]
    [InlineData("NewYork", "02:00 03:00", "2026-03-08", "03-08 07:00, 03-09 06:00")]
    [InlineData("NewYork", "00:59 01:00 01:30 02:00", "2026-11-01", "11-01 04:59, 11-01 06:00, 11-01 06:30, 11-01 07:00")]
    [InlineData("LordHowe", "02:10 02:20 02:40", "2026-10-03", "10-03 15:30:10, 10-03 15:40, 10-04 15:10")]
    [InlineData("LordHowe", "01:15 01:45", "2026-04-04", "04-04 14:15, 04-04 15:15, 04-05 14:45")]
    [InlineData("Nuuk", "23:30 00:00", "2026-03-28 12:00", "03-29 01:00, 03-29 01:00:30, 03-30 00:30")]
    [InlineData("Havana", "00:00", "2026-03-07", "03-07 05:00, 03-08 05:00, 03-09 04:00")]
    public void Start_times_follow_the_zones_clock(string zone, string times, string after, string starts) =>
        AssertStarts(starts, new() { StartTimes = Times(times) }, after, zone);

    [Theory]
    [InlineData("NewYork", "2026-11-01 04:00", "11-01 04:45, 11-01 05:45, 11-01 06:45, 11-01 07:45")]
    [InlineData("NewYork", "2026-03-08 06:00", "03-08 06:45, 03-08 07:45, 03-08 08:45")]
    [InlineData("LordHowe", "2026-04-04 14:00", "04-04 14:45, 04-04 15:15, 04-04 16:15")]
    [InlineData("Mumbai", "2026-03-02 18:00", "03-02 18:15, 03-02 19:15")]
    public void Start_minutes_come_whenever_the_clock_shows_them(string zone, string after, string starts) =>
        AssertStarts(starts, new() { StartMinutes = [45] }, after, zone);

    [Fact]
    public void Days_of_the_week_are_those_of_the_zone() => AssertStarts(
        "03-01 23:00, 03-08 23:00",
        new() { DaysOfWeek = [IsoDayOfWeek.Monday], StartTimes = Times("08:00") },
        "2026-03-01",
        "Tokyo");

    [Fact]
    public void An_excluded_date_takes_the_whole_day() => AssertStarts(
        "03-02 09:00, 03-04 09:00", new() { StartTimes = Times("09:00"), ExcludeCalendar = "hols" }, "2026-03-02");

    [Fact]
    public void A_run_calendar_gives_its_own_times_until_it_runs_out() =>
        AssertStarts("03-05 07:30, 03-05 19:00:30, 03-06 00:00, none", new() { RunCalendar = "paydays" }, "2026-03-02");

    [Fact]
    public void Start_times_replace_a_calendars_times() => AssertStarts(
        "03-05 18:00, 03-06 18:00, none", new() { RunCalendar = "paydays", StartTimes = Times("18:00") }, "2026-03-02");

    [Theory]
    [InlineData("leap", null, "2026-03-02", "2044-02-29")]
    [InlineData("far", null, "2026-03-02", "2099-01-01")]
    [InlineData("far", null, "2099-01-01", null)]
    [InlineData("never", null, "2026-03-02", null)]
    [InlineData("always", "always", "2026-03-02", null)]
    public void The_search_goes_far_but_ends(string run, string? exclude, string after, string? next) => Assert.Equal(
        UtcOrNull(next), For(new() { RunCalendar = run, ExcludeCalendar = exclude }).NextStartAfter(Utc(after)));

    [Fact]
    public void Days_and_a_window_alone_set_no_start_time() => AssertStarts(
        "none", new() { DaysOfWeek = [IsoDayOfWeek.Monday], RunWindow = new(LocalTime.Midnight, LocalTime.Noon) }, "2026-03-02");

    [Theory]
    [InlineData("undefined", null, "undefined")]
    [InlineData(null, "HOLS", "HOLS")]
    [InlineData("lacking", "lacking", "no_hols no_cycle")]
    [InlineData("ping", null, "ping")]
    public void A_job_that_lacks_a_calendar_has_no_start_time(string? run, string? exclude, string missing)
    {
        var dates = new DateConditions { RunCalendar = run, ExcludeCalendar = exclude, StartTimes = Times("09:00") };
        AssertStarts("none", dates, "2026-03-02");
        Assert.False(For(dates).IncludesDayOf(Utc("2026-03-02")));
        Assert.Equal(missing.Split(' '), Timetable.MissingCalendars(dates, Calendars));
    }

    [Theory]
    [InlineData(null, "2026-03-03 04:59", true)]
    [InlineData(null, "2026-03-03 05:00", false)]
    [InlineData(null, "2026-03-04 12:00", false)]
    [InlineData("paydays", "2026-03-02 12:00", false)]
    [InlineData("paydays", "2026-03-05 05:00", true)]
    public void A_day_is_included_if_days_and_both_calendars_admit_it(string? run, string moment, bool included)
    {
        IsoDayOfWeek[] days = [IsoDayOfWeek.Monday, IsoDayOfWeek.Tuesday, IsoDayOfWeek.Thursday];
        var timetable = For(new() { DaysOfWeek = days, RunCalendar = run, ExcludeCalendar = "hols" }, "NewYork");
        Assert.Equal(included, timetable.IncludesDayOf(Utc(moment)));
    }

    private static Timetable For(DateConditions dates, string zone = "UTC") => new(dates, Zone(zone), Calendars);

    private static void AssertStarts(string expected, DateConditions dates, string after, string zone = "UTC")
    {
        Instant? at = Utc(after);
        foreach (var start in expected.Split(", "))
        {
            at = For(dates, zone).NextStartAfter(at!.Value);
            Assert.Equal(start == "none" ? null : Utc("2026-" + start), at);
        }
    }
}
