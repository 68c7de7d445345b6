using NodaTime;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>The flags of <c>tjobs bridge</c>. <see cref="Folder"/> holds AutoSys's commands.</summary>
internal sealed record BridgeOptions(string Folder)
{
    /// <summary>AUTOSERV for AutoSys's commands, if it is not the bridge's own.</summary>
    public string? Instance { get; init; }

    /// <summary>The zone of AutoSys's reports. Null is the instance's.</summary>
    public DateTimeZone? Zone { get; init; }

    public bool DayFirst { get; init; }
    public NameMap? Map { get; init; }
    public TimeSpan StatusInterval { get; init; } = TimeSpan.FromSeconds(5);
    public TimeSpan DefinitionInterval { get; init; } = TimeSpan.FromSeconds(30);
    public int MaxCallsPerMinute { get; init; } = 300;

    /// <summary>How long a start may lag behind its cause before the shadow calls it late.</summary>
    public Duration Tolerance { get; init; } = new VerifyOptions().Tolerance;
}
