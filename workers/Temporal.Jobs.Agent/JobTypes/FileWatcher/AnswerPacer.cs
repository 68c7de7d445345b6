namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>
/// Spreads out the answers of watchers whose files came together. Temporal takes them slowly, and each that waits in the SDK
/// holds far more memory than one that waits here.
/// </summary>
internal sealed class AnswerPacer
{
    private const int AnswersAtOnce = 200, MillisecondsApart = 10;

    private readonly Lock _turn = new();
    private long _lastTurn = long.MinValue;

    /// <summary>Takes the next turn, and tells how long it is until then.</summary>
    public TimeSpan TakeTurn(long nowMilliseconds)
    {
        lock (_turn)
        {
            _lastTurn = Math.Max(_lastTurn, nowMilliseconds - (AnswersAtOnce * MillisecondsApart)) + MillisecondsApart;
            return TimeSpan.FromMilliseconds(Math.Max(0, _lastTurn - nowMilliseconds));
        }
    }
}
