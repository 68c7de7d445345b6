using NodaTime;

namespace Temporal.Jobs.Engine.Time;

internal static class CalendarDates
{
    /// <summary>In order, both ends included. Empty if the calendar needs one that is not defined.</summary>
    public static IEnumerable<LocalDateTime> Between(
        CalendarDefinition calendar, LocalDate first, LocalDate last, ICalendarSource calendars) =>
        CalendarDays.Of(calendar, calendars) is { } days
            ? days.Between(first, last).SelectMany(days.TimesOn, (day, time) => day + time)
            : [];
}
