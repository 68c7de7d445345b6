using System.Collections.Immutable;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

internal sealed class StandardDays(ImmutableSortedSet<LocalDateTime> dates) : CalendarDays
{
    public override bool Contains(LocalDate day) =>
        IndexFrom(day) is var index && index < dates.Count && dates[index].Date == day;

    public override IReadOnlyList<LocalTime> TimesOn(LocalDate day) => [.. Entries(day, day).Select(entry => entry.TimeOfDay)];

    public override IEnumerable<LocalDate> Between(LocalDate first, LocalDate last) =>
        Entries(first, last).Select(entry => entry.Date).Distinct();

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
