using System.Collections;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>
/// The days of a year by their numbers in a family of keywords such as WORKD#n. A negative number counts from the end.
/// </summary>
internal sealed class DayNumbers(CalendarYear year)
{
    /// <summary>A period may last thousands of years and hold no workday, so counting gives up after ten years.</summary>
    private const int MaxDaysCounted = 3660;

    private readonly Dictionary<int, BitArray> _days = [];

    public CalendarYear Year => year;

    public BitArray DaysWith(IEnumerable<int> numbers) => numbers.Where(_days.ContainsKey)
        .Aggregate(new BitArray(year.Length), (days, number) => days.Or(_days[number]));

    public void Add(int number, DateInterval span) => Add(number, year.IndexOf(span.Start), year.IndexOf(span.End));

    /// <summary>Numbers the days of each span that pass the test, up to <paramref name="max"/> from either end.</summary>
    public void CountDays(IEnumerable<DateInterval> spans, DayTest counts, int max)
    {
        foreach (var span in spans)
        {
            var (first, last) = (year.IndexOf(span.Start), year.IndexOf(span.End));
            if (-first < MaxDaysCounted)
                Count(span.Start, first, Math.Min(last, year.Length - 1), +1);
            if (last - year.Length < MaxDaysCounted)
                Count(span.End, last, Math.Max(first, 0), -1);
        }

        void Count(LocalDate day, int from, int to, int step)
        {
            for (var (index, count) = (from, 0); count < max && Math.Abs(index - from) < MaxDaysCounted; index += step)
            {
                if (counts(day, year.Calendar))
                    Add(++count * step, index, index);
                if (index == to)
                    return;
                day = day.PlusDays(step);
            }
        }
    }

    /// <summary>Weeks are counted in blocks of seven days from a span's first day, so the last one may be short.</summary>
    public void CountWeeks(IEnumerable<DateInterval> spans, int max)
    {
        foreach (var span in spans)
        {
            var (first, last, weeks) = (year.IndexOf(span.Start), year.IndexOf(span.End), (span.Length + 6) / 7);
            for (var number = 1; number <= Math.Min(max, weeks); number++)
            {
                AddWeek(number, first + (7 * (number - 1)));
                AddWeek(-number, first + (7 * (weeks - number)));
            }

            void AddWeek(int number, int start) => Add(number, start, Math.Min(start + 6, last));
        }
    }

    private void Add(int number, int first, int last)
    {
        if (last < 0 || first >= year.Length)
            return;
        if (!_days.TryGetValue(number, out var days))
            days = _days[number] = new(year.Length);
        for (var index = Math.Max(first, 0); index <= last && index < days.Length; index++)
            days[index] = true;
    }
}
