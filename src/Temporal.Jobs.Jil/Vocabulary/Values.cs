using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>Reads single values. Each reader gives null for text that is not of its kind.</summary>
internal static partial class Values
{
    /// <summary>As minutes this is about 19 years. Even as hours, adding it to a date cannot overflow.</summary>
    public const int MaxPeriod = 10_000_000;

    private const int MaxMachineNameLength = 255;
    private const int LatestDeadlineHour = 71;

    private static readonly IsoDayOfWeek[] Week = [.. Enum.GetValues<IsoDayOfWeek>().Where(day => day != IsoDayOfWeek.None)];

    private static readonly string[] DateAndTimeFormats =
        ["M/d/yyyy H:mm", "M/d/yy H:mm", "M/d/yyyy H:mm:ss", "M/d/yyyy", "M/d/yy", "H:mm"];

    public static bool IsNull(string text) => text.Equals("NULL", StringComparison.OrdinalIgnoreCase);

    public static bool IsName(string text) => text.Length <= JilLimits.NameLength && NamePattern().IsMatch(text);

    public static bool IsMachineName(string text) =>
        text.Length <= MaxMachineNameLength && NamePattern().IsMatch(text) && text[^1] != ':';

    public static bool IsDateAndTime(string text) =>
        DateTime.TryParseExact(text, DateAndTimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AllowInnerWhite, out _);

    /// <summary>A word after the first that ends in a colon, and so looks like an attribute's name.</summary>
    public static string? KeyWithin(string text) =>
        KeyPattern().Match(text) is { Success: true } key ? key.Groups[1].Value : null;

    public static bool? Toggle(string? text) => text?.ToLowerInvariant() switch
    {
        "1" or "y" or "yes" or "true" => true,
        "0" or "n" or "no" or "false" => false,
        _ => null,
    };

    public static long? Integer(string? text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static double? Fraction(string? text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
        && number is >= 0 and <= MaxPeriod ? number : null;

    /// <summary>A number of minutes, or of the unit after it.</summary>
    public static int? Seconds(string? text)
    {
        var (digits, unit) = text?.ToUpperInvariant() switch
        {
            [.. var number, 'S'] => (number, 1),
            [.. var number, 'M'] => (number, NodaConstants.SecondsPerMinute),
            [.. var number, 'H'] => (number, NodaConstants.SecondsPerHour),
            [.. var number, 'D'] => (number, NodaConstants.SecondsPerDay),
            var number => (number, NodaConstants.SecondsPerMinute),
        };
        return Integer(digits?.TrimEnd()) is >= 0 and var count && count <= MaxPeriod * NodaConstants.SecondsPerMinute / unit
            ? (int)count * unit
            : null;
    }

    /// <summary>The command between back quotes.</summary>
    public static string? Chooser(string? text) => text is ['`', _, .., '`'] ? text[1..^1] : null;

    public static IReadOnlyList<IsoDayOfWeek>? Days(string text)
    {
        if (text.Equals("all", StringComparison.OrdinalIgnoreCase))
            return Week;
        var day = Array.Find(Week, day => day.ToString().StartsWith(text, StringComparison.OrdinalIgnoreCase));
        return text.Length >= 2 && day != IsoDayOfWeek.None ? [day] : null;
    }

    public static LocalTime? Time(string text) =>
        MinutesSinceMidnight(text, NodaConstants.HoursPerDay - 1) is { } minutes ? LocalTime.Midnight.PlusMinutes(minutes) : null;

    public static RunWindow? Window(string? text) =>
        text?.Split('-', StringSplitOptions.TrimEntries) is [var from, var to]
        && Time(from) is { } opens && Time(to) is { } closes
            ? new RunWindow(opens, closes)
            : null;

    public static Deadline? Deadline(string text)
    {
        if (text.StartsWith('+'))
            return Integer(text) is <= MaxPeriod and var after ? new Deadline((int)after, IsRelative: true) : null;
        return MinutesSinceMidnight(text, LatestDeadlineHour) is { } minutes ? new Deadline(minutes, IsRelative: false) : null;
    }

    public static ExitCodeRange? ExitCodes(string text)
    {
        var range = RangePattern().Match(text).Groups;
        var lowest = Integer(range[1].Value);
        var highest = range[2].Success ? Integer(range[2].Value) : lowest;
        return lowest >= int.MinValue && lowest <= highest && highest <= int.MaxValue
            ? new ExitCodeRange((int)lowest.Value, (int)highest.Value)
            : null;
    }

    private static int? MinutesSinceMidnight(string text, int latestHour)
    {
        var time = TimePattern().Match(text).Groups;
        var hours = Integer(time[1].Value);
        return hours <= latestHour ? (int?)((hours * NodaConstants.MinutesPerHour) + Integer(time[2].Value)) : null;
    }

    [GeneratedRegex(@"\A[\w.#@-][\w.#@:-]*\z")]
    private static partial Regex NamePattern();

    [GeneratedRegex(@"[ \t]([A-Za-z_][A-Za-z0-9_]+):")]
    private static partial Regex KeyPattern();

    [GeneratedRegex(@"\A([0-9]{1,2}):([0-5][0-9])\z")]
    private static partial Regex TimePattern();

    [GeneratedRegex(@"\A(-?[0-9]+)(?:[ \t]*-[ \t]*(-?[0-9]+))?\z")]
    private static partial Regex RangePattern();
}
