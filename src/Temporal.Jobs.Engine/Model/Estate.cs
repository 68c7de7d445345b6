using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>
/// All definitions and states that the engine reads and changes. It tracks the changes, for the caller to store.
/// </summary>
internal sealed class Estate(EstateSource source) : ICalendarSource
{
    public JobIndex Jobs { get; } = new(source);
    public TrackedCache<JobTry> Tries { get; } = new(source.Try);
    public TrackedCache<MachineDefinition> Machines { get; } = new(source.Machine);
    public TrackedCache<MachineState> MachineStates { get; } = new(source.MachineState);
    public TrackedCache<Resource> Resources { get; } = new(source.Resource);
    public TrackedCache<GlobalValue> Globals { get; } = new(source.Global);
    public TrackedCache<CalendarDefinition> Calendars { get; } = new(source.Calendar);
    public TrackedCache<Cycle> Cycles { get; } = new(source.Cycle);
    public TrackedCache<JobFacts> ExternalJobs { get; } = new(source.ExternalJob);
    public TrackedCache<AttributeSet> Monitors { get; } = new(source.Monitor);
    public TrackedCache<AttributeSet> ExternalInstances { get; } = new(source.ExternalInstance);
    public TrackedCache<string> ZoneEntries { get; } = new(source.ZoneEntry);
    public TrackedCache<Glob> Globs { get; } = new(source.Glob);
    public TrackedCache<AttributeSet> JobTypes { get; } = new(source.JobType);
    public TrackedCache<AttributeSet> ConnectionProfiles { get; } = new(source.ConnectionProfile);

    /// <summary>Whether JIL changed a glob. What a job writes to one changes no definition.</summary>
    public bool GlobsRedefined { get; set; }

    /// <summary>Whether changed globs are written where they can be read again. In a simulation they are not.</summary>
    public bool GlobsAreStored { get; set; }

    public List<JobBlobChange> JobBlobs { get; } = [];
    public List<LedgerEvent> Events { get; } = [];
    public List<IssuedOrder> Orders { get; } = [];
    public List<OverrideRecord> Overrides { get; } = [];
    public List<OutgoingChange> Outgoing { get; } = [];

    public long LastJobId { get; set; }
    public long LastRun { get; set; }

    /// <summary>The last sequence number given out. Sequence numbers break ties between equal times.</summary>
    public long LastSequence { get; set; }

    /// <summary>Keeps try ids unique even if a restored database gives out the same sequence numbers again.</summary>
    public string TryIdPrefix { get; init; } = "";

    public CalendarDefinition? Calendar(string name) => Calendars[name];

    public IEnumerable<string> MovedJobNames() => source.MovedJobNames();

    public Cycle? Cycle(string name) => Cycles[name];

    public IEnumerable<string> MachineNames() => Machines.Names(source.MachineNames());

    public IEnumerable<string> ResourceKeys() => Resources.Names(source.ResourceKeys());

    /// <summary>Call once the changes are stored or acted on.</summary>
    public void AcceptChanges()
    {
        Jobs.AcceptChanges();
        foreach (var (id, _) in Tries.Changes.Where(change => change.Value is not { EndedAt: null }).ToList()) Tries.Forget(id);
        Tries.AcceptChanges();
        Machines.AcceptChanges();
        MachineStates.AcceptChanges();
        Resources.AcceptChanges();
        Globals.AcceptChanges();
        Calendars.AcceptChanges();
        Cycles.AcceptChanges();
        ExternalJobs.AcceptChanges();
        Monitors.AcceptChanges();
        ExternalInstances.AcceptChanges();
        ZoneEntries.AcceptChanges();
        JobTypes.AcceptChanges();
        ConnectionProfiles.AcceptChanges();
        Globs.AcceptChanges();
        GlobsRedefined = false;

        // Globs are large, and another process may write one.
        if (GlobsAreStored) Globs.Forget();
        JobBlobs.Clear();
        Events.Clear();
        Orders.Clear();
        Overrides.Clear();
        Outgoing.Clear();
    }

    /// <summary>Reloads after another process has changed states but no definitions.</summary>
    public void Refresh(IEnumerable<Job> changedJobs)
    {
        Jobs.Refresh(changedJobs);
        Tries.Forget();
        MachineStates.Forget();
        Resources.Forget();
        Globals.Forget();
        ExternalJobs.Forget();
    }
}

/// <summary>A new work order, and the workflow that must send it.</summary>
internal sealed record IssuedOrder(WorkflowKey Workflow, WorkOrder Order);
