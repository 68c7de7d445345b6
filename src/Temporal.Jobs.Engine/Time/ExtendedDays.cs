using System.Collections;
using System.Collections.Concurrent;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>
/// The days of an extended calendar. It works back from a day to the dates that could be moved onto it, which may lie in another
/// month or year.
/// </summary>
internal class ExtendedDays(ExtendedCalendar calendar, CalendarDays holidays, IReadOnlyList<CyclePeriod> periods) : CalendarDays
{
    private const int MaxMove = 366;

    // By year: the days that the condition picks, and the calendar's days once they are moved and dropped.
    private readonly ConcurrentDictionary<int, BitArray> _picked = [];
    private readonly ConcurrentDictionary<int, BitArray> _days = [];

    private readonly bool _moves = Moves(calendar.HolidayAction) || Moves(calendar.NonWorkdayAction);

    /// <summary>What becomes of a day that the condition picks.</summary>
    protected enum Outcome { Dropped, Kept, NextDay, NextWorkday, PreviousWorkday }

    public ExtendedCalendar Definition => calendar;

    public CalendarDays Holidays => holidays;

    public IReadOnlyList<CyclePeriod> Periods => periods;

    public virtual IEnumerable<DateInterval> SpansOf(CyclePeriod period, int year) => period.Touching(year);

    public virtual bool IsAmongWeekdays(LocalDate day) => WorkWeek.MondayToFriday.Contains(day.DayOfWeek) && !IsHoliday(day);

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

    /// <summary>The days that the condition picks and that end up on <paramref name="day"/>.</summary>
    public IEnumerable<LocalDate> SourcesOf(LocalDate day)
    {
        var target = day.PlusDays(-calendar.Adjust);
        if (IsChosen(target, Outcome.Kept))
            yield return target;
        if (!_moves)
            yield break;
        if (IsChosen(target.PlusDays(-1), Outcome.NextDay))
            yield return target.PlusDays(-1);
        if (!IsWorkday(target))
            yield break;
        foreach (var source in MovedOnto(target, Outcome.NextWorkday, -1).Concat(MovedOnto(target, Outcome.PreviousWorkday, 1)))
            yield return source;
    }

    protected virtual Outcome OutcomeOn(LocalDate day)
    {
        var isHoliday = IsHoliday(day);
        if (isHoliday && calendar.HolidayAction != DateAction.Blank)
            return OutcomeOf(calendar.HolidayAction, next: Outcome.NextDay);
        if (calendar.HolidayAction == DateAction.Only)
            return Outcome.Dropped;
        if (!isHoliday && calendar.Workdays.Contains(day.DayOfWeek))
            return calendar.NonWorkdayAction == DateAction.Only ? Outcome.Dropped : Outcome.Kept;
        if (calendar.NonWorkdayAction == DateAction.Blank)
            return isHoliday ? Outcome.Dropped : Outcome.Kept;
        return OutcomeOf(calendar.NonWorkdayAction, next: Outcome.NextWorkday);
    }

    protected static Outcome OutcomeOf(DateAction action, Outcome next) => action switch
    {
        DateAction.Only or DateAction.Keep => Outcome.Kept,
        DateAction.Next => next,
        DateAction.NextWorkday => Outcome.NextWorkday,
        DateAction.PreviousWorkday => Outcome.PreviousWorkday,
        _ => Outcome.Dropped,
    };

    private BitArray DaysIn(int year) => _days.GetOrAdd(
        year, static (number, self) => new CalendarYear(number, self).DaysWhere((day, days) => days.SourcesOf(day).Any()),
        this);

    private bool IsPicked(LocalDate day) =>
        _picked.GetOrAdd(day.Year, static (year, self) => self.PickedIn(year), this)[day.DayOfYear - 1];

    private BitArray PickedIn(int year) => calendar.Condition.DaysIn(new(year, this));

    private IEnumerable<LocalDate> MovedOnto(LocalDate target, Outcome outcome, int direction) => Enumerable.Range(1, MaxMove)
        .Select(distance => target.PlusDays(distance * direction))
        .TakeWhile(day => !IsWorkday(day))
        .Where(day => IsChosen(day, outcome));

    private bool IsChosen(LocalDate day, Outcome outcome) => OutcomeOn(day) == outcome && IsPicked(day);

    private static bool Moves(DateAction action) =>
        action is DateAction.Next or DateAction.NextWorkday or DateAction.PreviousWorkday;

    private bool IsHoliday(LocalDate day) => holidays.Contains(day);
}
