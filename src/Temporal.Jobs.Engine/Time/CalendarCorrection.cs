using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>How an extended calendar's next year differs from the one that release 0.1.0 gave it.</summary>
internal sealed class CalendarCorrection
{
    /// <summary>No run of holidays that a date is moved across is expected to be longer.</summary>
    private const int LongestMove = 31;

    private readonly ExtendedDays _present;
    private readonly FormerExtendedDays _former;

    public CalendarCorrection(ExtendedDays present, LocalDate today)
    {
        (_present, _former) = (present, new(present));
        var last = CalendarDates.EndOfYearFrom(today);
        Gained = [.. present.Between(today, last).Where(day => !_former.Contains(day))];
        Lost = [.. _former.Between(today, last).Where(day => !present.Contains(day))];
    }

    public string Name => _present.Definition.Name;

    public IReadOnlyList<LocalDate> Gained { get; }

    public IReadOnlyList<LocalDate> Lost { get; }

    public bool Differs => Gained.Count + Lost.Count > 0;

    /// <summary>Whether <paramref name="formerDay"/> is no longer a date because what it stood for now moves further.</summary>
    public bool IsPostponed(LocalDate formerDay) => !_present.Contains(formerDay)
        && _present.Between(formerDay, formerDay.PlusDays(LongestMove)).SelectMany(_present.SourcesOf)
            .Intersect(_former.SourcesOf(formerDay)).Any();

    /// <summary>
    /// The last of the earlier dates that release 0.1.0 had in place of <paramref name="day"/>. Null if the day stands for
    /// anything that had no earlier date.
    /// </summary>
    public LocalDate? FormerDayOf(LocalDate day)
    {
        var earlier = _former.Between(day.PlusDays(-LongestMove), day.PlusDays(-1)).ToList();
        var formerDays = _present.SourcesOf(day)
            .Select(source => earlier.Where(each => _former.SourcesOf(each).Contains(source)).Cast<LocalDate?>().FirstOrDefault())
            .ToList();
        return formerDays.Contains(null) ? null : formerDays.Max();
    }
}
