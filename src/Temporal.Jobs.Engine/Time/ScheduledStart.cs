using NodaTime;
using NodaTime.TimeZones;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Time;

/// <summary>A start time as written (<c>Local</c>, at <c>Position</c> in its list) and the instant that it resolves to.</summary>
internal sealed record ScheduledStart(Instant At, LocalDateTime Local, int Position, bool IsHourly)
{
    private static readonly Duration LastSecondOfMinute = Duration.FromSeconds(59);

    /// <summary>
    /// The starts for <c>start_times</c>. A time that a clock change repeats starts at its second occurrence. Of the times that
    /// it skips only the earliest starts, 02:MM at 03:00:MM.
    /// </summary>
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
            yield return new(AfterGap(mapping), local, position, IsHourly: false);
        }
    }

    /// <summary>
    /// The starts for <c>start_mins</c>: twice in an hour that a clock change repeats, and never in one that it skips.
    /// </summary>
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

    /// <summary>
    /// When a deadline of this start is due. One whose clock time is before the start's falls in the next hour or day. One
    /// that a clock change skips moves as a start time does, and one that it repeats is the first that follows the start.
    /// </summary>
    public Instant Due(Deadline deadline, DateTimeZone zone)
    {
        if (deadline.IsRelative)
            return At + Duration.FromMinutes(deadline.Minutes);
        if (IsHourly)
            return At + Duration.FromMinutes(deadline.Minutes - Local.Minute + (deadline.Minutes < Local.Minute ? 60 : 0));

        var due = Local.Date.AtMidnight().PlusMinutes(deadline.Minutes);
        var mapping = zone.MapLocal(due < Local ? due.PlusDays(1) : due);
        var first = mapping.Count == 0 ? AfterGap(mapping) : mapping.First().ToInstant();
        if (first >= At)
            return first;

        // Either the start is in the second pass of a repeated hour, or it was moved out of a gap and past its deadline.
        var later = mapping.Count == 2 ? mapping.Last().ToInstant() : zone.GetZoneInterval(At).Start + LastSecondOfMinute;
        return Instant.Max(At, later);
    }

    /// <summary>The end of the gap, plus a second for each minute that the time lies into it: 02:MM is 03:00:MM.</summary>
    private static Instant AfterGap(ZoneLocalMapping skipped) => skipped.LateInterval.Start + Duration.FromSeconds(
        Period.Between(skipped.EarlyInterval.IsoLocalEnd, skipped.LocalDateTime, PeriodUnits.Minutes).Minutes);

    /// <summary>A list with more times than a day has minutes mostly repeats itself; the last of each time is enough.</summary>
    private static IEnumerable<int> PositionsIn(IReadOnlyList<LocalTime> times) => times.Count <= NodaConstants.MinutesPerDay
        ? Enumerable.Range(0, times.Count)
        : Enumerable.Range(0, times.Count).Reverse().DistinctBy(position => times[position]).Reverse();
}
