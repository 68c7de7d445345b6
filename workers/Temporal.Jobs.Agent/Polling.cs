using System.Diagnostics;

namespace Temporal.Jobs.Agent;

/// <summary>Polls for the few things that send no notification, such as the end of a process group.</summary>
internal static class Polling
{
    private const int FirstPause = 2, MaxPause = 250;

    /// <summary>False if <paramref name="limit"/> passes first.</summary>
    public static async Task<bool> UntilAsync(Func<bool> condition, TimeSpan limit, CancellationToken cancel)
    {
        var began = Stopwatch.GetTimestamp();
        for (var pause = FirstPause; !condition(); pause = Math.Min(2 * pause, MaxPause))
        {
            var left = limit - Stopwatch.GetElapsedTime(began);
            if (left <= TimeSpan.Zero)
                return false;
            await Task.Delay((int)Math.Min(pause, left.TotalMilliseconds + 1), cancel);
        }

        return true;
    }
}
