using NodaTime;
using NodaTime.TimeZones;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Time;

/// <summary>A start as written (<c>Local</c>, at <c>Position</c> in its list) and the instant that it comes to.</summary>
internal sealed record ScheduledStart(Instant At, LocalDateTime Local, int Position, bool IsHourly)
{
    private static readonly ZoneLocalMappingResolver LaterOrShifted =
        Resolvers.CreateMappingResolver(Resolvers.ReturnLater, Resolvers.ReturnForwardShifted);

    /// <summary>A repeated time comes in its second pass. Of skipped times only the earliest does, 02:MM at 03:00:MM.</summary>
    public static IEnumerable<ScheduledStart> AtTimes(LocalDate day, IReadOnlyList<LocalTime> times, DateTimeZone zone)
    {
        LocalDateTime? earliestSkipped = null;
        foreach (var position in PositionsIn(times))
        {
            var local = day + times[position];
            var mapping = zone.MapLocal(local);
            if (mapping.Count > 0)
            {
                yield return new(mapping.Last().ToInstant(), local, position, IsHourly: false);
                continue;
            }

            var gapStart = mapping.EarlyInterval.IsoLocalEnd;
            earliestSkipped ??= times.Select(time => day + time).Where(time => time >= gapStart).Min();
            if (local != earliestSkipped)
                continue;
            var minutes = Period.Between(gapStart, local, PeriodUnits.Minutes).Minutes;
            yield return new(mapping.LateInterval.Start + Duration.FromSeconds(minutes), local, position, IsHourly: false);
        }
    }

    /// <summary>Whenever the clock shows one of the minutes: twice in a repeated hour, never in a skipped one.</summary>
    public static IEnumerable<ScheduledStart> EveryHour(LocalDate day, IReadOnlyList<int> minutes, DateTimeZone zone)
    {
        var midnight = day.AtMidnight().InUtc().ToInstant();
        foreach (var interval in zone.GetZoneIntervals(midnight - Duration.FromDays(1), midnight + Duration.FromDays(2)))
        {
            var origin = midnight - Duration.FromSeconds(interval.WallOffset.Seconds);
            for (var hour = 0; hour < NodaConstants.HoursPerDay; hour++)
            {
                for (var position = 0; position < minutes.Count; position++)
                {
                    var at = origin + Duration.FromMinutes(hour * 60L + minutes[position]);
                    if (interval.Contains(at))
                        yield return new(at, day + new LocalTime(hour, minutes[position]), position, IsHourly: true);
                }
            }
        }
    }

    /// <summary>A deadline that reads earlier than its start means the next hour or day.</summary>
    public Instant Due(Deadline deadline, DateTimeZone zone)
    {
        if (deadline.IsRelative)
            return At + Duration.FromMinutes(deadline.Minutes);
        if (IsHourly)
            return At + Duration.FromMinutes(deadline.Minutes - Local.Minute + (deadline.Minutes < Local.Minute ? 60 : 0));

        var due = Local.Date.AtMidnight().PlusMinutes(deadline.Minutes);
        return Instant.Max(At, zone.ResolveLocal(due < Local ? due.PlusDays(1) : due, LaterOrShifted).ToInstant());
    }

    /// <summary>A list with more times than a day has minutes mostly repeats itself; the last of each time is enough.</summary>
    private static IEnumerable<int> PositionsIn(IReadOnlyList<LocalTime> times) => times.Count <= NodaConstants.MinutesPerDay
        ? Enumerable.Range(0, times.Count)
        : Enumerable.Range(0, times.Count).Reverse().DistinctBy(position => times[position]).Reverse();
}
