using NodaTime;

namespace Temporal.Jobs.Engine.Time;

internal delegate bool DayTest(LocalDate day, ExtendedDays calendar);

/// <summary>One item of a <c>condition:</c> line, whose items are separated by commas.</summary>
internal sealed record DateRule(DayTest Holds, bool OnlyExcludes = false, bool NeedsCycle = false)
{
    public DateRule Negated() => new((day, calendar) => !Holds(day, calendar), !OnlyExcludes, NeedsCycle);
}

/// <summary>The <c>condition:</c> lines of an extended calendar, as written and as understood.</summary>
internal sealed record CalendarCondition(IReadOnlyList<string> Lines, IReadOnlyList<DateRule> Rules)
{
    public static CalendarCondition None { get; } = new([], []);

    /// <summary>Rules add up, except that one which only excludes takes its days from the others.</summary>
    public bool Holds(LocalDate day, ExtendedDays calendar)
    {
        bool? included = null;
        foreach (var rule in Rules)
        {
            if (!rule.OnlyExcludes)
                included = included == true || rule.Holds(day, calendar);
            else if (!rule.Holds(day, calendar))
                return false;
        }
        return included ?? true;
    }

    public bool Equals(CalendarCondition? other) => other is not null && Lines.SequenceEqual(other.Lines, StringComparer.Ordinal);

    public override int GetHashCode() => Lines.Count;
}
