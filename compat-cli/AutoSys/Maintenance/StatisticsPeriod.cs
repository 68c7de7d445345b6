using NodaTime;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

internal enum PeriodUnit { Hour, Day, Week, Month }

/// <summary>The periods of <c>autoaggr</c> in a time zone. An hour that the clocks repeat is two periods.</summary>
internal sealed record StatisticsPeriod(PeriodUnit Unit, DateTimeZone Zone)
{
    public Instant StartOf(Instant time)
    {
        var local = time.InZone(Zone);
        if (Unit == PeriodUnit.Hour)
        {
            // Some clocks change by half an hour.
            var interval = Zone.GetZoneInterval(time);
            var start = time - Duration.FromNanoseconds(local.NanosecondOfDay % NodaConstants.NanosecondsPerHour);
            return interval.HasStart ? Instant.Max(start, interval.Start) : start;
        }

        return StartOf(Unit switch
        {
            PeriodUnit.Day => local.Date,
            PeriodUnit.Week => local.Date.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Sunday)),
            _ => local.Date.With(DateAdjusters.StartOfMonth),
        });
    }

    public Instant EndOf(Instant time)
    {
        var start = StartOf(time);
        if (Unit == PeriodUnit.Hour) return StartOf(start + Duration.FromHours(1));
        var day = start.InZone(Zone).Date;
        var next = Unit switch { PeriodUnit.Day => day.PlusDays(1), PeriodUnit.Week => day.PlusWeeks(1), _ => day.PlusMonths(1) };
        return StartOf(next);
    }

    private Instant StartOf(LocalDate day) => Zone.AtLeniently(day.AtMidnight()).ToInstant();
}
