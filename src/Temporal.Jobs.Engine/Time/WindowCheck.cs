using NodaTime;
using NodaTime.TimeZones;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Time;

/// <summary>
/// Whether a run window is open. If it is closed, <c>OpensAt</c> is the opening to wait for, or null when the last closing is
/// nearer than the next opening.
/// </summary>
internal readonly record struct WindowCheck(bool IsOpen, Instant? OpensAt)
{
    private static readonly ZoneLocalMappingResolver Opening =
        Resolvers.CreateMappingResolver(Resolvers.ReturnLater, Resolvers.ReturnStartOfIntervalAfter);

    public static WindowCheck Of(RunWindow window, DateTimeZone zone, Instant now)
    {
        // A window that is open all day must not close for the hour that a clock change repeats.
        if (window.Opens == window.Closes)
            return new WindowCheck(true, null);

        var lastClose = Instant.MinValue;
        for (var day = now.InZone(zone).Date.PlusDays(-2); ; day = day.PlusDays(1))
        {
            var opens = zone.ResolveLocal(day + window.Opens, Opening).ToInstant();
            if (now < opens)
                return new WindowCheck(false, opens - now <= now - lastClose ? opens : null);

            var closingDay = window.Closes > window.Opens ? day : day.PlusDays(1);
            lastClose = Close(closingDay + window.Closes, opens, zone);
            if (now < lastClose + Duration.FromMinutes(1))
                return new WindowCheck(true, null);
        }
    }

    /// <summary>
    /// A close that the clocks skip moves on by the length of the gap. One that they repeat is the first after the opening.
    /// </summary>
    private static Instant Close(LocalDateTime local, Instant opens, DateTimeZone zone)
    {
        var first = zone.AtLeniently(local).ToInstant();
        return first < opens && zone.MapLocal(local) is { Count: 2 } repeated ? repeated.Last().ToInstant() : first;
    }
}
