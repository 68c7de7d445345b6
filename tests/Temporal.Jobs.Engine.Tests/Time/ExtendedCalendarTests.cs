using System.Globalization;
using NodaTime;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Engine.Tests.Time;

/// <summary>May 2026 starts on a Friday and ends on a Sunday.</summary>
public sealed class ExtendedCalendarTests
{
    private const string Others = """
        calendar: hols
        05/01/2026
        05/25/2026 09:00
        12/25/2026
        12/26/2026
        12/31/2026
        01/01/2027
        cycle: terms
        start_date: 04/29/2026
        end_date: 05/08/2026
        start_date: 05/18/2026
        end_date: 05/26/2026
        extended_calendar: memorial
        condition: MAY & MON#L
        """;

    [Theory]
    [InlineData("DAILY & WEEK#19", "7 8 9 10 11 12 13")]
    [InlineData("WEEKM36", "1 2 3 4 5 6")]
    [InlineData("WEEK#E & FRI", "1 15 29")]
    [InlineData("WEEK#O & FRI", "8 22")]
    [InlineData("WEEKX19 & FRI", "1 15 22 29")]
    [InlineData("WORKDAYS & WEEK#18", "4 5 6")]
    [InlineData("WEEKDAYS & WEEK#18", "4 5 6")]
    [InlineData("WEKRMon#18", "4 5 6 7 8 9 10")]
    [InlineData("wekr7#17", "1 2")]
    [InlineData("WEKRThu#19", "7 8 9 10 11 12 13")]
    [InlineData("WEKRMONM32", "25 26 27 28 29 30 31")]
    [InlineData("WEKR1X18 & FRI", "1 15 22 29")]
    [InlineData("sun", "3 10 17 24 31")]
    [InlineData("FOM | EOM", "1 31")]
    [InlineData("FOMWORK or EOMWORK", "4 29")]
    [InlineData("FOMWEEK, EOMWEEK", "1 29")]
    [InlineData("MNTHD#15 | MNTHDM02 | MNTHD#L", "15 30 31")]
    [InlineData("WORKD#03 | WORKDM5 | workd#l", "6 22 29")]
    [InlineData("MON#2 | TUEM1 | SAT#L | WED#5", "11 26 30")]
    [InlineData("MAY#09 | MAYM3 | JUN#10 | MAY#L", "9 29 31")]
    [InlineData("WEEKD#2", "5 12 19 26")]
    [InlineData("WEEKDM2", "2 9 16 23 30")]
    [InlineData("APR | MAR", "")]
    [InlineData("FRI & XFOM", "8 15 22 29")]
    [InlineData("FRI AND NOT {FOM | EOMWORK}", "8 15 22")]
    [InlineData("FRI & XFRI#2 & XFRIM1 & MNTHDX15", "1 22")]
    [InlineData("MON | TUE & MNTHD#5", "5")]
    [InlineData("MON#1 | (TUE & MNTHD#5)", "4 5")]
    [InlineData("FRI#1\ncondition: FRI#L", "1 29")]
    [InlineData("XFOM\ncondition: FRI\ncondition: NOT EOMWORK", "8 15 22")]
    [InlineData("CYCLE & FRI", "1 8 22")]
    [InlineData("CYCL#003", "1 20")]
    [InlineData("CYCLM2 | CYCL#L", "7 8 25 26")]
    [InlineData("CYCP#02", "18 19 20 21 22 23 24 25 26")]
    [InlineData("CWEEK#02", "6 7 8 25 26")]
    [InlineData("CWEEK#L & XCYCP#1", "25 26")]
    [InlineData("CWEEK#O & TUE", "5 19")]
    [InlineData("CWRK#003", "4 20")]
    [InlineData("CWRKM2", "7 22")]
    [InlineData("CYCLE & FRI & CWRKXL", "1 22")]
    [InlineData("CMON#02 | CWED#L", "6 20 25")]
    public void A_condition_picks_its_days_of_May(string condition, string days) => Assert.Equal(
        days,
        Days($"non_workday: S\nholiday: S\nholcal: hols\ncyccal: terms\ncondition: {condition}", new(2026, 5, 1), 31, "%d"));

    [Theory]
    [InlineData("condition: DEC#25 | DEC#27 | DEC#29", "12/27 12/29")]
    [InlineData("holiday: S\ncondition: DEC#25 | DEC#26 | DEC#27", "12/25 12/26 12/27")]
    [InlineData("holiday: O", "12/25 12/26 12/31 01/01")]
    [InlineData("holiday: N\ncondition: DEC#25 | EOM", "12/26 01/01")]
    [InlineData("holiday: W\ncondition: DEC#25 | EOM", "12/28 01/04")]
    [InlineData("holiday: P\ncondition: DEC#26 | FOM", "12/24 12/30")]
    [InlineData("non_workday: O", "12/25 12/26 12/27 12/31 01/01 01/02 01/03")]
    [InlineData("non_workday: S\ncondition: SUN", "12/27 01/03")]
    [InlineData("non_workday: N\ncondition: SAT", "12/21 12/28 01/04")]
    [InlineData("non_workday: W\ncondition: SAT | SUN | MON", "12/21 12/28 01/04")]
    [InlineData("non_workday: P\ncondition: JAN#3", "12/30")]
    [InlineData("non_workday: P\nholiday: W\ncondition: DEC#26", "12/28")]
    [InlineData("non_workday: P\ncondition: DEC#25", "12/24")]
    [InlineData("adjust: +3\ncondition: EOMWORK", "01/02")]
    [InlineData("adjust: -9\ncondition: FOMWORK", "12/26")]
    [InlineData("holiday: W\nadjust: -1\ncondition: DEC#25", "12/27")]
    [InlineData("workday: .....XX\ncondition: WORKDAYS", "12/27 01/02 01/03")]
    [InlineData("workday: all\ncondition: FOMWORK", "01/02")]
    [InlineData("workday: .......\nnon_workday: W", "")]
    public void Actions_move_dates_also_across_New_Year(string attributes, string days) =>
        Assert.Equal(days, Days($"holcal: hols\n{attributes}", new(2026, 12, 21), 15, "MM/dd"));

    [Theory]
    [InlineData("non_workday: W\ncondition: EOM", 6, "06/01 06/30")]
    [InlineData("non_workday: P\ncondition: FOM", 10, "10/01 10/30")]
    [InlineData("holcal: memorial\ncondition: MON", 5, "05/04 05/11 05/18")]
    [InlineData("holcal: undefined", 5, "")]
    public void A_preview_holds_dates_that_depend_on_what_lies_outside_it(string attributes, int month, string days) =>
        Assert.Equal(days, Days(attributes, new(2026, month, 1), 30, "MM/dd"));

    [Theory]
    [InlineData("02/29/1972", "03/02/1972", "2027-03-01 2027-03-02 2028-02-29 2028-03-01 2028-03-02")]
    [InlineData("02/29/1972", "02/29/1972", "2028-02-29")]
    [InlineData("12/31/1972", "01/01/1973", "2027-01-01 2027-12-31 2028-01-01 2028-12-31")]
    [InlineData("12/31/1972", "01/01/1972", "2027-01-01 2027-12-31 2028-01-01 2028-12-31")]
    [InlineData("12/31/1972", "01/02/2027", "2027-01-01 2027-01-02")]
    [InlineData("01/01/1973", "01/02/1973", "")]
    public void A_period_in_1972_comes_every_year(string start, string end, string days) => Assert.Equal(
        days,
        Days($"cyccal: c\ncondition: CYCLE\ncycle: c\nstart_date: {start}\nend_date: {end}", new(2027, 1, 1), 731, "uuuu-MM-dd"));

    [Fact]
    public void A_very_long_condition_is_evaluated() => Assert.Equal(
        "4", Days("condition: " + string.Join('|', Enumerable.Repeat("MON", 50_000)), new(2026, 5, 4), 2, "%d"));

    private static string Days(string attributes, LocalDate first, int count, string format)
    {
        var source = new TextCalendars($"{Others}\nextended_calendar: tested\n{attributes}");
        var dates = CalendarDates.Between(source.Calendar("tested")!, first, first.PlusDays(count - 1), source);
        return string.Join(' ', dates.Select(date => date.ToString(format, CultureInfo.InvariantCulture)));
    }
}
