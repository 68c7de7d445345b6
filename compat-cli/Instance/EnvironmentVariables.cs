namespace Temporal.Jobs.Cli.Instance;

/// <summary>The environment variables that choose an instance. An empty one counts as unset.</summary>
internal static class EnvironmentVariables
{
    public static string? Home => Read("TJOBS_HOME");

    public static string? Name => Read("AUTOSERV");

    public static string? Database => Read("TJOBS_DATABASE");

    public static string? InstanceKey => Read(TrustedKeys.Variable);

    public static bool AllowRoot => Read("TJOBS_ALLOW_ROOT") == "1";

    public static string? TemporalAddress => Read("TEMPORAL_ADDRESS");

    /// <summary>The environment names a Temporal Service, directly or through a profile.</summary>
    public static bool HasTemporalSettings =>
        (TemporalAddress ?? Read("TEMPORAL_PROFILE") ?? Read("TEMPORAL_CONFIG_FILE")) is not null;

    public static string? Browser => Read("BROWSER");

    public static bool HasDisplay => (Read("DISPLAY") ?? Read("WAYLAND_DISPLAY")) is not null;

    private static string? Read(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
