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
    // A change of the clocks never takes a window away, nor splits it in two.
    private static readonly ZoneLocalMappingResolver Opening =
        Resolvers.CreateMappingResolver(Resolvers.ReturnEarlier, Resolvers.ReturnStartOfIntervalAfter);
    private static readonly ZoneLocalMappingResolver Closing =
        Resolvers.CreateMappingResolver(Resolvers.ReturnLater, Resolvers.ReturnStartOfIntervalAfter);

    public static WindowCheck Of(RunWindow window, DateTimeZone zone, Instant now)
    {
        var lastClose = Instant.MinValue;
        for (var day = now.InZone(zone).Date.PlusDays(-2); ; day = day.PlusDays(1))
        {
            var opens = zone.ResolveLocal(day + window.Opens, Opening).ToInstant();
            if (now < opens)
                return new WindowCheck(false, opens - now <= now - lastClose ? opens : null);

            var closingDay = window.Closes > window.Opens ? day : day.PlusDays(1);
            lastClose = zone.ResolveLocal(closingDay + window.Closes, Closing).ToInstant();
            if (now < lastClose + Duration.FromMinutes(1))
                return new WindowCheck(true, null);
        }
    }
}
