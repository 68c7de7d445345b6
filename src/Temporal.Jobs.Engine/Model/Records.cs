using System.Text.Json.Serialization;
using NodaTime;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>One try: a row of the run history. A box's run and a bypassed job have one too, without a ticket.</summary>
internal sealed record JobTry(string Id, long JobId, string Job, long Run, int Number)
{
    public JobStatus Status { get; init; } = JobStatus.Starting;
    public TryTicket? Ticket { get; init; }
    public string? Machine { get; init; }

    /// <summary>The virtual machine through which <see cref="Machine"/> was chosen; both carry the load.</summary>
    public string? Pool { get; init; }
    public int Load { get; init; }
    public int? OverrideNumber { get; init; }
    public Instant? StartedAt { get; init; }
    public Instant? EndedAt { get; init; }
    public int? ExitCode { get; init; }
    public int? Pid { get; init; }
    public bool KillRequested { get; init; }

    /// <summary>Since when its own agent has not answered for it.</summary>
    public Instant? UnreachableSince { get; init; }

    /// <summary>Since when only agents with other claim stores have answered.</summary>
    public Instant? StrayedSince { get; init; }
}

/// <summary>The load on a machine, and what is known of the agent of that name.</summary>
internal sealed record MachineState
{
    public int Load { get; init; }
    public string? Store { get; init; }
    public double IdlePercent { get; init; }
    public Instant? ReadAt { get; init; }

    /// <summary>Set while a probe is unanswered: when it went out, or when the agent last showed life.</summary>
    public Instant? SilentSince { get; init; }

    /// <summary>Set from the alarm that the agent is missing until it answers again.</summary>
    public Instant? MissingSince { get; init; }

    /// <summary>Set from MACH_OFFLINE until MACH_ONLINE.</summary>
    public Instant? OfflineSince { get; init; }
}

internal enum MachineStatus
{
    [JsonStringEnumMemberName("Online")] Online,

    /// <summary>Its agent does not answer, or has never been heard from.</summary>
    [JsonStringEnumMemberName("Missing")] Missing,

    /// <summary>An operator has taken it out of service.</summary>
    [JsonStringEnumMemberName("Offline")] Offline,
}

internal sealed record Resource(ResourceDefinition Definition, int Used);

internal sealed record GlobalValue(string Value, Instant SetAt);

/// <summary>What a condition can see of a job, here or in another instance.</summary>
internal sealed record JobFacts(JobStatus Status, Instant? StatusAt, Instant? LastEnd, long EndTurn, int? ExitCode)
{
    public static JobFacts Of(JobState state) => new(state.Status, state.StatusAt, state.LastEnd, state.EndTurn, state.ExitCode);
}

/// <summary>An override as its history shows it.</summary>
internal sealed record OverrideRecord(long JobId, JobOverride Override, string SetBy, Instant SetAt);
