namespace Temporal.Jobs.Cli.Instance;

/// <summary>The environment variables that choose an instance. An empty one counts as unset.</summary>
internal static class Variables
{
    public static string? Home => Read("TJOBS_HOME");

    public static string? Name => Read("AUTOSERV");

    public static string? Database => Read("TJOBS_DATABASE");

    public static string? TemporalAddress => Read("TEMPORAL_ADDRESS");

    private static string? Read(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
