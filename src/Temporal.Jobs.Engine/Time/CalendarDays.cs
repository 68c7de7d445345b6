using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>The days of a calendar, with all that it refers to looked up.</summary>
internal abstract class CalendarDays
{
    /// <summary>Searches stop here, short of the end of NodaTime's range.</summary>
    public static readonly LocalDate LastDay = new(9990, 12, 31);

    private const int MaxChain = 8;

    public abstract bool Contains(LocalDate day);

    /// <summary>The calendar's own times, in order, on a day that it contains.</summary>
    public virtual IReadOnlyList<LocalTime> TimesOn(LocalDate day) => [LocalTime.Midnight];

    public virtual IEnumerable<LocalDate> Between(LocalDate first, LocalDate last) => EveryDay(first, last).Where(Contains);

    public static IEnumerable<LocalDate> EveryDay(LocalDate first, LocalDate last)
    {
        for (var day = first; day <= last && day <= LastDay; day = day.PlusDays(1))
            yield return day;
    }

    /// <summary>Null if it cannot be worked out; the names to blame are then added to <paramref name="missing"/>.</summary>
    public static CalendarDays? Find(string name, ICalendarSource source, List<string>? missing = null, int depth = 0)
    {
        // Holiday calendars that lead back to themselves end here too.
        if (depth < MaxChain && source.Calendar(name) is { } definition)
            return Of(definition, source, missing, depth);
        missing?.Add(name);
        return null;
    }

    public static CalendarDays? Of(
        CalendarDefinition definition, ICalendarSource source, List<string>? missing = null, int depth = 0)
    {
        if (definition is StandardCalendar standard)
            return new StandardDays(standard.Dates);
        if (definition is Cycle periods)
            return new CycleDays(periods.Periods);

        var calendar = (ExtendedCalendar)definition;
        var holidays = calendar.HolidayCalendar is { } name ? Find(name, source, missing, depth + 1) : new StandardDays([]);
        var cycle = calendar.CycleName is null ? null : source.Cycle(calendar.CycleName);
        if (calendar.CycleName is not null && cycle is null)
        {
            missing?.Add(calendar.CycleName);
            return null;
        }
        return holidays is null ? null : new ExtendedDays(calendar, holidays, cycle?.Periods ?? []);
    }

    private sealed class CycleDays(IReadOnlyList<DateInterval> periods) : CalendarDays
    {
        public override bool Contains(LocalDate day) => periods.Any(period => period.Contains(day));
    }
}
