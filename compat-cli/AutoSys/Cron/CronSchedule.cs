using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Cli.AutoSys.Cron;

/// <summary>When an entry fires. With <paramref name="EitherDay"/>, a day needs only one of the two day fields.</summary>
internal sealed record CronSchedule(int[] Minutes, int[] Hours, int[] Days, int[] Months, int[] Weekdays, bool EitherDay)
{
    private const int LeapYear = 2024;

    private static readonly Dictionary<string, string> Nicknames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["@hourly"] = "0 * * * *",
        ["@daily"] = "0 0 * * *",
        ["@midnight"] = "0 0 * * *",
        ["@weekly"] = "0 0 * * 0",
        ["@monthly"] = "0 0 1 * *",
        ["@yearly"] = "0 0 1 1 *",
        ["@annually"] = "0 0 1 1 *",
    };

    public bool NeverFires => !EitherDay && Months.All(month => Days[0] > DateTime.DaysInMonth(LeapYear, month));

    /// <summary>The condition of an extended calendar, or null if <c>days_of_week</c> is enough.</summary>
    public string? CalendarRule
    {
        get
        {
            if (AnyMonth && (AnyDay || (EitherDay && AnyWeekday))) return null;
            var months = AnyMonth ? [] : Months.Select(CronField.Month.WordFor);
            var days = Days.Select(day => $"MNTHD#{day}");
            var weekdays = Weekdays.Select(CronField.Weekday.WordFor);
            IEnumerable<string>[] groups = !EitherDay ? [months, AnyDay ? [] : days, AnyWeekday ? [] : weekdays]
                : AnyDay || AnyWeekday ? [months]
                : [months, days.Concat(weekdays)];
            return string.Join(" & ", groups.Where(group => group.Any()).Select(group => $"({string.Join(" | ", group)})"));
        }
    }

    private bool AnyDay => Days.Length == 31;

    private bool AnyMonth => Months.Length == 12;

    private bool AnyWeekday => Weekdays.Length == 7;

    /// <summary>Reads five fields, or one nickname.</summary>
    public static CronSchedule Read(IReadOnlyList<string> fields) => fields switch
    {
        [var minute, var hour, var day, var month, var weekday] => new(
            CronField.Minute.Read(minute),
            CronField.Hour.Read(hour),
            CronField.Day.Read(day),
            CronField.Month.Read(month),
            CronField.Weekday.Read(weekday),

            // Cron looks only at the first character, so */2 counts as unrestricted and 1-31 does not.
            EitherDay: day[0] != '*' && weekday[0] != '*'),
        _ when Nicknames.TryGetValue(fields[0], out var meaning) => Read(meaning.Split(' ')),
        _ when fields[0].Equals("@reboot", StringComparison.OrdinalIgnoreCase) => throw new FormatException(
            "@reboot has no counterpart, as a job cannot start on a machine's boot; leave it to cron, and comment it out here"),
        _ => throw new FormatException($"{MessageText.Quote(fields[0])} is not one of {string.Join(", ", Nicknames.Keys)}"),
    };

    public IEnumerable<AttributeValue> Attributes(string calendar)
    {
        var weekdays = Weekdays.Select(day => CronField.Weekday.WordFor(day)[..2].ToLowerInvariant());
        yield return new("date_conditions", "1");
        yield return CalendarRule is not null ? new("run_calendar", calendar)
            : AnyWeekday || EitherDay ? new("days_of_week", "all")
            : new("days_of_week", string.Join(',', weekdays));
        yield return Hours.Length == 24
            ? new("start_mins", string.Join(',', Minutes))
            : new("start_times", string.Join(',', Hours.SelectMany(hour => Minutes.Select(minute => $"{hour:00}:{minute:00}"))));
    }
}
