using NodaTime;
using NodaTime.Text;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Formats times and durations for messages.</summary>
internal static class TimeText
{
    private static readonly LocalDateTimePattern Pattern = LocalDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd HH:mm:ss");

    public static string ToText(this Instant time, DateTimeZone zone) => Pattern.Format(time.InZone(zone).LocalDateTime);

    /// <summary>As scripts and options take it: <c>1h30m</c>.</summary>
    public static string ToText(this Duration length)
    {
        (long Count, char Unit)[] parts = [((long)length.TotalHours, 'h'), (length.Minutes, 'm'), (length.Seconds, 's')];
        var text = string.Concat(parts.Where(part => part.Count != 0).Select(part => $"{part.Count}{part.Unit}"));
        return text.Length == 0 ? "0s" : text;
    }
}
