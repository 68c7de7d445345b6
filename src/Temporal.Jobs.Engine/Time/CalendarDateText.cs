using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Dates as calendar files have them: MM/DD/[YY]YY [HH:MM[:SS]].</summary>
internal static partial class CalendarDateText
{
    public static bool LooksLikeDate(string text) => Syntax().IsMatch(text);

    public static LocalDateTime? Read(CalendarLine line, CalendarProblems problems)
    {
        var parts = Syntax().Match(line.Value).Groups;
        if (!parts[0].Success)
            return Refuse(
                0, $"{MessageText.Quote(line.Value)} is not a date: write MM/DD/YYYY or MM/DD/YYYY HH:MM, one to a line");

        var (month, day, year) = (Number("month"), Number("day"), Number("year"));
        if (parts["year"].Length == 2)
            year += year < 80 ? 2000 : 1900;
        if (month is < 1 or > 12)
            return Refuse(0, $"'{line.Value}' has no month {month}: dates are month first, MM/DD/YYYY");
        if (year < 1900)
            return Refuse(parts["year"].Index, $"'{line.Value}' is before 1900");
        if (day < 1 || day > CalendarSystem.Iso.GetDaysInMonth(year, month))
            return Refuse(parts["day"].Index, $"'{line.Value}' does not exist: month {month} of {year} has no day {day}");

        var (hour, minute, second) = (Number("hour"), Number("minute"), Number("second"));
        return hour > 23 || minute > 59 || second > 59
            ? Refuse(parts["hour"].Index, $"'{line.Value}' has an impossible time: times run from 00:00 to 23:59")
            : new LocalDateTime(year, month, day, hour, minute, second);

        int Number(string name) => parts[name].Success ? int.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;

        LocalDateTime? Refuse(int offset, string message)
        {
            problems.Error(line.At(offset), "invalid-date", message);
            return null;
        }
    }

    [GeneratedRegex(@"^(?<month>[0-9]{1,2})/(?<day>[0-9]{1,2})/(?<year>[0-9]{4}|[0-9]{2})"
        + @"(\s+(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2}))?)?$")]
    private static partial Regex Syntax();
}
