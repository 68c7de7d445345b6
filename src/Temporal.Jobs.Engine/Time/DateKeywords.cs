using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>What each keyword of an extended calendar's condition means.</summary>
internal static partial class DateKeywords
{
    private static readonly string[] Days = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"];
    private static readonly string[] Months =
        ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

    private static readonly DayTest AnyDay = (_, _) => true;
    private static readonly DayTest Workday = (day, calendar) => calendar.IsWorkday(day);
    private static readonly DayTest Weekday = (day, _) => WorkWeek.MondayToFriday.Contains(day.DayOfWeek);

    private static readonly FrozenDictionary<string, DateRule> Plain = PlainKeywords().ToFrozenDictionary(StringComparer.Ordinal);
    private static readonly FrozenDictionary<string, Family> Counted = Families().ToFrozenDictionary(StringComparer.Ordinal);

    /// <summary>Whether a day is in a span's nth part, counted from the end if n is negative.</summary>
    private delegate bool Position(LocalDate day, DateInterval span, int n, ExtendedDays calendar);

    /// <exception cref="FormatException">The word is no keyword, or its number is out of range.</exception>
    public static DateRule Parse(string word)
    {
        var upper = word.ToUpperInvariant();
        var excludes = upper.StartsWith('X');
        var name = excludes ? upper[1..] : upper;
        var rule = Plain.GetValueOrDefault(name) ?? WithNumber(name) ?? throw new FormatException(
            $"'{word}' is not a date keyword such as WORKDAYS, EOMWORK, MNTHD#15 or FRI#L");
        return excludes ? rule.Negated() : rule;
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
            _ => throw new FormatException($"'{word}' needs a number from 1 to {family.Max}"),
        };
        var rule = new DateRule(
            (day, calendar) => Array.Exists(positions, n => family.Holds(day, n, calendar)), NeedsCycle: family.NeedsCycle);
        return mark == "X" ? rule.Negated() : rule;
    }

    private static Dictionary<string, DateRule> PlainKeywords()
    {
        var keywords = new Dictionary<string, DateRule>(StringComparer.Ordinal)
        {
            ["DAILY"] = new(AnyDay),
            ["WORKDAYS"] = new(Workday),
            ["WEEKDAYS"] = new(Weekday),
            ["CYCLE"] = new((day, calendar) => calendar.Periods.Any(period => period.Contains(day)), NeedsCycle: true),
        };
        foreach (var (suffix, counts) in new[] { ("", AnyDay), ("WORK", Workday), ("WEEK", Weekday) })
        {
            var family = InMonth(31, counts);
            keywords["FOM" + suffix] = new((day, calendar) => family.Holds(day, 1, calendar));
            keywords["EOM" + suffix] = new((day, calendar) => family.Holds(day, -1, calendar));
        }
        foreach (var name in Days)
            keywords[name] = new(DayNamed(name));
        foreach (var name in Months)
            keywords[name] = new(MonthNamed(name));
        return keywords;
    }

    private static Dictionary<string, Family> Families()
    {
        var families = new Dictionary<string, Family>(StringComparer.Ordinal)
        {
            ["MNTHD"] = InMonth(31, AnyDay),
            ["WORKD"] = InMonth(31, Workday),
            ["WEEKD"] = new(7, (day, n, _) => (int)day.DayOfWeek == (n > 0 ? n : 8 + n)),
            ["WEEK"] = new(53, (day, n, calendar) => InNthWeek(day, YearOf(day), n, calendar), HasParity: true),
            ["CYCL"] = InPeriod(366, Nth(AnyDay)),
            ["CWRK"] = InPeriod(366, Nth(Workday)),
            ["CWEEK"] = InPeriod(53, InNthWeek) with { HasParity = true },
            ["CYCP"] = new(99, (day, n, calendar) => InNthPeriod(day, n, calendar.Periods), NeedsCycle: true),
        };
        foreach (var name in Days)
        {
            families[name] = InMonth(5, DayNamed(name));
            families["C" + name] = InPeriod(53, Nth(DayNamed(name)));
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

    private static Family InMonth(int max, DayTest counts)
    {
        var position = Nth(counts);
        return new(max, (day, n, calendar) => position(day, day.ToYearMonth().ToDateInterval(), n, calendar));
    }

    private static Family InPeriod(int max, Position position) => new(
        max,
        (day, n, calendar) => calendar.Periods.Any(period => period.Contains(day) && position(day, period, n, calendar)),
        NeedsCycle: true);

    private static Position Nth(DayTest counts) => (day, span, n, calendar) =>
    {
        if (!counts(day, calendar))
            return false;
        var (edge, step) = n > 0 ? (span.Start, -1) : (span.End, 1);
        var others = Math.Abs(n) - 1;
        while (day != edge && others >= 0)
        {
            day = day.PlusDays(step);
            others -= counts(day, calendar) ? 1 : 0;
        }
        return others == 0;
    };

    /// <summary>Weeks are sevens of days from the span's first day, so the last one may be short.</summary>
    private static bool InNthWeek(LocalDate day, DateInterval span, int n, ExtendedDays _) =>
        Period.DaysBetween(span.Start, day) / 7 == IndexOf(n, (span.Length + 6) / 7);

    private static bool InNthPeriod(LocalDate day, int n, IReadOnlyList<DateInterval> periods) =>
        periods.ElementAtOrDefault(IndexOf(n, periods.Count))?.Contains(day) == true;

    private static int IndexOf(int n, int count) => n > 0 ? n - 1 : count + n;

    private static DateInterval YearOf(LocalDate day) => new(new LocalDate(day.Year, 1, 1), new LocalDate(day.Year, 12, 31));

    [GeneratedRegex("^(?<family>[A-Z]+)(?<mark>[#MX])(?<number>[0-9]+|[LEO])$")]
    private static partial Regex Numbered();

    /// <summary>Keywords that take a number, such as WORKD#3 and WORKDM1.</summary>
    private sealed record Family(
        int Max, Func<LocalDate, int, ExtendedDays, bool> Holds, bool NeedsCycle = false, bool HasParity = false);
}
