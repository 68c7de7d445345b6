using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Engine.Tests.Time.TimeText;

namespace Temporal.Jobs.Engine.Tests.Time;

public sealed class WindowAndDeadlineTests
{
    [Theory]
    [InlineData("UTC", "02:00 04:00", "03-02 01:59:59", false, "03-02 02:00")]
    [InlineData("UTC", "02:00 04:00", "03-02 02:00", true, null)]
    [InlineData("UTC", "02:00 04:00", "03-02 04:00:59", true, null)]
    [InlineData("UTC", "02:00 04:00", "03-02 04:01", false, null)]
    [InlineData("UTC", "02:00 04:00", "03-02 14:59:59", false, null)]
    [InlineData("UTC", "02:00 04:00", "03-02 15:00", false, "03-03 02:00")]
    [InlineData("UTC", "23:00 02:00", "03-02 01:00", true, null)]
    [InlineData("UTC", "23:00 02:00", "03-02 23:30", true, null)]
    [InlineData("UTC", "23:00 02:00", "03-02 03:00", false, null)]
    [InlineData("UTC", "23:00 02:00", "03-02 13:00", false, "03-02 23:00")]
    [InlineData("UTC", "20:00 23:59", "03-02 00:00", false, null)]
    [InlineData("UTC", "06:00 06:00", "03-02 05:00", true, null)]
    [InlineData("NewYork", "02:30 05:00", "03-08 06:00", false, "03-08 07:00")]
    [InlineData("NewYork", "02:10 02:40", "03-08 07:00:30", true, null)]
    [InlineData("NewYork", "02:10 02:40", "03-08 07:40:59", true, null)]
    [InlineData("NewYork", "02:10 02:40", "03-08 07:41", false, null)]
    [InlineData("NewYork", "01:15 01:30", "11-01 05:20", false, "11-01 06:15")]
    [InlineData("NewYork", "23:30 01:30", "11-01 05:30", true, null)]
    [InlineData("NewYork", "23:30 01:30", "11-01 06:15", false, null)]
    [InlineData("NewYork", "01:30 01:30", "11-01 06:00", true, null)]
    [InlineData("Europe/Berlin", "02:15 02:30", "10-25 00:20", false, "10-25 01:15")]
    [InlineData("Australia/Lord_Howe", "01:00 02:15", "10-03 15:45", true, null)]
    [InlineData("NewYork", "01:15 01:30", "11-01 06:30", true, null)]
    [InlineData("NewYork", "01:15 01:30", "11-01 06:31", false, null)]
    public void A_window_is_open_or_its_nearer_edge_decides(string zone, string window, string now, bool open, string? opensAt)
    {
        var timetable = For(new() { RunWindow = new(Times(window)[0], Times(window)[1]) }, zone);
        var expected = new WindowCheck(open, opensAt is null ? null : Utc("2026-" + opensAt));
        Assert.Equal(expected, timetable.CheckWindow(Utc("2026-" + now)));
    }

    [Fact]
    public void Without_them_a_job_has_an_open_window_and_no_deadlines()
    {
        var (timetable, now) = (For(new() { StartTimes = Times("10:00") }), Utc("2026-03-02 10:00"));
        Assert.True(timetable.CheckWindow(now).IsOpen);
        Assert.Null(timetable.MustStartBy(now));
        Assert.Null(timetable.MustCompleteBy(now));
    }

    [Theory]
    [InlineData("2026-03-02 14:00", "2026-03-02 14:10")]
    [InlineData("2026-03-02 10:00", "2026-03-03 10:30")]
    [InlineData("2026-03-02 23:00", "2026-03-03 01:00")]
    [InlineData("2026-03-02 23:30", null)]
    public void Absolute_deadlines_pair_with_start_times_as_written(string start, string? due)
    {
        var timetable = For(new()
        {
            StartTimes = Times("14:00 10:00 23:00 23:30"),
            MustStart = [new(14 * 60 + 10, false), new(34 * 60 + 30, false), new(60, false)],
            MustComplete = [new(45, true)],
        });
        Assert.Equal(UtcOrNull(due), timetable.MustStartBy(Utc(start)));
        Assert.Equal(Utc(start).PlusTicks(TimeSpan.FromMinutes(45).Ticks), timetable.MustCompleteBy(Utc(start)));
    }

    [Theory]
    [InlineData("2026-11-01 05:10", "2026-11-01 05:20")]
    [InlineData("2026-11-01 06:10", "2026-11-01 06:20")]
    [InlineData("2026-11-01 05:50", "2026-11-01 06:05")]
    public void With_start_minutes_a_deadline_is_minutes_past_the_hour(string start, string due) => Assert.Equal(
        Utc(due),
        For(new() { StartMinutes = [10, 50], MustStart = [new(20, false), new(5, false)] }, "NewYork").MustStartBy(Utc(start)));

    [Theory]
    [InlineData("02:30", 4 * 60, "2026-03-08 07:00:30", "2026-03-08 08:00")]
    [InlineData("01:00", 2 * 60 + 45, "2026-03-08 06:00", "2026-03-08 07:00:45")]
    [InlineData("02:05", 2 * 60 + 45, "2026-03-08 07:00:05", "2026-03-08 07:00:45")]
    [InlineData("02:45", 3 * 60, "2026-03-08 07:00:45", "2026-03-08 07:00:59")]
    [InlineData("23:00", 26 * 60 + 5, "2026-03-08 04:00", "2026-03-08 07:00:05")]
    [InlineData("01:10", 60 + 30, "2026-11-01 06:10", "2026-11-01 06:30")]
    [InlineData("00:30", 60 + 30, "2026-11-01 04:30", "2026-11-01 05:30")]
    public void A_deadline_is_read_on_the_zones_clock(string time, int minutes, string start, string due) => Assert.Equal(
        Utc(due), For(new() { StartTimes = Times(time), MustStart = [new(minutes, false)] }, "NewYork").MustStartBy(Utc(start)));

    private static Timetable For(DateConditions dates, string zone = "UTC") => new(dates, Zone(zone), new TextCalendars());
}
