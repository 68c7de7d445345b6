using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>Reads times and durations. A mistake is a <see cref="FormatException"/> whose message is fit to show.</summary>
internal static partial class SimulationTime
{
    private const int FirstYear = 1900;
    private const int LastYear = 9000;
    private const double MaxHours = 1_000_000;

    /// <summary>As <c>sendevent -T</c> takes it, but always with a date; a date alone is its midnight.</summary>
    public static Instant Read(string text, DateTimeZone zone)
    {
        var whole = text.Contains(':', StringComparison.Ordinal) ? text : $"{text} 00:00";
        try
        {
            // A time without a date lands on the day given here, which is out of range.
            var time = SentEventText.ReadTime(whole, zone, Instant.FromUtc(FirstYear - 1, 1, 1, 0, 0));
            if (time.InUtc().Year is >= FirstYear and <= LastYear) return time;
        }
        catch (Exception mistake) when (mistake is FormatException or OverflowException)
        {
            // That message advises on the forms of -T, so the one below replaces it.
        }
        throw new FormatException(
            $"{MessageText.Quote(text)} is not a time: write YYYY-MM-DD hh:mm, in the years {FirstYear} to {LastYear}");
    }

    public static Duration ReadDuration(string text)
    {
        var parts = DurationParts().Match(text);
        var seconds = parts.Groups["number"].Captures.Zip(parts.Groups["unit"].Captures).Sum(part =>
            double.Parse(part.First.Value, CultureInfo.InvariantCulture)
            * part.Second.Value switch { "h" or "H" => 3600, "m" or "M" => 60, _ => 1 });
        if (!parts.Success)
            throw new FormatException($"{MessageText.Quote(text)} is not a duration: write 90s, 10m, 2h or 1h30m");
        return seconds <= MaxHours * 3600
            ? Duration.FromMilliseconds(Math.Round(seconds * 1000))
            : throw new FormatException($"{MessageText.Quote(text)} is longer than {MaxHours} hours");
    }

    [GeneratedRegex(@"^(?:(?<number>[0-9]+(?:\.[0-9]+)?)(?<unit>[smhSMH]))+$")]
    private static partial Regex DurationParts();
}
