using System.Collections;
using System.Collections.Concurrent;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>
/// The days of an extended calendar. It works back from a day to the dates that could be moved onto it, which may lie in another
/// month or year.
/// </summary>
internal sealed class ExtendedDays(ExtendedCalendar calendar, CalendarDays holidays, IReadOnlyList<DateInterval> periods)
    : CalendarDays
{
    private const int MaxMove = 366;

    // By year: the days that the condition picks, and the calendar's days once they are moved and dropped.
    private readonly ConcurrentDictionary<int, BitArray> _picked = [];
    private readonly ConcurrentDictionary<int, BitArray> _days = [];

    public CalendarDays Holidays => holidays;

    public IReadOnlyList<DateInterval> Periods => periods;

    public bool IsWorkday(LocalDate day) => calendar.Workdays.Contains(day.DayOfWeek) && !IsHoliday(day);

    public override bool Contains(LocalDate day) => day <= LastDay && DaysIn(day.Year)[day.DayOfYear - 1];

    public override IEnumerable<LocalDate> Between(LocalDate first, LocalDate last)
    {
        for (var year = first.Year; year <= Math.Min(last.Year, LastDay.Year); year++)
        {
            if (!DaysIn(year).HasAnySet())
                continue;
            foreach (var day in base.Between(LocalDate.Max(first, new(year, 1, 1)), LocalDate.Min(last, new(year, 12, 31))))
                yield return day;
        }
    }

    private BitArray DaysIn(int year) => _days.GetOrAdd(
        year, static (number, self) => new CalendarYear(number, self).DaysWhere((day, days) => days.HasDateOn(day)), this);

    private bool IsPicked(LocalDate day) =>
        _picked.GetOrAdd(day.Year, static (year, self) => self.PickedIn(year), this)[day.DayOfYear - 1];

    private BitArray PickedIn(int year) => calendar.Condition.DaysIn(new(year, this));

    private bool HasDateOn(LocalDate day)
    {
        var target = day.PlusDays(-calendar.Adjust);
        return IsChosen(target, DateAction.Keep)
            || (Uses(DateAction.NextDay) && IsChosen(target.PlusDays(-1), DateAction.NextDay))
            || IsMovedOnto(target, DateAction.NextWorkday, -1)
            || IsMovedOnto(target, DateAction.PreviousWorkday, 1);
    }

    private bool IsMovedOnto(LocalDate target, DateAction action, int direction) => Uses(action) && IsWorkday(target)
        && Enumerable.Range(1, MaxMove)
            .Select(distance => target.PlusDays(distance * direction))
            .TakeWhile(day => !IsWorkday(day))
            .Any(day => IsChosen(day, action));

    private bool Uses(DateAction action) => calendar.HolidayAction == action || calendar.NonWorkdayAction == action;

    private bool IsChosen(LocalDate day, DateAction action) => ActionOn(day) == action && IsPicked(day);

    private DateAction ActionOn(LocalDate day)
    {
        if (IsHoliday(day))
            return KeepIfOnly(calendar.HolidayAction);
        if (calendar.HolidayAction == DateAction.Only)
            return DateAction.Drop;
        if (!calendar.Workdays.Contains(day.DayOfWeek))
            return KeepIfOnly(calendar.NonWorkdayAction);
        return calendar.NonWorkdayAction == DateAction.Only ? DateAction.Drop : DateAction.Keep;
    }

    private static DateAction KeepIfOnly(DateAction action) => action == DateAction.Only ? DateAction.Keep : action;

    private bool IsHoliday(LocalDate day) => holidays.Contains(day);
}
