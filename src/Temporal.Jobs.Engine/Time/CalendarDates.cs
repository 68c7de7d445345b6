using NodaTime;
using NodaTime.Text;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Lists a calendar's dates, and says when it has none left.</summary>
internal static class CalendarDates
{
    private const int DatesShown = 6;

    /// <summary>In order, both ends included. Empty if the calendar needs one that is not defined.</summary>
    public static IEnumerable<LocalDateTime> Between(
        CalendarDefinition calendar, LocalDate first, LocalDate last, ICalendarSource calendars) =>
        CalendarDays.Of(calendar, calendars) is { } days
            ? days.Between(first, last).SelectMany(days.TimesOn, (day, time) => day + time)
            : [];

    /// <summary>The last of the 366 days from <paramref name="first"/> for which dates are listed and compared.</summary>
    public static LocalDate EndOfYearFrom(LocalDate first) => first.PlusDays(365);

    /// <summary>The first few days from today on, which let a person see that the rules say what was meant.</summary>
    public static List<LocalDate> Next(ExtendedCalendar calendar, LocalDate today, ICalendarSource calendars) =>
        [.. CalendarDays.Of(calendar, calendars)?.Between(today, CalendarDays.EndOfSearch(today)).Take(DatesShown) ?? []];

    /// <summary>
    /// A message that the calendar has no date from today on. Null if it has one, or needs a calendar that is not defined.
    /// </summary>
    public static string? LackOfDates(CalendarDefinition calendar, LocalDate today, ICalendarSource calendars)
    {
        var label = $"the {(calendar is Cycle ? "cycle" : "calendar")} {calendar.Name}";
        if (calendar is ExtendedCalendar)
        {
            var last = CalendarDays.EndOfSearch(today);
            return CalendarDays.Of(calendar, calendars)?.Between(today, last).Any() == false
                ? $"{label} has no date: its rules give none in the next {CalendarDays.SearchYears} years"
                : null;
        }
        return LastListed(calendar) switch
        {
            null => $"{label} has no dates",
            { } day when day < today => $"{label} has no date left: its last was {LocalDatePattern.Iso.Format(day)}",
            _ => null,
        };
    }

    /// <summary>The last day of a standard calendar or a cycle; null if it lists none.</summary>
    public static LocalDate? LastListed(CalendarDefinition calendar) => calendar is Cycle cycle
        ? cycle.Periods.Max(period => period.Repeats ? CalendarDays.LastDay : (LocalDate?)period.End)
        : ((StandardCalendar)calendar).Dates is { Count: > 0 } dates ? dates.Max.Date : null;
}
