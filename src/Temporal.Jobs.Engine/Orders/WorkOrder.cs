using System.Text.Json.Serialization;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.JobTypes.Command;
using Temporal.Jobs.Jil.JobTypes.FileWatcher;

namespace Temporal.Jobs.Engine.Orders;

/// <summary>Work that the engine wants done outside itself. Orders are stored and travel as JSON: only add to them.</summary>
[JsonDerivedType(typeof(StartOrder), "start")]
[JsonDerivedType(typeof(TypedStartOrder), "start-typed")]
[JsonDerivedType(typeof(SignalOrder), "signal")]
[JsonDerivedType(typeof(ProbeOrder), "probe")]
[JsonDerivedType(typeof(ChooseOrder), "choose")]
[JsonDerivedType(typeof(MailOrder), "mail")]
internal abstract record WorkOrder;

/// <summary>
/// Names one try. <see cref="Id"/> is unique for ever and safe as a file name. Only the agent of <see cref="Machine"/>
/// whose claim store is <see cref="Store"/> may act on it.
/// </summary>
internal sealed record TryTicket(string Id, string Job, long Run, int Try, string Machine, string Store, DateTimeOffset IssuedAt);

/// <summary>Run a try, or attach to it if it is claimed already. Texts still hold their references to globals.</summary>
internal record StartOrder(TryTicket Ticket) : WorkOrder
{
    public string? Owner { get; init; }
    public string? Command { get; init; }
    public FileWatch? Watch { get; init; }
    public string? Profile { get; init; }
    public string? StdIn { get; init; }
    public string? StdOut { get; init; }
    public string? StdErr { get; init; }
    public IReadOnlyList<EnvironmentVariable> Environment { get; init; } = [];
    public IReadOnlyList<SpaceCheck> SpaceChecks { get; init; } = [];
    public int? HeartbeatSeconds { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<ProcessLimit>? Limits { get; init; }

    /// <summary>How much to keep of each stream that has no file. Null in the orders of release 0.1.0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? MaxOutputMegabytes { get; init; }

    /// <summary>Exit code 0 fails this job, so its error lines are wanted then too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ZeroIsFailure { get; init; }

    /// <summary>The values of the globals that the texts refer to; an unset one is absent.</summary>
    public IReadOnlyDictionary<string, string> Globals { get; init; } = new Dictionary<string, string>();

    /// <summary>The ledger records that this try has started, so a missing claim means that the outcome is lost.</summary>
    public bool KnownStarted { get; init; }

    /// <summary>
    /// The ids of earlier orders for this try that were withdrawn. The agent does not start it if one of those did start.
    /// </summary>
    public IReadOnlyList<string>? TakenBack { get; init; }

    /// <summary>Null for the agent's default.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Shell { get; init; }

    /// <summary>The default profile, the variables and the job's profile all apply, in that order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ChainsProfiles { get; init; }

    /// <summary>The standard input, in place of <see cref="StdIn"/>. Left out once the try is known to have started.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public BlobContent? Input { get; init; }

    /// <summary>The streams that go to blobs, which the outcome must then carry.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public OutputBlobs? Output { get; init; }

    /// <summary>How many of a continuous trigger's alerts the ledger has. The agent sends those after them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long AlertsRecorded { get; init; }

    /// <summary>The job type whose runner takes this order. A file trigger's order is a file watcher's.</summary>
    public virtual string TypeName() => Watch is null ? CommandType.TypeName : FileWatcherType.TypeName;
}

/// <summary>
/// Starts a job that an agent of release 0.1.0 would run wrongly: one of a further type, or one that needs a later feature. It
/// has a discriminator of its own so that such an agent cannot read it.
/// </summary>
internal sealed record TypedStartOrder(TryTicket Ticket, string JobType, IReadOnlyList<AttributeValue> Attributes)
    : StartOrder(Ticket)
{
    /// <summary>Some of <see cref="AgentFeatures"/>. An agent that lacks one refuses the order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string>? Needs { get; init; }

    public override string TypeName() => JobType;
}

/// <summary>
/// Send signals, five seconds apart. A kill goes to the process group, stops once the group is gone, and leaves a tombstone
/// if the try has not started. Otherwise a negative number means the group and a positive one the process.
/// </summary>
internal sealed record SignalOrder(TryTicket Ticket, IReadOnlyList<int> Signals, bool IsKill) : WorkOrder
{
    /// <summary>The try was withdrawn because no agent accepted its order, so the agent should find no trace of it.</summary>
    public bool IsTombstone { get; init; }
}

/// <summary>Ask a machine's agent for a <see cref="MachineReading"/>, however long it takes to come.</summary>
internal sealed record ProbeOrder(string Machine) : WorkOrder;

/// <summary>
/// Run a job's back-quoted <c>machine</c> script beside the scheduler. <see cref="Turn"/> identifies the wait that asked, so
/// that a stale answer is ignored.
/// </summary>
internal sealed record ChooseOrder(string Job, long Turn, string Script) : WorkOrder;

/// <summary>Send a notification by e-mail.</summary>
internal sealed record MailOrder(string Job, IReadOnlyList<string> To, string Subject, string Body) : WorkOrder
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsHtml { get; init; }
}
