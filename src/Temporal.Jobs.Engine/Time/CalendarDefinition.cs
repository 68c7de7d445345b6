using System.Collections.Immutable;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>A standard calendar, an extended calendar or a cycle.</summary>
internal abstract record CalendarDefinition(string Name)
{
    public string? Description { get; init; }
}

internal sealed record StandardCalendar(string Name, ImmutableSortedSet<LocalDateTime> Dates) : CalendarDefinition(Name)
{
    public bool Equals(StandardCalendar? other) => base.Equals(other) && Dates.SequenceEqual(other.Dates);

    public override int GetHashCode() => base.GetHashCode();
}

/// <summary>Periods that an extended calendar counts in, numbered as written. Cycles have their own name space.</summary>
internal sealed record Cycle(string Name, IReadOnlyList<CyclePeriod> Periods) : CalendarDefinition(Name)
{
    public bool Equals(Cycle? other) => base.Equals(other) && Periods.SequenceEqual(other.Periods);

    public override int GetHashCode() => base.GetHashCode();
}

internal sealed record ExtendedCalendar(string Name) : CalendarDefinition(Name)
{
    public WorkWeek Workdays { get; init; } = WorkWeek.MondayToFriday;
    public DateAction NonWorkdayAction { get; init; }
    public DateAction HolidayAction { get; init; }
    public string? HolidayCalendar { get; init; }
    public string? CycleName { get; init; }
    public int Adjust { get; init; }
    public CalendarCondition Condition { get; init; } = CalendarCondition.None;
}

/// <summary>What becomes of a date that is a holiday or no workday. Each value is its letter in a calendar file.</summary>
internal enum DateAction
{
    Blank = 0,
    Only = 'O',
    Keep = 'S',

    /// <summary>The next day for a holiday, and the next workday for a non-workday.</summary>
    Next = 'N',
    NextWorkday = 'W',
    PreviousWorkday = 'P',
}

internal interface ICalendarSource
{
    /// <summary>A standard or an extended calendar, never a cycle.</summary>
    CalendarDefinition? Calendar(string name);

    Cycle? Cycle(string name);
}
