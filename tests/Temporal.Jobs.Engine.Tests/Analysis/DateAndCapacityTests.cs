using NodaTime;

namespace Temporal.Jobs.Engine.Tests.Analysis;

public sealed class DateAndCapacityTests
{
    private const string InNewYork = "a date_conditions: 1 timezone: America/New_York ";
    private const string Pool = "insert_machine: m1 max_load: 10; insert_machine: m2 max_load: 20; "
        + "insert_machine: pool type: v machine: m1 machine: m2; insert_resource: r res_type: R amount: 2; ";

    [Fact]
    public void Dates_under_date_conditions_0_are_reported_and_start_nothing()
    {
        var sketch = new Sketch("a date_conditions: 0 days_of_week: mo start_times: \"10:00\"");
        Assert.Equal("a has date_conditions off, so it ignores start_times, days_of_week", sketch.Only("dates-ignored"));
        Assert.Empty(sketch.Simulate(1));
        new Sketch("a date_conditions: 1 days_of_week: mo start_times: \"10:00\"; b date_conditions: 0 timezone: UTC").IsClean();
    }

    [Fact]
    public void A_start_time_in_a_gap_is_reported_with_the_time_at_which_the_job_does_start()
    {
        var sketch = new Sketch(InNewYork + "days_of_week: su start_times: \"02:30, 02:45\"");
        Assert.Equal(
            "the clocks of America/New_York skip 02:30 and 02:45 on 2026-03-08: a starts once, at 03:00:30, instead",
            sketch.Only("daylight-saving-gap"));
        Assert.Equal([Instant.FromUtc(2026, 3, 8, 7, 0, 30)], sketch.Simulate(8)["a"]);
    }

    [Theory]
    [InlineData(InNewYork + "start_times: \"01:59, 03:00\"")]
    [InlineData(InNewYork + "days_of_week: mo,sa start_times: \"02:30\"")]
    [InlineData(InNewYork + "start_mins: 30")]
    [InlineData("a date_conditions: 1 start_times: \"02:30\"")]
    public void A_start_time_beside_a_gap_is_no_fault(string estate) => new Sketch(estate).IsClean();

    [Theory]
    [InlineData("run_calendar", "calendar: c\n05/01/2026", "the calendar c, on which a relies, ends on 2026-05-01")]
    [InlineData("exclude_calendar", "calendar: c\n12/25/2025", "the calendar c, on which a relies, ended on 2025-12-25")]
    [InlineData("run_calendar", "calendar: h\n01/01/2026\nextended_calendar: c\nholcal: h\ncondition: WORKDAYS",
        "the calendar h, on which a relies, ended on 2026-01-01")]
    [InlineData("run_calendar",
        "cycle: y\nstart_date: 01/01/2026\nend_date: 03/31/2026\nextended_calendar: c\ncyccal: y\ncondition: CYCLE",
        "the cycle y, on which a relies, ends on 2026-03-31")]
    public void A_calendar_about_to_run_out_is_reported_once(string attribute, string calendars, string message)
    {
        var dates = $"date_conditions: 1 start_mins: 0 {attribute}: c";
        Assert.Equal(message, new Sketch($"a {dates}; b {dates}", calendars).Only("calendar-runs-out"));
    }

    [Theory]
    [InlineData("calendar: c\n05/02/2026\ncalendar: unused\n01/01/2020")]
    [InlineData("extended_calendar: c\ncondition: EOM")]
    public void A_calendar_with_dates_to_come_is_no_fault(string calendars) =>
        new Sketch("a date_conditions: 1 run_calendar: c", calendars).IsClean();

    [Theory]
    [InlineData("machine: m1 job_load: 11 priority: 1", "load-too-large")]
    [InlineData("machine: pool job_load: 21 priority: 1", "load-too-large")]
    [InlineData("resources: (r, QUANTITY=3)", "resource-too-small")]
    public void A_job_that_asks_for_more_than_there_is_is_reported_and_never_runs(string attributes, string code)
    {
        var sketch = new Sketch($"{Pool}a {attributes}");
        sketch.Only(code);
        Assert.Empty(sketch.Simulate(1, "a"));
    }

    [Theory]
    [InlineData("machine: m1 job_load: 10 priority: 1")]
    [InlineData("machine: m1 job_load: 11")]
    [InlineData("machine: pool job_load: 20 priority: 1")]
    [InlineData("machine: m1, unlimited job_load: 99 priority: 1")]
    [InlineData("resources: (r, QUANTITY=2)")]
    public void A_job_that_just_fits_is_no_fault_and_runs(string attributes)
    {
        var sketch = new Sketch($"{Pool}a {attributes}");
        sketch.IsClean();
        Assert.Single(sketch.Simulate(1, "a")["a"]);
    }
}
