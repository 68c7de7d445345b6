using System.Runtime.CompilerServices;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>The days of a calendar, with all that it refers to looked up.</summary>
internal abstract class CalendarDays
{
    /// <summary>The longest wait for 29 February to fall on a given day of the week.</summary>
    public const int SearchYears = 40;

    private const int MaxDepth = 8;

    /// <summary>Searches stop here, short of the end of NodaTime's range.</summary>
    public static readonly LocalDate LastDay = new(9990, 12, 31);

    private static readonly StandardDays NoDays = new([]);

    /// <summary>Caches the years that have been computed for a calendar definition, for all the jobs that use it.</summary>
    private static readonly ConditionalWeakTable<CalendarDefinition, CalendarDays> Cache = [];

    public abstract bool Contains(LocalDate day);

    /// <summary>The calendar's own times, in order, on a day that it contains.</summary>
    public virtual IReadOnlyList<LocalTime> TimesOn(LocalDate day) => [LocalTime.Midnight];

    public virtual IEnumerable<LocalDate> Between(LocalDate first, LocalDate last) => EveryDay(first, last).Where(Contains);

    public static LocalDate EndOfSearch(LocalDate first) =>
        first.Year + SearchYears >= LastDay.Year ? LastDay : first.PlusYears(SearchYears);

    public static IEnumerable<LocalDate> EveryDay(LocalDate first, LocalDate last)
    {
        for (var day = first; day <= last && day <= LastDay; day = day.PlusDays(1))
            yield return day;
    }

    /// <summary>
    /// Null if the calendar, or one that it needs, is undefined. Those names are then added to <paramref name="missing"/>.
    /// </summary>
    public static CalendarDays? Find(string name, ICalendarSource source, List<string>? missing = null, int depth = 0)
    {
        // The depth limit also stops holiday calendars that form a cycle.
        if (depth < MaxDepth && source.Calendar(name) is { } definition)
            return Of(definition, source, missing, depth);
        missing?.Add(name);
        return null;
    }

    public static CalendarDays? Of(
        CalendarDefinition definition, ICalendarSource source, List<string>? missing = null, int depth = 0)
    {
        if (definition is StandardCalendar standard)
            return Cache.GetValue(standard, _ => new StandardDays(standard.Dates));
        if (definition is Cycle listed)
            return new CycleDays(listed.Periods);

        var calendar = (ExtendedCalendar)definition;
        var holidays = calendar.HolidayCalendar is { } name ? Find(name, source, missing, depth + 1) : NoDays;
        var cycle = calendar.CycleName is null ? null : source.Cycle(calendar.CycleName);
        if (calendar.CycleName is not null && cycle is null)
        {
            missing?.Add(calendar.CycleName);
            return null;
        }
        if (holidays is null)
            return null;

        // The cached days are valid only while the holidays and the cycle are the same.
        var periods = cycle?.Periods ?? Array.Empty<CyclePeriod>();
        if (Cache.TryGetValue(calendar, out var known) && known is ExtendedDays days
            && days.Holidays == holidays && ReferenceEquals(days.Periods, periods))
            return days;
        days = new(calendar, holidays, periods);
        Cache.AddOrUpdate(calendar, days);
        return days;
    }

    private sealed class CycleDays(IReadOnlyList<CyclePeriod> periods) : CalendarDays
    {
        public override bool Contains(LocalDate day) =>
            periods.SelectMany(period => period.Touching(day.Year)).Any(span => span.Contains(day));
    }
}
