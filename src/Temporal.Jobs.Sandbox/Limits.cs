namespace Temporal.Jobs.Sandbox;

/// <summary>A default Temporal server's limits, and the Sandbox's own limit on the closed runs that it keeps.</summary>
internal static class Limits
{
    public const int HistoryEvents = 51_200;
    public const int HistoryBytes = 50 * MiB;
    public const int SuggestContinueAsNewEvents = 4_096;
    public const int SuggestContinueAsNewBytes = 4 * MiB;
    public const int BufferedEvents = 100;
    public const int BufferedBytes = 2 * MiB;
    public const int Signals = 10_000;
    public const int PendingActivities = 2_000;
    public const int PayloadBytes = 2 * MiB;
    public const int RequestBytes = 4 * MiB;
    public const int IdBytes = 1_000;
    public const int SearchAttributeBytes = 2_048;
    public const int KeywordAttributes = 10;
    public const int AttributesOfOtherTypes = 3;

    public const int ClosedRuns = 10_000;
    public const int ClosedRunBytes = 64 * MiB;

    private const int MiB = 1024 * 1024;

    public static bool IsOversize(IMessage? payload) => payload?.CalculateSize() > PayloadBytes;
}
