using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class CalendarUpkeepTests : InstanceFixture
{
    [Fact]
    public async Task The_dates_for_SQL_follow_a_calendar_its_holidays_its_cycle_and_the_passing_days()
    {
        await SaveAsync(
            "extended_calendar: days\nholcal: off\ncondition: JUN\nextended_calendar: off\ncyccal: c\ncondition: CYCLE");
        Assert.Equal(0, DaysOf("days"));
        await SaveAsync("cycle: c\nstart_date: 06/01/1972\nend_date: 06/10/1972");
        Assert.Equal((20, 10), (DaysOf("days"), DaysOf("off")));
        await SaveAsync("calendar: off");
        Assert.Equal((30, 0), (DaysOf("days"), DaysOf("off")));

        Live.Execute("update calendar set days_from = days_from - 730; update calendar_day set day = day - 730");
        await Live.StartSchedulerAsync();
        await Eventually.TrueAsync(() => Live.Count("calendar_day where day < current_date - 1") == 0);
        Assert.Equal(30, DaysOf("days"));

        await As("jane@taurus").DeleteCalendarsAsync([new ExtendedCalendar("days")]);
        Assert.Equal(0, Live.Count("calendar_day"));
    }

    [Fact]
    public async Task Schedulers_that_start_together_after_an_upgrade_correct_a_start_time_and_report_it_once()
    {
        await SaveAsync("extended_calendar: saturdays\ncondition: SAT#1\nextended_calendar: same\ncondition: EOMWORK");
        await LoadAsync("insert_job: pay job_type: b date_conditions: 1 run_calendar: saturdays");

        // As release 0.1.0 left it, for which this calendar had no date.
        await Live.Ledger.ChangeAsync(change =>
        {
            var jobs = change.Processor.Estate.Jobs;
            jobs.Set(jobs["pay"]!, jobs["pay"]!.State with { Timers = [] });
        });
        Live.Execute("insert into calendar_to_review select name from calendar");

        await Task.WhenAll(Live.StartSchedulerAsync(), Live.StartSchedulerAsync());

        Assert.Equal(IsoDayOfWeek.Saturday, Live.Job("pay").NextStart?.InUtc().DayOfWeek);
        await Live.AlarmAsync(Alarm.EventHandlerError, "The calendar saturdays", "loses none", "Jobs that use it: pay.");
        Assert.Single(Live.Alarms());
        Assert.Equal(0, Live.Count("calendar_to_review"));
    }

    private Task<IReadOnlyList<string>> SaveAsync(string text) =>
        As("jane@taurus").SaveCalendarsAsync(CalendarFile.Read(text, "test.cal").Definitions);

    /// <summary>The year holds 366 days, so its first day may come twice.</summary>
    private long DaysOf(string name) =>
        Live.Count($"(select distinct to_char(day, 'MMDD') from calendar_day where name = '{name}') d");
}
