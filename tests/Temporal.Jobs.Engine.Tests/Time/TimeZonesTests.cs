using NodaTime;
using Temporal.Jobs.Engine.Time;
using static Temporal.Jobs.Engine.Tests.Time.TimeText;

namespace Temporal.Jobs.Engine.Tests.Time;

public sealed class TimeZonesTests
{
    [Theory]
    [InlineData("us/eastern", -5, -4)]
    [InlineData("EST5EDT", -5, -4)]
    [InlineData("gmt", 0, 0)]
    [InlineData(" UTC ", 0, 0)]
    [InlineData("NewYork", -5, -4)]
    [InlineData("new york", -5, -4)]
    [InlineData("New_York", -5, -4)]
    [InlineData("London", 0, 1)]
    [InlineData("HongKong", 8, 8)]
    [InlineData("San-Francisco", -8, -7)]
    [InlineData("Mumbai", 5.5, 5.5)]
    [InlineData("Calcutta", 5.5, 5.5)]
    [InlineData("Beijing", 8, 8)]
    [InlineData("Sydney", 11, 10)]
    [InlineData("Cordoba", -3, -3)]
    [InlineData("SolomonIs", 11, 11)]
    [InlineData("MountainTime", -7, -6)]
    [InlineData("W. Europe Standard Time", 1, 2)]
    [InlineData("IST-5:30", 5.5, 5.5)]
    [InlineData("GMT+5", -5, -5)]
    [InlineData("GMT-5", 5, 5)]
    [InlineData("<+0545>-5:45", 5.75, 5.75)]
    [InlineData("NST3:30NDT1:30", -3.5, -1.5)]
    [InlineData("EST5EDT,0/0,J365/25", -4, -4)]
    public void A_name_gives_its_offsets_in_January_and_July(string name, double january, double july)
    {
        Assert.Equal(january * 3600, Zone(name).GetUtcOffset(Utc("2026-01-15 12:00")).Seconds);
        Assert.Equal(july * 3600, Zone(name).GetUtcOffset(Utc("2026-07-15 12:00")).Seconds);
        Assert.Equal(Zone(name).Id, Zone(Zone(name).Id).Id);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Atlantis")]
    [InlineData("West")]
    [InlineData("AB5")]
    [InlineData("ABC19")]
    [InlineData("ABC-18DEF")]
    [InlineData("ABC5:60")]
    [InlineData("ABC5DEF,M3.2.0")]
    [InlineData("ABC5DEF,M13.2.0,M11.1.0")]
    [InlineData("ABC5DEF,J0,J300")]
    [InlineData("ABC5DEF,10,366")]
    public void A_name_that_means_nothing_is_not_found(string name) => Assert.Null(TimeZones.Find(name));

    [Theory]
    [InlineData("CET-1CEST,M3.5.0,M10.5.0/3", "Europe/Berlin")]
    [InlineData("cet-1cest,m3.5.0,m10.5.0/3", "Europe/Berlin")]
    [InlineData("ABC6DEF", "America/Chicago")]
    [InlineData("AEST-10AEDT,M10.1.0,M4.1.0/3", "Australia/Sydney")]
    [InlineData("<+1030>-10:30<+11>-11,M10.1.0,M4.1.0", "Australia/Lord_Howe")]
    [InlineData("<-02>2<-01>,M3.5.0/-1,M10.5.0/0", "America/Nuuk")]
    [InlineData("IST-1GMT0,M10.5.0,M3.5.0/1", "Europe/Dublin")]
    public void A_TZ_variable_changes_its_clocks_with_the_zone_that_it_describes(string variable, string iana)
    {
        static IEnumerable<(Instant, Instant, Offset)> Changes(DateTimeZone zone) => zone
            .GetZoneIntervals(Utc("2025-01-01"), Utc("2035-01-01"))
            .Select(interval => (interval.Start, interval.End, interval.WallOffset));

        Assert.Equal(Changes(DateTimeZoneProviders.Tzdb[iana]), Changes(Zone(variable)));
    }

    [Theory]
    [InlineData("AAA3BBB,J60/0,J300", "2028-03-01 03:00")]
    [InlineData("AAA3BBB,59/0,300", "2028-02-29 03:00")]
    public void Only_the_zero_based_day_number_counts_a_leap_day(string variable, string start)
    {
        var summer = Zone(variable).GetZoneInterval(Utc("2028-07-01"));
        Assert.Equal((Utc(start), Utc("2028-10-27 04:00")), (summer.Start, summer.End));
    }

    [Fact]
    public void The_sites_table_is_followed_five_times_at_most()
    {
        static string? Table(string name) => name == "a" ? "Tokyo" : name.StartsWith('a') ? name[1..] : null;

        Assert.Equal("Asia/Tokyo", TimeZones.Find("aaaaa", Table)?.Id);
        Assert.Null(TimeZones.Find("aaaaaa", Table));
        Assert.Null(TimeZones.Find("ping", name => name == "ping" ? "pong" : "ping"));
    }

    [Theory]
    [InlineData("London", "America/Toronto")]
    [InlineData("Plant1", "America/Toronto")]
    [InlineData("Europe/London", "Europe/London")]
    public void The_sites_table_overrides_all_but_IANA_names(string name, string id) =>
        Assert.Equal(id, TimeZones.Find(name, _ => "America/Toronto")?.Id);

    [Fact]
    public void A_sites_zone_entry_stands_for_itself() => Assert.Equal("ABC-3", TimeZones.Find("ABC-3", name => name)?.Id);

    [Fact]
    public void Each_built_in_entry_is_listed_once_and_means_what_it_says()
    {
        var entries = TimeZones.BuiltIn.ToList();
        Assert.Contains(new TimeZoneEntry("NewYork", TimeZoneKind.City, "America/New_York"), entries);
        Assert.Distinct(entries.Select(entry => entry.Name), StringComparer.OrdinalIgnoreCase);
        var moment = Utc("2026-07-01");
        Assert.All(entries, entry => Assert.Equal(Zone(entry.Zone).GetUtcOffset(moment), Zone(entry.Name).GetUtcOffset(moment)));
    }
}
