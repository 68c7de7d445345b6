using System.Text.Json.Serialization;
using NodaTime;

namespace Temporal.Jobs.Engine.Model;

/// <summary>The load on a machine, and what is known of the agent of that name.</summary>
internal sealed record MachineState
{
    public int Load { get; init; }
    public string? Store { get; init; }
    public double IdlePercent { get; init; }
    public Instant? ReadAt { get; init; }

    /// <summary>Set while a probe is unanswered: when it was sent, or when the agent last showed that it was alive.</summary>
    public Instant? SilentSince { get; init; }

    /// <summary>Set from the alarm that the agent is missing until it answers again.</summary>
    public Instant? MissingSince { get; init; }

    /// <summary>Set from MACH_OFFLINE until MACH_ONLINE.</summary>
    public Instant? OfflineSince { get; init; }

    /// <summary>When the latest burst of starts out of PEND_MACH began, under GlobalPendMachInterval.</summary>
    public Instant? BurstAt { get; init; }

    public int BurstStarts { get; init; }
}

internal enum MachineStatus
{
    [JsonStringEnumMemberName("Online")] Online,

    /// <summary>Its agent does not answer, or has never answered.</summary>
    [JsonStringEnumMemberName("Missing")] Missing,

    /// <summary>An operator has taken it out of service.</summary>
    [JsonStringEnumMemberName("Offline")] Offline,
}
