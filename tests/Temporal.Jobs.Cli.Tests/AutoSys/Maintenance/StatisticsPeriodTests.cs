using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Cli.AutoSys.Maintenance;

namespace Temporal.Jobs.Cli.Tests.AutoSys.Maintenance;

public sealed class StatisticsPeriodTests
{
    [Theory]
    [InlineData("Hour", "Asia/Kathmandu", "2030-03-06T10:00", "2030-03-06T09:15", "2030-03-06T10:15")]
    [InlineData("Hour", "America/New_York", "2030-11-03T06:30", "2030-11-03T06:00", "2030-11-03T07:00")]
    [InlineData("Day", "America/New_York", "2030-03-10T12:00", "2030-03-10T05:00", "2030-03-11T04:00")]
    [InlineData("Week", "UTC", "2030-03-09T23:59", "2030-03-03T00:00", "2030-03-10T00:00")]
    [InlineData("Month", "Asia/Tokyo", "2030-01-31T15:00", "2030-01-31T15:00", "2030-02-28T15:00")]
    public void A_period_follows_the_zones_clock(string unit, string zone, string time, string start, string end)
    {
        var period = new StatisticsPeriod(Enum.Parse<PeriodUnit>(unit), DateTimeZoneProviders.Tzdb[zone]);

        Assert.Equal((At(start), At(end)), (period.StartOf(At(time)), period.EndOf(At(time))));
    }

    [Theory]
    [InlineData("Australia/Lord_Howe")]
    [InlineData("America/Havana")]
    [InlineData("Pacific/Apia")]
    public void Periods_leave_no_gap_through_odd_changes_of_the_clocks(string zone)
    {
        foreach (var unit in Enum.GetValues<PeriodUnit>())
        {
            var period = new StatisticsPeriod(unit, DateTimeZoneProviders.Tzdb[zone]);
            for (var start = period.StartOf(At("2011-01-01T00:00")); start < At("2012-02-01T00:00");)
            {
                var end = period.EndOf(start);
                Assert.True(end > start);
                Assert.Equal((start, end), (period.StartOf(end - Duration.FromMinutes(15)), period.StartOf(end)));
                start = end;
            }
        }
    }

    private static Instant At(string time) => InstantPattern.General.Parse($"{time}:00Z").Value;
}
