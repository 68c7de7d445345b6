using System.Text.Json.Serialization;
using NodaTime;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>All that the engine remembers of a job. It is stored as JSON: only add to it.</summary>
internal sealed record JobState
{
    public JobStatus Status { get; init; } = JobStatus.Inactive;
    public Instant? StatusAt { get; init; }
    public Instant? LastStart { get; init; }
    public Instant? LastEnd { get; init; }

    /// <summary>Sequence number of the last end. It breaks ties between equal times, for a look-back of 0.</summary>
    public long EndTurn { get; init; }
    public long Run { get; init; }
    public int Try { get; init; }
    public int? ExitCode { get; init; }
    public string? Machine { get; init; }
    public bool NoExec { get; init; }

    /// <summary>A start time has passed, and the job has not yet started for it.</summary>
    public bool StartPending { get; init; }

    /// <summary>The run in progress, from the decision to start until its last try ends.</summary>
    public ActiveRun? Attempt { get; init; }

    /// <summary>The try whose end will set the status. It outlives <see cref="Attempt"/> after a CHANGE_STATUS.</summary>
    public string? TryId { get; init; }

    /// <summary>How it ended in its box's current run, so that a hold and release does not run it twice.</summary>
    public JobStatus? BoxRunOutcome { get; init; }
    public int? NextPriority { get; init; }
    public JobOverride? NextOverride { get; init; }
    public int OverrideCount { get; init; }
    public IReadOnlyList<ResourceRequest> Holdings { get; init; } = [];

    /// <summary>How many of the first <see cref="Holdings"/> were kept by successful runs. A later run cannot use them.</summary>
    public int SpentHoldings { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Side Side { get; init; }

    /// <summary>For a job that does not run here: when it would have started here, until AutoSys is seen to start it.</summary>
    public Instant? OwedAt { get; init; }

    /// <summary>Whether its latest run was set off by a change that the bridge brought from AutoSys.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool StartedByBridge { get; init; }

    public IReadOnlyList<JobTimer> Timers { get; init; } = [];
}

/// <summary>
/// The state of a run in progress, which may span several tries. It is stored as part of <see cref="JobState"/>.
/// </summary>
internal sealed record ActiveRun
{
    public bool Forced { get; init; }

    /// <summary>The job was forced while its box was not running, so its end recomputes the box's status.</summary>
    public bool RepairsBox { get; init; }

    /// <summary>Its box started again during this run, so the job must run once more, as part of the box's new run.</summary>
    public bool RejoinsBox { get; init; }

    /// <summary>The latest start time that passed during the run.</summary>
    public Instant? SkippedStart { get; init; }
    public int Failures { get; init; }
    public int StartFailures { get; init; }
    public JobOverride? Override { get; init; }

    /// <summary>The priority for the next run, from a CHANGE_PRIORITY that came too late for this one.</summary>
    public int? LaterPriority { get; init; }

    /// <summary>Set while the try waits for a machine, load units or resources.</summary>
    public AdmissionWait? Wait { get; init; }

    /// <summary>The ids of its work orders that were withdrawn because no agent was thought to have received them.</summary>
    public IReadOnlyList<string>? TakenBack { get; init; }
}

/// <summary>
/// A try's wait for a machine, load units or resources. <see cref="Turn"/> is a sequence number, which keeps equal priorities in
/// order of arrival.
/// </summary>
internal sealed record AdmissionWait(long Turn)
{
    /// <summary>It has waited for load units, a resource or a machine, and not merely for its turn or for a rival.</summary>
    public bool Queued { get; init; }

    public bool ChooserAsked { get; init; }
    public string? ChosenMachine { get; init; }
}

/// <summary>A one-time override from <c>override_job</c>. A job's overrides are numbered from 1.</summary>
internal sealed record JobOverride(int Number, AttributeSet Changes);

/// <summary><see cref="StartTime"/> is the scheduled start that a deadline belongs to.</summary>
internal sealed record JobTimer(TimerKind Kind, Instant Due, Instant? StartTime = null);

/// <summary>Timers of one job that share an instant fire in this order.</summary>
internal enum TimerKind
{
    MaxRunTime = 1,
    TermRunTime = 2,
    Retry = 3,
    AgentOverdue = 4,
    WindowOpens = 5,
    StartTime = 6,
    MustStart = 7,
    MustComplete = 8,
    AutoDelete = 9,
    PendMachDelay = 10,
}
