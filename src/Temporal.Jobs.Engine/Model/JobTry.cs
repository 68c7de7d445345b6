using NodaTime;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Model;

/// <summary>
/// One try: a row of the run history. A box's run and a bypassed job have one too, with no <see cref="Ticket"/>.
/// </summary>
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

    /// <summary>As the job was defined when the try started.</summary>
    public OutputBlobs? Output { get; init; }

    /// <summary>The number of a continuous trigger's last recorded alert.</summary>
    public long? Alerts { get; init; }

    /// <summary>Since when the agent that has the try has not answered.</summary>
    public Instant? UnreachableSince { get; init; }

    /// <summary>Since when the only agents to answer have had another claim store than the try's.</summary>
    public Instant? StrayedSince { get; init; }
}
