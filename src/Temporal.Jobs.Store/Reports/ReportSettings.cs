using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Reports;

/// <summary>What decides how a command of this instance reads and prints: its zone, its date format and its release.</summary>
internal sealed record ReportSettings(DateTimeZone Zone, DateFormat Dates, AutoSysRelease Release, Instant Now)
{
    public static ReportSettings Read(Sql sql)
    {
        var row = InstanceRow.Read(sql);
        return new(Zones.Named(sql, row.Settings.TimeZone), DateFormat.Of(row.Settings), row.Settings.Release, row.Now);
    }

    public bool Has(ReleaseDifference difference) => Release.Has(difference);

    /// <summary>The date, and then the time of day in the .NET pattern <paramref name="clock"/>.</summary>
    public string Time(Instant time, string? clock = "HH:mm:ss", bool withYear = true) =>
        Dates.Write(time.InZone(Zone).LocalDateTime, clock, withYear);

    /// <summary>Reads a time as <c>sendevent -T</c> does. A mistake is a <see cref="FormatException"/>.</summary>
    public Instant ReadTime(string text) => SentEventText.ReadTime(text, Zone, Now, Dates);
}
