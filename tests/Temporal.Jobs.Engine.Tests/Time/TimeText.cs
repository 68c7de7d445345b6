using System.Globalization;
using NodaTime;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Engine.Tests.Time;

internal static class TimeText
{
    public static Instant Utc(string text) =>
        Instant.FromDateTimeOffset(DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal));

    public static Instant? UtcOrNull(string? text) => text is null ? null : Utc(text);

    public static LocalTime[] Times(string list) =>
        [.. list.Split(' ').Select(time => LocalTime.FromTimeOnly(TimeOnly.Parse(time, CultureInfo.InvariantCulture)))];

    public static DateTimeZone Zone(string name) => Assert.IsAssignableFrom<DateTimeZone>(TimeZones.Find(name));
}
