using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Works back from a day to the dates that could be moved onto it, which may lie in another month or year.</summary>
internal sealed class ExtendedDays(ExtendedCalendar calendar, CalendarDays holidays, IReadOnlyList<DateInterval> periods)
    : CalendarDays
{
    private const int LongestMove = 366;

    // Counting workdays asks about the same days again and again, and the holidays may be an extended calendar too.
    private readonly Dictionary<LocalDate, bool> knownHolidays = [];

    public IReadOnlyList<DateInterval> Periods => periods;

    public bool IsWorkday(LocalDate day) => calendar.Workdays.Contains(day.DayOfWeek) && !IsHoliday(day);

    public override bool Contains(LocalDate day)
    {
        var target = day.PlusDays(-calendar.Adjust);
        return IsChosen(target, DateAction.Keep)
            || (Uses(DateAction.NextDay) && IsChosen(target.PlusDays(-1), DateAction.NextDay))
            || IsMovedOnto(target, DateAction.NextWorkday, -1)
            || IsMovedOnto(target, DateAction.PreviousWorkday, 1);
    }

    private bool IsMovedOnto(LocalDate target, DateAction action, int direction) => Uses(action) && IsWorkday(target)
        && Enumerable.Range(1, LongestMove)
            .Select(distance => target.PlusDays(distance * direction))
            .TakeWhile(day => !IsWorkday(day))
            .Any(day => IsChosen(day, action));

    private bool Uses(DateAction action) => calendar.HolidayAction == action || calendar.NonWorkdayAction == action;

    private bool IsChosen(LocalDate day, DateAction action) => ActionOn(day) == action && calendar.Condition.Holds(day, this);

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

    private bool IsHoliday(LocalDate day) =>
        knownHolidays.TryGetValue(day, out var known) ? known : knownHolidays[day] = holidays.Contains(day);
}
