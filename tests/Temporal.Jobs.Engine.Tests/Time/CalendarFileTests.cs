using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Time;

public sealed class CalendarFileTests
{
    private const string Export = """
        calendar: hols
        description: Bank holidays # all /* of them
        12/25/2026 00:00
        12/31/2026 17:30:15

        cycle: hols
        description: " padded "
        start_date: 07/01/2026
        end_date: 12/31/9999
        start_date: 01/01/2026
        end_date: 06/30/2026

        extended_calendar: pay#2
        workday: mo,we,su
        non_workday: P
        holiday: W
        holcal: hols
        cyccal: hols
        adjust: -2
        condition: {mnthd#15} | EOM
        condition: CWRK#L

        extended_calendar: plain
        workday: mo,tu,we,th,fr
        non_workday:
        holiday:
        holcal:
        cyccal:
        adjust: 0
        condition:

        calendar: empty


        """;

    [Fact]
    public void An_export_is_written_back_as_it_was()
    {
        using var writer = new StringWriter();
        CalendarFile.Write(writer, Clean(Export));
        Assert.Equal(Export, writer.ToString());
        Assert.Equal(Clean(Export), Clean(writer.ToString()));
    }

    [Theory]
    [InlineData("\"quoted\"")]
    [InlineData("\"")]
    [InlineData("calendar: other")]
    [InlineData("/* open")]
    public void A_description_survives_writing_and_reading(string description)
    {
        CalendarDefinition[] definitions = [new StandardCalendar("a", []) { Description = description }];
        using var writer = new StringWriter();
        CalendarFile.Write(writer, definitions);
        Assert.Equal(definitions, Clean(writer.ToString()));
    }

    [Fact]
    public void A_file_as_people_type_it_gives_the_clean_files_definitions() => Assert.Equal(
        Clean("calendar: a\n01/02/1980\n03/04/2079 07:30\nextended_calendar: b\nworkday: mo,sa\nholiday: N\ncondition: MON#1"),
        Clean(string.Join('\n',
            "ops@host:~$ autocal_asc -E all.cal",
            "Warning: authorised use only",
            "/* calendar: old",
            "   01/01/2020 */",
            "\tCALENDAR :\t\"a\" /* ours */",
            "3/4/79\t7:30:00  #late",
            "  # 05/05/2026",
            "1/2/80",
            "01/02/1980 00:00",
            "Ext_Calendar:b",
            "Workday: Sat, MONDAY",
            "HOLIDAY: n",
            "condition: MON#1 # the first")));

    [Theory]
    [InlineData("calendar: a\n25/12/2026", 2, 1, "month first")]
    [InlineData("calendar: a\n  02/29/2026", 2, 6, "no day 29")]
    [InlineData("calendar: a\n01/01/2026 24:00", 2, 12, "impossible time")]
    [InlineData("calendar: a\n01/01/0026", 2, 7, "before 1900")]
    [InlineData("calendar: a\n2026-12-25", 2, 1, "MM/DD/YYYY")]
    [InlineData("calendar:\n01/01/2026", 1, 10, "a name")]
    [InlineData("calendar: a\nholcal: b", 2, 1, "'holcal' is out of place")]
    [InlineData("calendar: a\n/* old\n01/01/2026", 2, 1, "no closing")]
    [InlineData("insert_job: a", 1, 1, "expected calendar:")]
    [InlineData("cycle: a", 1, 1, "at least one")]
    [InlineData("cycle: a\nstart_date: 01/01/2026", 2, 1, "unpaired")]
    [InlineData("cycle: a\nstart_date: 02/01/2026\nend_date: 01/01/2026", 3, 11, "is before")]
    [InlineData("ext_calendar: a\nworkday: mo,xx", 2, 10, "'mo,xx'")]
    [InlineData("ext_calendar: a\nholiday: Q", 2, 10, "O, S, N, W, P")]
    [InlineData("ext_calendar: a\nadjust: 101", 2, 9, "-100 to 100")]
    [InlineData("ext_calendar: a\ncondition: MON | **/15/**", 2, 18, "'**/15/**' is a date mask")]
    [InlineData("ext_calendar: a\ncondition: 12/25/****", 2, 12, "is a date mask")]
    [InlineData("calendar: a\n**/15/** 10:00", 2, 1, "is a date mask")]
    [InlineData("cycle: a\nstart_date: 01/01/**\nend_date: 01/31/1972", 2, 13, "is a date mask")]
    [InlineData("ext_calendar: a\ncondition: WEKR8#01", 2, 12, "not a date keyword")]
    [InlineData("ext_calendar: a\ncondition: WEKRMon#54", 2, 12, "1 to 53")]
    [InlineData("ext_calendar: a\nadjust: 1\nadjust: 2", 3, 1, "line 2")]
    [InlineData("ext_calendar: a\nholcal: a", 2, 9, "its own")]
    [InlineData("ext_calendar: a\ncondition: MON | EOMWRK", 2, 18, "'EOMWRK' is not a date keyword")]
    [InlineData("ext_calendar: a\ncondition: MON#6", 2, 12, "1 to 5")]
    [InlineData("ext_calendar: a\ncondition: MNTHD#99999999999", 2, 12, "1 to 31")]
    [InlineData("ext_calendar: a\ncondition: MON #1", 2, 16, "found '#1'")]
    [InlineData("ext_calendar: a\ncondition: (MON}", 2, 16, "expected ')'")]
    [InlineData("ext_calendar: a\ncondition: MON &", 2, 17, "expected a date keyword")]
    [InlineData("ext_calendar: a\ncondition: CWRK#1", 2, 12, "cyccal")]
    public void An_error_gives_its_place_and_cause_and_refuses_the_definition(string text, int line, int column, string cause)
    {
        var document = CalendarFile.Read(text, "x.cal");
        var problem = Assert.Single(document.Problems);
        Assert.Equal((Severity.Error, new SourcePosition("x.cal", line, column)), (problem.Severity, problem.Position));
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
        Assert.Empty(document.Definitions);
    }

    [Fact]
    public void Every_error_is_reported_and_sound_definitions_are_kept()
    {
        var document = CalendarFile.Read(
            "calender: typo\n01/01/2026\ncalendar: bad\n13/01/2026\n01/32/2026\ncalendar: good\n01/01/2026\ncalendar: good", "x");
        Assert.Equal([2, 4, 5, 8], document.Problems.Select(problem => problem.Position.Line));
        Assert.Equal(new StandardCalendar("good", [new LocalDateTime(2026, 1, 1, 0, 0)]), Assert.Single(document.Definitions));
    }

    [Theory]
    [InlineData("(")]
    [InlineData("NOT ")]
    public void Deep_nesting_is_refused(string opening)
    {
        var document = CalendarFile.Read($"ext_calendar: a\ncondition: {string.Concat(Enumerable.Repeat(opening, 50_000))}", "x");
        Assert.Contains("nested", Assert.Single(document.Problems).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cycle_in_1972_gets_one_warning_that_it_repeats_and_never_runs_out()
    {
        var document = CalendarFile.Read("cycle: a" + string.Concat(Enumerable.Repeat(
            "\nstart_date: 01/01/1972\nend_date: 03/31/1972", 2)), "x");
        var problem = Assert.Single(document.Problems);
        Assert.Equal((Severity.Warning, "yearly-cycle"), (problem.Severity, problem.Code));
        Assert.Empty(document.WithoutDates(new(2026, 6, 1), new TextCalendars()));
    }

    [Theory]
    [InlineData("yyyy/mm/dd", "2026/03/04")]
    [InlineData("DD.MM.YY", "04.03.26")]
    [InlineData("YYYYMMDD", "20260304")]
    public void Dates_are_read_and_written_in_a_given_format(string format, string date)
    {
        var parsed = DateFormat.Parse(format)!;
        var (dates, text) = (new CalendarDateFormat(format, parsed.Read, parsed.Write), $"calendar: a\n{date} 10:30\n\n");
        var document = CalendarFile.ReadInput(text, "x", dates);
        Assert.Equal(new StandardCalendar("a", [new LocalDateTime(2026, 3, 4, 10, 30)]), Assert.Single(document.Definitions));
        using var writer = new StringWriter();
        CalendarFile.Write(writer, document.Definitions, dates);
        Assert.Equal(text, writer.ToString());
        Assert.Equal("invalid-date", Assert.Single(CalendarFile.ReadInput("calendar: a\n03/04/2026", "x", dates).Problems).Code);
    }

    private static IReadOnlyList<CalendarDefinition> Clean(string text)
    {
        var document = CalendarFile.Read(text, "x.cal");
        Assert.Empty(document.Problems);
        return document.Definitions;
    }
}
