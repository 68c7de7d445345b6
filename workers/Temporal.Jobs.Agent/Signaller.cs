using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent;

/// <summary>Sends signals to a claimed try. Each method returns its outcome, or null if it still runs.</summary>
internal sealed class Signaller(Claim claim, TimeSpan pause)
{
    public const int SigKill = 9;

    /// <summary>How long a supervisor may need to record a start or an end.</summary>
    private static readonly TimeSpan Recording = TimeSpan.FromSeconds(5);

    public async Task<TryOutcome?> KillAsync(IReadOnlyList<int> signals, CancellationToken cancel)
    {
        if (Verdict.Reach(claim) is { } outcome)
            return outcome;

        // A command that has ended by itself keeps its outcome, even if the supervisor has yet to record it.
        var journal = claim.Read();
        if (journal.IsWatcher || journal.Killed || journal.Process is not { IsRunning: false })
        {
            var isRecorded = claim.Record(Journal.KillLine, DateTimeOffset.UtcNow);
            journal = claim.Read();
            if ((journal.Killed || !isRecorded) && journal.Process is { } process)
            {
                foreach (var signal in signals.DefaultIfEmpty(SigKill))
                {
                    process.SignalGroup(Math.Abs(signal));
                    if (await Waiting.UntilAsync(() => !process.GroupIsRunning, pause, cancel))
                        break;
                }
            }
        }

        return await OutcomeAsync(cancel);
    }

    public async Task<TryOutcome?> SendAsync(IReadOnlyList<int> signals, CancellationToken cancel)
    {
        await Waiting.UntilAsync(() => claim.Read().Shell is not null || !claim.Lifeline.IsHeld, Recording, cancel);
        if (claim.Read() is not { Outcome: null, IsWatcher: false, Process: { } process })
            return Verdict.Reach(claim);
        foreach (var (index, signal) in signals.Index())
        {
            if (await Waiting.UntilAsync(() => !process.IsRunning, index == 0 ? TimeSpan.Zero : pause, cancel))
                break;
            claim.Record(Journal.SignalLine, Math.Abs(signal));
            if (signal < 0)
                process.SignalGroup(-signal);
            else
                process.Signal(signal);
        }

        return await OutcomeAsync(cancel);
    }

    private async Task<TryOutcome?> OutcomeAsync(CancellationToken cancel)
    {
        if (!Verdict.StillRuns(claim.Read()))
        {
            await Waiting.UntilAsync(() => !claim.Lifeline.IsHeld, Recording, cancel);
            await claim.LogPipes.DrainAsync(cancel);
        }

        return Verdict.Reach(claim);
    }
}
