using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>
/// A period of a cycle, as written. One that starts in <see cref="EveryYear"/> and lasts a year at most comes every year; it
/// runs over New Year if its end is before its start.
/// </summary>
internal readonly record struct CyclePeriod(LocalDate Start, LocalDate End)
{
    /// <summary>A leap year, so that every day can be written, and before 1980, where AutoSys's real years begin.</summary>
    public const int EveryYear = 1972;

    public bool Repeats => Start.Year == EveryYear && End.Year >= EveryYear && End < Start.PlusYears(1);

    /// <summary>The times that the period comes with a day in <paramref name="year"/>.</summary>
    public IEnumerable<DateInterval> Touching(int year) =>
        (Repeats ? [.. StartingIn(year - 1), .. StartingIn(year)] : (DateInterval[])[new(Start, End)])
        .Where(span => span.Start.Year <= year && year <= span.End.Year);

    /// <summary>In a common year, a start on 29 February is on 1 March, and an end on it is on the 28th.</summary>
    private DateInterval[] StartingIn(int year)
    {
        var start = Start.PlusYears(year - Start.Year);
        if (start.Day != Start.Day) start = start.PlusDays(1);
        var end = End.PlusYears(year - End.Year + (End < Start || End.Year > Start.Year ? 1 : 0));
        return start <= end ? [new(start, end)] : [];
    }
}
