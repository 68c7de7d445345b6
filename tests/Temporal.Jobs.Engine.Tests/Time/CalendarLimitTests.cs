using NodaTime;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Tests.Time;

public sealed class CalendarLimitTests
{
    /// <summary>Each search takes about a second. Going through the rules day by day, it takes from minutes to years.</summary>
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(60);

    private static readonly Instant Now = Instant.FromUtc(2026, 3, 2, 0, 0);

    [Theory]
    [InlineData("extended_calendar: big\ncondition: MON", "|MON", 25_000, "its condition, and the limit is 100,000")]
    [InlineData("extended_calendar: big", "\ncondition: MON", 34_000, "its condition, and the limit is 100,000")]
    [InlineData("cycle: big", "\nstart_date: 01/01/2026\nend_date: 01/02/2026", 2_001, "periods, and the limit is 2,000")]
    [InlineData("calendar: big", "\n01/01/2026", 200_001, "dates, and the limit is 200,000")]
    public void Input_beyond_a_limit_is_refused_and_the_rest_is_read(string head, string part, int count, string cause)
    {
        var document = CalendarFile.ReadInput($"{head}{Repeated(part, count)}\ncalendar: small\n01/01/2026", "x");

        Assert.Equal("small", Assert.Single(document.Definitions).Name);
        var problem = Assert.Single(document.Problems);
        Assert.Equal((Severity.Error, "limit"), (problem.Severity, problem.Code));
        Assert.EndsWith(cause, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stored_condition_beyond_the_limit_still_gives_its_dates_to_any_number_of_jobs()
    {
        var source = new TextCalendars($"extended_calendar: c\ncondition: {Repeated("WORKD#23|", 130_000)}DAILY & FEB#29 & MON");

        var starts = await Task.Run(() => Enumerable.Range(0, 1000).Select(_ => Next(source, "c")).ToList()).WaitAsync(Timeout);

        Assert.All(starts, start => Assert.Equal(Instant.FromUtc(2044, 2, 29, 0, 0), start));
    }

    [Fact]
    public async Task A_chain_of_calendars_that_count_in_endless_periods_is_searched_to_its_end()
    {
        var text = $"cycle: long{Repeated("\nstart_date: 01/01/1900\nend_date: 12/31/9999", 2000)}\ncalendar: c0\n"
            + string.Concat(Enumerable.Range(1, 7).Select(level => $"extended_calendar: c{level}\nholcal: c{level - 1}\n"
                + $"cyccal: long\nholiday: S\nnon_workday: S\ncondition: {(level < 7 ? "XCWRKM366" : "CWRKM1")}\n"));

        Assert.Null(await Task.Run(() => Next(new(text), "c7")).WaitAsync(Timeout));
    }

    [Fact]
    public async Task A_start_time_that_is_repeated_without_end_comes_once_when_the_clocks_skip_it()
    {
        var dates = new DateConditions { StartTimes = [.. Enumerable.Repeat(new LocalTime(2, 30), 160_000)] };
        var timetable = new Timetable(dates, TimeZones.Find("America/New_York")!, new TextCalendars());

        var start = await Task.Run(() => timetable.NextStartAfter(Instant.FromUtc(2026, 3, 8, 0, 0))).WaitAsync(Timeout);

        Assert.Equal(Instant.FromUtc(2026, 3, 8, 7, 0, 30), start);
    }

    [Fact]
    public void Dates_that_were_worked_out_follow_a_change_of_the_holidays()
    {
        var processor = new Processor(new(new Model.EstateSource()), new(), "ACE", Now);
        processor.SaveCalendars(CalendarFile.Read("calendar: h\nextended_calendar: c\nholcal: h", "x").Definitions);
        var timetable = new Timetable(new() { RunCalendar = "c" }, DateTimeZone.Utc, processor.Estate);
        Assert.Equal(Instant.FromUtc(2026, 3, 3, 0, 0), timetable.NextStartAfter(Now));

        processor.SaveCalendars(CalendarFile.Read("calendar: h\n03/03/2026", "x").Definitions);

        Assert.Equal(Instant.FromUtc(2026, 3, 4, 0, 0), timetable.NextStartAfter(Now));
    }

    private static string Repeated(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static Instant? Next(TextCalendars source, string calendar) =>
        new Timetable(new() { RunCalendar = calendar }, DateTimeZone.Utc, source).NextStartAfter(Now);
}
