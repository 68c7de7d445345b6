using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

/// <summary>What each keyword of an extended calendar's condition means.</summary>
internal static partial class DateKeywords
{
    private const int MaxWeeks = 53;
    private const int MaxPeriodNumber = 99;

    private static readonly string[] Days = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"];
    private static readonly string[] Months =
        ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

    private static readonly DayTest AnyDay = (_, _) => true;
    private static readonly DayTest Workday = (day, calendar) => calendar.IsWorkday(day);
    private static readonly DayTest Weekday = (day, _) => WorkWeek.MondayToFriday.Contains(day.DayOfWeek);

    private static readonly FrozenDictionary<string, DateRule> Plain = PlainKeywords().ToFrozenDictionary(StringComparer.Ordinal);
    private static readonly FrozenDictionary<string, Family> Counted = Families().ToFrozenDictionary(StringComparer.Ordinal);

    /// <exception cref="FormatException">The word is no keyword, or its number is out of range.</exception>
    public static DateRule Parse(string word)
    {
        var upper = word.ToUpperInvariant();
        var excludes = upper.StartsWith('X');
        var name = excludes ? upper[1..] : upper;
        var rule = Plain.GetValueOrDefault(name) ?? WithNumber(name) ?? throw new FormatException(
            $"{MessageText.Quote(word)} is not a date keyword such as WORKDAYS, EOMWORK, MNTHD#15 or FRI#L");
        var keyword = excludes ? rule.Negated() : rule;
        return keyword with { DaysIn = year => year.DaysOf(keyword) };
    }

    private static DateRule? WithNumber(string word)
    {
        var parts = Numbered().Match(word).Groups;
        if (!Counted.TryGetValue(parts["family"].Value, out var family))
            return null;

        var (mark, number) = (parts["mark"].Value, parts["number"].Value);
        int[] positions = number switch
        {
            "L" when mark != "M" => [-1],
            "E" or "O" when mark != "M" && family.HasParity =>
                [.. Enumerable.Range(1, family.Max).Where(n => int.IsEvenInteger(n) == (number == "E"))],
            _ when int.TryParse(number, CultureInfo.InvariantCulture, out var n) && n >= 1 && n <= family.Max =>
                [mark == "M" ? -n : n],
            _ => throw new FormatException($"{MessageText.Quote(word)} needs a number from 1 to {family.Max}"),
        };
        var rule = family.Rule(positions);
        return mark == "X" ? rule.Negated() : rule;
    }

    private static Dictionary<string, DateRule> PlainKeywords()
    {
        var keywords = new Dictionary<string, DateRule>(StringComparer.Ordinal)
        {
            ["DAILY"] = Every(AnyDay),
            ["WORKDAYS"] = Every(Workday),
            ["WEEKDAYS"] = Every((day, calendar) => calendar.IsAmongWeekdays(day)),
            ["CYCLE"] = new Family(1, NumberAllPeriodsAsOne, NeedsCycle: true).Rule([1]),
        };
        foreach (var (suffix, counts) in new[] { ("", AnyDay), ("WORK", Workday), ("WEEK", Weekday) })
        {
            var family = InMonth(31, counts);
            keywords["FOM" + suffix] = family.Rule([1]);
            keywords["EOM" + suffix] = family.Rule([-1]);
        }
        foreach (var name in Days)
            keywords[name] = Every(DayNamed(name));
        foreach (var name in Months)
            keywords[name] = Every(MonthNamed(name));
        return keywords;
    }

    private static Dictionary<string, Family> Families()
    {
        var families = new Dictionary<string, Family>(StringComparer.Ordinal)
        {
            ["MNTHD"] = InMonth(31, AnyDay),
            ["WORKD"] = InMonth(31, Workday),
            ["WEEKD"] = new(7, NumberDaysOfWeek),
            ["WEEK"] = new(MaxWeeks, numbers => numbers.CountWeeks([numbers.Year.Span], MaxWeeks), HasParity: true),
            ["CYCL"] = InPeriod(366, AnyDay),
            ["CWRK"] = InPeriod(366, Workday),
            ["CWEEK"] =
                new(MaxWeeks, numbers => numbers.CountWeeks(numbers.Year.Periods, MaxWeeks), NeedsCycle: true, HasParity: true),
            ["CYCP"] = new(MaxPeriodNumber, NumberPeriods, NeedsCycle: true),
        };
        foreach (var (index, name) in Days.Index())
        {
            families["WEKR" + name] = families[$"WEKR{index + 1}"] = WeeksFrom((IsoDayOfWeek)(index + 1));
            families[name] = InMonth(5, DayNamed(name));
            families["C" + name] = InPeriod(MaxWeeks, DayNamed(name));
        }
        foreach (var name in Months)
            families[name] = InMonth(31, MonthNamed(name));
        return families;
    }

    private static DayTest DayNamed(string name)
    {
        var dayOfWeek = (IsoDayOfWeek)(Array.IndexOf(Days, name) + 1);
        return (day, _) => day.DayOfWeek == dayOfWeek;
    }

    private static DayTest MonthNamed(string name)
    {
        var month = Array.IndexOf(Months, name) + 1;
        return (day, _) => day.Month == month;
    }

    private static DateRule Every(DayTest test) => new(year => year.DaysWhere(test));

    private static Family InMonth(int max, DayTest counts) =>
        new(max, numbers => numbers.CountDays(numbers.Year.Months, counts, max));

    private static Family InPeriod(int max, DayTest counts) =>
        new(max, numbers => numbers.CountDays(numbers.Year.Periods, counts, max), NeedsCycle: true);

    /// <summary>Week 1 is the year's first full week, so the days before it are in no week.</summary>
    private static Family WeeksFrom(IsoDayOfWeek first) => new(
        MaxWeeks,
        numbers => numbers.CountWeeks(
            [new(numbers.Year.Span.Start.With(DateAdjusters.NextOrSame(first)), numbers.Year.Span.End)], MaxWeeks),
        HasParity: true);

    private static void NumberDaysOfWeek(DayNumbers numbers)
    {
        foreach (var day in numbers.Year.Span)
        {
            numbers.Add((int)day.DayOfWeek, new(day, day));
            numbers.Add((int)day.DayOfWeek - 8, new(day, day));
        }
    }

    private static void NumberPeriods(DayNumbers numbers)
    {
        var periods = numbers.Year.Calendar.Periods;
        for (var number = 1; number <= Math.Min(MaxPeriodNumber, periods.Count); number++)
        {
            foreach (var span in numbers.Year.SpansOf(periods[number - 1]))
                numbers.Add(number, span);
            foreach (var span in numbers.Year.SpansOf(periods[^number]))
                numbers.Add(-number, span);
        }
    }

    private static void NumberAllPeriodsAsOne(DayNumbers numbers)
    {
        foreach (var period in numbers.Year.Periods)
            numbers.Add(1, period);
    }

    [GeneratedRegex("^(?<family>WEKR[1-7]|[A-Z]+)(?<mark>[#MX])(?<number>[0-9]+|[LEO])$")]
    private static partial Regex Numbered();

    /// <summary>Keywords that take a number, such as WORKD#3 and WORKDM1.</summary>
    private sealed record Family(int Max, Action<DayNumbers> Numbering, bool NeedsCycle = false, bool HasParity = false)
    {
        public DateRule Rule(int[] numbers) => new(year => year.NumberedBy(Numbering).DaysWith(numbers), NeedsCycle: NeedsCycle);
    }
}
