using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>The days that release 0.1.0 gave an extended calendar. They serve only to report what an upgrade changes.</summary>
internal sealed class FormerExtendedDays(ExtendedDays present)
    : ExtendedDays(present.Definition, present.Holidays is ExtendedDays rules ? new FormerExtendedDays(rules) : present.Holidays,
        present.Periods)
{
    public override IEnumerable<DateInterval> SpansOf(CyclePeriod period, int year) =>
        period.Repeats ? [] : base.SpansOf(period, year);

    public override bool IsAmongWeekdays(LocalDate day) => WorkWeek.MondayToFriday.Contains(day.DayOfWeek);

    protected override Outcome OutcomeOn(LocalDate day)
    {
        if (Holidays.Contains(day))
            return OutcomeOf(Definition.HolidayAction, next: Outcome.NextDay);
        if (Definition.HolidayAction == DateAction.Only)
            return Outcome.Dropped;
        if (!Definition.Workdays.Contains(day.DayOfWeek))
            return OutcomeOf(Definition.NonWorkdayAction, next: Outcome.NextDay);
        return Definition.NonWorkdayAction == DateAction.Only ? Outcome.Dropped : Outcome.Kept;
    }
}
