using System.Collections.Immutable;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>The days of a standard calendar, which lists its dates.</summary>
internal sealed class StandardDays(ImmutableSortedSet<LocalDateTime> dates) : CalendarDays
{
    private readonly Lazy<HashSet<LocalDate>> _days = new(() => [.. dates.Select(entry => entry.Date)]);

    public override bool Contains(LocalDate day) => _days.Value.Contains(day);

    public override IReadOnlyList<LocalTime> TimesOn(LocalDate day) => [.. Entries(day, day).Select(entry => entry.TimeOfDay)];

    public override IEnumerable<LocalDate> Between(LocalDate first, LocalDate last)
    {
        last = LocalDate.Min(last, LastDay);
        for (var index = IndexFrom(first); index < dates.Count && dates[index].Date is var day && day <= last;)
        {
            yield return day;
            index = IndexFrom(day.PlusDays(1));
        }
    }

    private IEnumerable<LocalDateTime> Entries(LocalDate first, LocalDate last)
    {
        for (var index = IndexFrom(first); index < dates.Count && dates[index].Date <= last; index++)
            yield return dates[index];
    }

    private int IndexFrom(LocalDate day)
    {
        var index = dates.IndexOf(day.AtMidnight());
        return index < 0 ? ~index : index;
    }
}
