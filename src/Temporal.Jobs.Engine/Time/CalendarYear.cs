using System.Collections;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

internal delegate bool DayTest(LocalDate day, ExtendedDays calendar);

/// <summary>
/// One year for which an extended calendar's condition is being worked out. A set of days has one bit for each day, from
/// 1 January. Each keyword is worked out once, however often the condition repeats it.
/// </summary>
internal sealed class CalendarYear(int number, ExtendedDays calendar)
{
    private readonly Dictionary<DateRule, BitArray> _keywords = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Action<DayNumbers>, DayNumbers> _numberings = new(ReferenceEqualityComparer.Instance);

    public ExtendedDays Calendar => calendar;

    public DateInterval Span { get; } = new(new LocalDate(number, 1, 1), new LocalDate(number, 12, 31));

    public int Length { get; } = CalendarSystem.Iso.GetDaysInYear(number);

    public IEnumerable<DateInterval> Months =>
        Enumerable.Range(1, 12).Select(month => new YearMonth(number, month).ToDateInterval());

    /// <summary>The periods of the calendar's cycle that have a day in this year.</summary>
    public IEnumerable<DateInterval> Periods => calendar.Periods.Distinct().SelectMany(SpansOf);

    public IEnumerable<DateInterval> SpansOf(CyclePeriod period) => calendar.SpansOf(period, number);

    /// <summary>Negative for a day of an earlier year, and <see cref="Length"/> or more for one of a later year.</summary>
    public int IndexOf(LocalDate day) => Period.DaysBetween(Span.Start, day);

    public BitArray DaysWhere(DayTest test) => new([.. Span.Select(day => test(day, calendar))]);

    public BitArray DaysOf(DateRule keyword) =>
        _keywords.TryGetValue(keyword, out var days) ? days : _keywords[keyword] = keyword.DaysIn(this);

    public DayNumbers NumberedBy(Action<DayNumbers> numbering)
    {
        if (!_numberings.TryGetValue(numbering, out var numbers))
            numbering(numbers = _numberings[numbering] = new(this));
        return numbers;
    }
}
