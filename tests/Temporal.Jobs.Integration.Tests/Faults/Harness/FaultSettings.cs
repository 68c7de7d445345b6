using System.Globalization;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

/// <summary>The variables that turn the short runs of the suite into long ones.</summary>
internal static class FaultSettings
{
    public static int Seed => Number("TJOBS_FAULT_SEED", 1);

    public static int Count => Number("TJOBS_FAULTS", 24);

    public static TimeSpan LongestCalm => TimeSpan.FromSeconds(Number("TJOBS_FAULT_CALM", 8));

    public static int RaceRounds => Number("TJOBS_RACE_ROUNDS", 3);

    public static string? Temporal => Text("TEMPORAL_ADDRESS");

    /// <summary>A line of shell that returns once the server is back.</summary>
    public static string? RestartTemporal => Text("TJOBS_RESTART_TEMPORAL");

    public static string? Text(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? text : null;

    private static int Number(string name, int usual) =>
        Text(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;
}
