namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>
/// Spreads out the answers of watchers whose files came together. Temporal accepts them slowly, and each that waits in the SDK
/// holds far more memory than one that waits here.
/// </summary>
internal sealed class AnswerPacer
{
    private const int AnswersAtOnce = 200, MillisecondsApart = 10;

    private readonly Lock _lock = new();
    private long _lastSlot = long.MinValue;

    /// <summary>Reserves the next time slot, and returns the wait until it.</summary>
    public TimeSpan ReserveSlot(long nowMilliseconds)
    {
        lock (_lock)
        {
            _lastSlot = Math.Max(_lastSlot, nowMilliseconds - (AnswersAtOnce * MillisecondsApart)) + MillisecondsApart;
            return TimeSpan.FromMilliseconds(Math.Max(0, _lastSlot - nowMilliseconds));
        }
    }
}
