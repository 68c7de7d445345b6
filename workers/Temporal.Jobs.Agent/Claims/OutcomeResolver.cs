using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>Works out how a try ended from what its claim holds.</summary>
internal static class OutcomeResolver
{
    private const int SignalBase = 128;

    /// <summary>Settles the try if it is over. Null while it has a process, or is a watcher that can watch.</summary>
    public static TryOutcome? Resolve(Claim claim)
    {
        // The supervisor writes the state before it releases its lock, so the state is read second.
        var supervised = claim.Lifeline.IsHeld;
        var state = claim.Read();
        if (state.Outcome is not null || supervised || StillRuns(state))
            return state.Outcome;
        return OutcomeOf(claim, state) is { } outcome ? claim.Settle(outcome) : null;
    }

    /// <summary>A job may outlive its supervisor, and a killed one is not over until its whole group is.</summary>
    public static bool StillRuns(ClaimState state) => state.Process is { } process
        && (state.Killed ? process.GroupIsRunning : state.ExitCode is null && process.IsRunning);

    private static TryOutcome? OutcomeOf(Claim claim, ClaimState state)
    {
        if (state is { Killed: true, Shell: null })
            return TryOutcomes.KilledEarly();
        if (state is { Killed: true, IsWatcher: true })
            return state.Ending(OutcomeKind.Killed, null, null, DateTimeOffset.UtcNow);
        if (state.Killed)
            return WithErrors(OutcomeKind.Killed, state.ExitCode, null, state.EndedAt ?? DateTimeOffset.UtcNow);

        var last = ClaimRecords.Of(claim) is [.., var note] ? note : null;
        var ready = last?.Kind == ClaimRecords.Ready;
        if (state.IsWatcher && (ready || state.Baseline is not null))
            return null;

        // A job records itself before it does anything, so here nothing ran.
        if (state is { Shell: null, IsOfThisBoot: true } && LastLine(claim.RemarksFile) is { } remark
            && IsLackOfProcess(remark))
            return SetUpFailure(null, remark);

        // A power cut can lose the last notes, so after a reboot they don't prove that nothing ran.
        if (state.ExitCode is not { } code || !(ready || state.IsOfThisBoot))
        {
            var cause = state.IsOfThisBoot ? "The process is gone" : "The machine restarted";
            return WithErrors(OutcomeKind.Vanished, ExitCodes.Vanished, $"{cause}, and no exit code was recorded", null);
        }

        var endedAt = state.EndedAt ?? File.GetLastWriteTimeUtc(claim.StateFile);
        if (DiedOfSignal(claim, state, code))
            return WithErrors(OutcomeKind.Killed, code, $"Ended by signal {code - SignalBase}", endedAt);
        if (!ready)
        {
            var cause = LastLine(claim.StdErrFile)
                ?? (ClaimRecords.ProfileReturned(claim) ? null : LastLine(claim.ProfileErrorsFile));
            return SetUpFailure(last, cause ?? LastLine(claim.RemarksFile)) with { EndedAt = endedAt };
        }

        var kind = code == ExitCodes.NotFound ? OutcomeKind.CouldNotRun : OutcomeKind.Exited;
        return code == 0 && !state.ZeroIsFailure
            ? state.Ending(kind, code, null, endedAt)
            : WithErrors(kind, code, null, endedAt);

        TryOutcome WithErrors(OutcomeKind ending, int? exitCode, string? message, DateTimeOffset? at)
        {
            var lines = TryErrors.OfCommand(claim, state.Owner);
            if (ending is OutcomeKind.Exited or OutcomeKind.CouldNotRun && lines is [.., var lastLine])
                message = lastLine;
            return state.Ending(ending, exitCode, message, at) with { ErrorLines = TryErrors.Join(lines) };
        }
    }

    /// <summary>
    /// A shell gives 137 for both <c>exit 137</c> and SIGKILL, but prints a message only for the signal. It is silent on SIGINT
    /// and SIGPIPE, which count if we sent them.
    /// </summary>
    private static bool DiedOfSignal(Claim claim, ClaimState state, int code) =>
        code > SignalBase && (state.Signals.Contains(code - SignalBase) || LastLine(claim.RemarksFile) is not null);

    /// <summary>The messages of dash, bash and setpriv, which run here with no locale.</summary>
    private static bool IsLackOfProcess(string message) => message.Contains("Cannot fork", StringComparison.Ordinal)
        || message.Contains(": fork: ", StringComparison.Ordinal)
        || message.EndsWith("Resource temporarily unavailable", StringComparison.Ordinal);

    private static TryOutcome SetUpFailure(ClaimRecord? last, string? cause)
    {
        var (kind, code) = last?.Kind switch
        {
            null => (OutcomeKind.CouldNotStart, ExitCodes.NotStarted),
            ClaimRecords.SpaceShort => (OutcomeKind.SpaceShort, ExitCodes.NotStarted),
            ClaimRecords.StdIn => (OutcomeKind.CouldNotRun, ExitCodes.StdIn),
            ClaimRecords.StdOut => (OutcomeKind.CouldNotRun, ExitCodes.StdOut),
            ClaimRecords.StdErr => (OutcomeKind.CouldNotRun, ExitCodes.StdErr),
            _ => (OutcomeKind.CouldNotRun, ExitCodes.NotStarted),
        };
        var isRefused = last is null && cause is not null && IsLackOfProcess(cause);
        var step = last?.Text
            ?? (isRefused ? "No process was to be had" : "The job's shell did not start, or the claim folder is full");

        // The shell's own message repeats the path before it gives the reason.
        var message = cause is null ? step : $"{step}: {cause.Split(": ")[^1]}";
        return TryOutcomes.NotStarted(kind, message, code) with { SpawnFailed = isRefused };
    }

    private static string? LastLine(string path) => LogFile.LastLines(path) is [.., var line] ? line : null;
}
