using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Dates as calendar files have them: MM/DD/[YY]YY [HH:MM[:SS]], or with the date in another format.</summary>
internal static partial class CalendarDateText
{
    /// <summary>A date with * for some of its digits, such as <c>**/15/**</c>.</summary>
    public const string MaskPattern = @"(?=[0-9/]{0,11}\*)[0-9*]{1,4}/[0-9*]{1,2}/[0-9*]{1,4}";

    private const string TimePattern = @"(\s+(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2}))?)?$";

    public static bool LooksLikeDate(string text, CalendarDateFormat format) =>
        Mask().IsMatch(text) || (format.IsUsual ? Usual() : AnyFormat()).IsMatch(text);

    /// <summary>No source says which days a mask selects, and a guess could skip a run unnoticed.</summary>
    public static string MaskRefusal(string mask) => $"{MessageText.Quote(mask)} is a date mask, which is not supported: "
        + $"use a condition such as MNTHD#15 or DEC#25, or for a cycle that repeats, the year {CyclePeriod.EveryYear}";

    public static LocalDateTime? Read(CalendarLine line, CalendarDateFormat format, CalendarProblems problems)
    {
        var parts = (format.IsUsual ? Usual() : AnyFormat()).Match(line.Value).Groups;
        if (!parts[0].Success)
            return Refuse(0, Mask().IsMatch(line.Value) ? MaskRefusal(line.Value) : NoDate());

        var date = format.IsUsual ? UsualDate() : format.Read(parts["date"].Value) ?? Refuse(0, NoDate())?.Date;
        if (date is not { } known)
            return null;
        if (known.Year < 1900)
            return Refuse(0, $"'{line.Value}' is before 1900");

        var (hour, minute, second) = (Number("hour"), Number("minute"), Number("second"));
        return hour > 23 || minute > 59 || second > 59
            ? Refuse(parts["hour"].Index, $"'{line.Value}' has an impossible time: times run from 00:00 to 23:59")
            : known + new LocalTime(hour, minute, second);

        LocalDate? UsualDate()
        {
            var (month, day, year) = (Number("month"), Number("day"), Number("year"));
            if (parts["year"].Length == 2)
                year += year < 80 ? 2000 : 1900;
            if (month is < 1 or > 12)
                return Refuse(0, $"'{line.Value}' has no month {month}: dates are month first, MM/DD/YYYY")?.Date;
            if (year < 1900)
                return Refuse(parts["year"].Index, $"'{line.Value}' is before 1900")?.Date;
            return day < 1 || day > CalendarSystem.Iso.GetDaysInMonth(year, month)
                ? Refuse(parts["day"].Index, $"'{line.Value}' does not exist: month {month} of {year} has no day {day}")?.Date
                : new LocalDate(year, month, day);
        }

        string NoDate() => $"{MessageText.Quote(line.Value)} is not a date: write {format} or {format} HH:MM, one to a line";

        int Number(string name) => parts[name].Success ? int.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;

        LocalDateTime? Refuse(int offset, string message)
        {
            problems.Error(line.At(offset), "invalid-date", message);
            return null;
        }
    }

    [GeneratedRegex(@"^(?<month>[0-9]{1,2})/(?<day>[0-9]{1,2})/(?<year>[0-9]{4}|[0-9]{2})" + TimePattern)]
    private static partial Regex Usual();

    [GeneratedRegex("^(?<date>[0-9][0-9/.-]{4,9})" + TimePattern)]
    private static partial Regex AnyFormat();

    [GeneratedRegex("^" + MaskPattern)]
    private static partial Regex Mask();
}
