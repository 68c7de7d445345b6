using System.Collections;

namespace Temporal.Jobs.Engine.Time;

/// <summary>
/// One item of a <c>condition:</c> line, whose items are separated by commas. <see cref="DaysIn"/> gives a whole year at once, so
/// that a long condition is evaluated once a year and not once a day. Its result is shared: copy it to change it.
/// </summary>
internal sealed record DateRule(Func<CalendarYear, BitArray> DaysIn, bool OnlyExcludes = false, bool NeedsCycle = false)
{
    public DateRule Negated() => new(year => new BitArray(DaysIn(year)).Not(), !OnlyExcludes, NeedsCycle);
}

/// <summary>The <c>condition:</c> lines of an extended calendar, as written and as parsed.</summary>
internal sealed record CalendarCondition(IReadOnlyList<string> Lines, IReadOnlyList<DateRule> Rules)
{
    public static CalendarCondition None { get; } = new([], []);

    /// <summary>The union of the rules' days, less the days of the rules that only exclude.</summary>
    public BitArray DaysIn(CalendarYear year)
    {
        var days = new BitArray(year.Length, Rules.All(rule => rule.OnlyExcludes));
        foreach (var rule in Rules.Where(rule => !rule.OnlyExcludes))
            days.Or(rule.DaysIn(year));
        foreach (var rule in Rules.Where(rule => rule.OnlyExcludes))
            days.And(rule.DaysIn(year));
        return days;
    }

    public bool Equals(CalendarCondition? other) => other is not null && Lines.SequenceEqual(other.Lines, StringComparer.Ordinal);

    public override int GetHashCode() => Lines.Count;
}
