using Grpc.Core;

namespace Temporal.Jobs.Sandbox.Rpc;

internal static class LongPolls
{
    private const double MaxSeconds = 60;

    /// <summary>How long a poll may wait, so that its empty answer arrives before the caller's deadline.</summary>
    public static TimeSpan PollTimeout(this ServerCallContext call)
    {
        var left = (call.Deadline - DateTime.UtcNow).TotalSeconds;
        return TimeSpan.FromSeconds(Math.Clamp(Math.Max(left - 1, left / 2), 0, MaxSeconds));
    }
}
