using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent;

/// <summary>Sends signals to a claimed try. Each method returns its outcome, or null if it still runs.</summary>
internal sealed class SignalSender(Claim claim, TimeSpan pause)
{
    public const int SigKill = 9;

    /// <summary>How long a supervisor may need to record a start or an end.</summary>
    private static readonly TimeSpan RecordingTimeout = TimeSpan.FromSeconds(5);

    public async Task<TryOutcome?> KillAsync(IReadOnlyList<int> signals, CancellationToken cancel)
    {
        if (OutcomeResolver.Resolve(claim) is { } outcome)
            return outcome;

        // A command that has ended by itself keeps its outcome, even if the supervisor has yet to record it.
        var state = claim.Read();
        if (state.IsWatcher || state.Killed || state.Process is not { IsRunning: false })
        {
            var isRecorded = claim.Record(ClaimState.KillLine, DateTimeOffset.UtcNow);
            state = claim.Read();
            if ((state.Killed || !isRecorded) && state.Process is { } process)
            {
                foreach (var signal in signals.DefaultIfEmpty(SigKill))
                {
                    process.SignalGroup(Math.Abs(signal));
                    if (await Polling.UntilAsync(() => !process.GroupIsRunning, pause, cancel))
                        break;
                }
            }
        }

        return await OutcomeAsync(cancel);
    }

    public async Task<TryOutcome?> SendAsync(IReadOnlyList<int> signals, CancellationToken cancel)
    {
        await Polling.UntilAsync(() => claim.Read().Shell is not null || !claim.Lifeline.IsHeld, RecordingTimeout, cancel);
        if (claim.Read() is not { Outcome: null, IsWatcher: false, Process: { } process })
            return OutcomeResolver.Resolve(claim);
        foreach (var (index, signal) in signals.Index())
        {
            if (await Polling.UntilAsync(() => !process.IsRunning, index == 0 ? TimeSpan.Zero : pause, cancel))
                break;
            claim.Record(ClaimState.SignalLine, Math.Abs(signal));
            if (signal < 0)
                process.SignalGroup(-signal);
            else
                process.Signal(signal);
        }

        return await OutcomeAsync(cancel);
    }

    private async Task<TryOutcome?> OutcomeAsync(CancellationToken cancel)
    {
        if (!OutcomeResolver.StillRuns(claim.Read()))
        {
            await Polling.UntilAsync(() => !claim.Lifeline.IsHeld, RecordingTimeout, cancel);
            await claim.LogPipes.DrainAsync(cancel);
        }

        return OutcomeResolver.Resolve(claim);
    }
}
