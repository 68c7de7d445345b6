using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>Outcomes for tries that have no exit code from a process.</summary>
internal static class TryOutcomes
{
    public static TryOutcome NotStarted(OutcomeKind kind, string message, int exitCode = ExitCodes.NotStarted) =>
        new(kind) { ExitCode = exitCode, Message = OneLine(message), EndedAt = DateTimeOffset.UtcNow };

    public static TryOutcome TypeRefused(string message) =>
        NotStarted(OutcomeKind.CouldNotRun, message) with { TypeRefused = true };

    public static TryOutcome KilledEarly() =>
        new(OutcomeKind.Killed) { Message = "Killed before it started", EndedAt = DateTimeOffset.UtcNow };

    public static TryOutcome Lost(string message) =>
        new(OutcomeKind.Vanished) { ExitCode = ExitCodes.Vanished, Message = message };

    public static TryOutcome Instant(DateTimeOffset now) =>
        new(OutcomeKind.Exited) { ExitCode = 0, StartedAt = now, EndedAt = now };

    /// <summary>Messages quote what jobs wrote, and end up in reports and terminals.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.EnumerateRunes().Take(500).Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()));
}
