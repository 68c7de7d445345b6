using NodaTime;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Time;

/// <summary>When a job may start. Calendars are looked up at each call, so a timetable sees changes to them.</summary>
internal sealed class Timetable(DateConditions dates, DateTimeZone zone, ICalendarSource calendars)
{
    /// <summary>
    /// The calendars and cycles that the dates need and that are undefined, or whose holiday calendars form a loop.
    /// </summary>
    public static IEnumerable<string> MissingCalendars(DateConditions dates, ICalendarSource calendars)
    {
        List<string> missing = [];
        foreach (var name in new[] { dates.RunCalendar, dates.ExcludeCalendar }.OfType<string>())
            CalendarDays.Find(name, calendars, missing);
        return missing.Distinct(StringComparer.Ordinal);
    }

    public Instant? NextStartAfter(Instant after)
    {
        if (!dates.SetsStartTimes || FindDays() is not { } days)
            return null;

        // Around a change of the clocks at midnight, one day's starts can come after some of the next day's.
        var nearChange = IsNearClockChange(after);
        var first = DayOf(after).PlusDays(nearChange ? -1 : 0);
        var last = days.Run is StandardDays ? CalendarDays.LastDay : CalendarDays.EndOfSearch(first);

        var (year, yearsSearched) = (first.Year, 0);
        (Instant At, LocalDate Day)? next = null;
        foreach (var day in days.Run?.Between(first, last) ?? CalendarDays.EveryDay(first, last))
        {
            if (next is { } found && day > found.Day.PlusDays(1))
                break;

            // A standard calendar may span thousands of years, and an exclude calendar's rules are computed for each year.
            (year, yearsSearched) = (day.Year, yearsSearched + (day.Year == year ? 0 : 1));
            if (yearsSearched > CalendarDays.SearchYears && days.Excluded is ExtendedDays)
                break;
            if (!Allows(day, days.Excluded))
                continue;
            foreach (var start in StartsOn(day, days.Run))
            {
                if (start.At > after && (next is null || start.At < next.Value.At))
                    next = (start.At, day);
            }
            if (next is { } best && !IsNearClockChange(best.At))
                break;
        }
        return next?.At;
    }

    public bool IncludesDayOf(Instant moment)
    {
        var day = DayOf(moment);
        return FindDays() is { } days && Allows(day, days.Excluded) && days.Run?.Contains(day) != false;
    }

    public WindowCheck CheckWindow(Instant now) =>
        dates.RunWindow is { } window ? WindowCheck.Of(window, zone, now) : new WindowCheck(true, null);

    public Instant? MustStartBy(Instant startTime) => DeadlineOf(dates.MustStart, startTime);

    public Instant? MustCompleteBy(Instant startTime) => DeadlineOf(dates.MustComplete, startTime);

    private Instant? DeadlineOf(IReadOnlyList<Deadline> deadlines, Instant startTime)
    {
        if (deadlines is [])
            return null;
        if (deadlines is [{ IsRelative: true } each])
            return startTime + Duration.FromMinutes(each.Minutes);

        var (today, run) = (DayOf(startTime), FindDays()?.Run);
        var start = StartsOn(today.PlusDays(-1), run).Concat(StartsOn(today, run))
            .Where(start => start.At <= startTime)
            .OrderBy(start => start.At)
            .LastOrDefault();
        return start is not null && start.Position < deadlines.Count ? start.Due(deadlines[start.Position], zone) : null;
    }

    private IEnumerable<ScheduledStart> StartsOn(LocalDate day, CalendarDays? run) =>
        dates.StartTimes.Count > 0 ? ScheduledStart.AtTimes(day, dates.StartTimes, zone)
        : dates.StartMinutes.Count > 0 ? ScheduledStart.EveryHour(day, dates.StartMinutes, zone)
        : ScheduledStart.AtTimes(day, run?.TimesOn(day) ?? [], zone);

    private (CalendarDays? Run, CalendarDays? Excluded)? FindDays()
    {
        var run = dates.RunCalendar is null ? null : CalendarDays.Find(dates.RunCalendar, calendars);
        var excluded = dates.ExcludeCalendar is null ? null : CalendarDays.Find(dates.ExcludeCalendar, calendars);
        return (dates.RunCalendar is not null && run is null) || (dates.ExcludeCalendar is not null && excluded is null)
            ? null
            : (run, excluded);
    }

    private bool Allows(LocalDate day, CalendarDays? excluded) =>
        (dates.DaysOfWeek.Count == 0 || dates.DaysOfWeek.Contains(day.DayOfWeek)) && excluded?.Contains(day) != true;

    private bool IsNearClockChange(Instant moment) =>
        zone.GetUtcOffset(moment - Duration.FromDays(1)) != zone.GetUtcOffset(moment + Duration.FromDays(1));

    private LocalDate DayOf(Instant moment) => moment.InZone(zone).Date;
}
