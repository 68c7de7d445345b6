using CsCheck;
using NodaTime;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Engine.Tests.Time.TimeText;

namespace Temporal.Jobs.Engine.Tests.Time;

public sealed class StartTimeProperties
{
    private static readonly Duration Minute = Duration.FromMinutes(1);

    private static readonly Gen<(string Zone, Instant After)> NearAClockChange =
        from zone in Gen.OneOf(
            "NewYork", "London", "LordHowe", "Nuuk", "Havana", "Santiago", "Chatham", "Troll", "StJohns",
            "AAA3BBB,J60/0,J300/0:30")
        from day in Gen.Int[0, 1000]
        from seconds in Gen.OneOf(Gen.Int[-100_000, 100_000], Gen.Int[-8000, 8000], Gen.Int[-60, 60])
        let change = Zone(zone).GetZoneInterval(Utc("2025-01-01") + Duration.FromDays(day)).Start
        select (zone, change + Duration.FromSeconds(seconds));

    private static readonly Gen<DateConditions> Schedules =
        from times in Gen.OneOf(23, 0, 1, 2, 3, 12).Select(Gen.Int[0, 11], (h, m) => new LocalTime(h, m * 5)).Array[1, 5]
        from minutes in Gen.Int[0, 59].Array[1, 3]
        from isHourly in Gen.Bool
        from days in Gen.OneOf(IsoDayOfWeek.Saturday, IsoDayOfWeek.Sunday, IsoDayOfWeek.Monday).Array[0, 3]
        from exclude in Gen.OneOf<string?>(null as string, "first_sunday")
        select new DateConditions
        {
            StartTimes = isHourly ? [] : times,
            StartMinutes = isHourly ? minutes : [],
            DaysOfWeek = days,
            ExcludeCalendar = exclude,
        };

    [Fact]
    public void The_next_start_is_the_one_that_watching_the_clock_finds()
    {
        var calendars = new TextCalendars("extended_calendar: first_sunday\nworkday: all\ncondition: SUN#1");

        // Check.Sample's seed fixes only its first case.
        var random = new PCG(1, 2026);
        for (var run = 0; run < 2000; run++)
        {
            var ((zone, after), dates) = Gen.Select(NearAClockChange, Schedules).Generate(random, null, out _);
            var next = new Timetable(dates, Zone(zone), calendars).NextStartAfter(after);
            Assert.Equal((run, zone, after, WatchTheClock(dates, Zone(zone), after)), (run, zone, after, next));
        }
    }

    private static Instant? WatchTheClock(DateConditions dates, DateTimeZone zone, Instant after)
    {
        LocalDateTime Clock(Instant at) => at.InZone(zone).LocalDateTime;
        bool IsRunDay(LocalDateTime local) => (dates.DaysOfWeek.Count == 0 || dates.DaysOfWeek.Contains(local.DayOfWeek))
            && (dates.ExcludeCalendar is null || local is not { DayOfWeek: IsoDayOfWeek.Sunday, Day: <= 7 });
        bool ComesAgain(Instant at) => Enumerable.Range(1, 180).Any(later => Clock(at + later * Minute) == Clock(at));

        for (var at = Instant.FromUnixTimeSeconds(after.ToUnixTimeSeconds() / 60 * 60 - 180); ; at += Minute)
        {
            var local = Clock(at);
            var isDue = dates.StartMinutes.Contains(local.Minute)
                || (dates.StartTimes.Contains(local.TimeOfDay) && !ComesAgain(at));
            if (isDue && IsRunDay(local) && at > after)
                return at;

            var (skipped, late) = (Clock(at - Minute).PlusMinutes(1), at);
            while (skipped < local && !dates.StartTimes.Contains(skipped.TimeOfDay))
                (skipped, late) = (skipped.PlusMinutes(1), late + Duration.FromSeconds(1));
            if (skipped < local && IsRunDay(skipped) && late > after)
                return late;
        }
    }
}
