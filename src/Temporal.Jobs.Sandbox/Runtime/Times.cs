using Google.Protobuf.WellKnownTypes;

namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>Times on the wire, where a missing or zero duration means "not set".</summary>
internal static class Times
{
    // Temporal's cap, which also keeps sums within DateTime.
    public static readonly TimeSpan MaxDuration = TimeSpan.FromDays(36_500);

    public static TimeSpan? IfSet(this Duration? duration) => duration switch
    {
        null or { Seconds: <= 0, Nanos: <= 0 } => null,
        _ => duration.Seconds < MaxDuration.TotalSeconds ? duration.ToTimeSpan() : MaxDuration,
    };

    public static Duration ToWire(this TimeSpan? span) => Duration.FromTimeSpan(span ?? TimeSpan.Zero);

    public static Timestamp ToWire(this DateTime time) => Timestamp.FromDateTime(time);
}
