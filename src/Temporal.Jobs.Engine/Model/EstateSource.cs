using NodaTime;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>
/// Where an <see cref="Estate"/> reads stored definitions and states on first use. This base class is an empty source.
/// </summary>
internal class EstateSource
{
    public virtual Job? Job(string name) => null;
    public virtual IEnumerable<Job> AllJobs() => [];
    public virtual IEnumerable<Job> MembersOf(string box) => [];
    public virtual IEnumerable<Job> DependantsOf(string dependencyKey) => [];
    public virtual IEnumerable<Job> WaitingJobs() => [];
    public virtual IEnumerable<Job> JobsDueBy(Instant time) => [];
    /// <summary>The jobs of which AutoSys keeps a copy since a cut-over, whether or not they are defined here now.</summary>
    public virtual IEnumerable<string> MovedJobNames() => [];

    public virtual JobTry? Try(string id) => null;
    public virtual MachineDefinition? Machine(string name) => null;
    public virtual MachineState? MachineState(string name) => null;
    public virtual Resource? Resource(string name) => null;
    public virtual GlobalValue? Global(string name) => null;
    public virtual CalendarDefinition? Calendar(string name) => null;
    public virtual Cycle? Cycle(string name) => null;
    public virtual JobFacts? ExternalJob(string dependencyKey) => null;
    public virtual AttributeSet? Monitor(string name) => null;
    public virtual AttributeSet? ExternalInstance(string name) => null;

    public virtual Glob? Glob(string name) => null;

    public virtual AttributeSet? JobType(string name) => null;

    public virtual AttributeSet? ConnectionProfile(string name) => null;

    /// <summary>The keys of all machines.</summary>
    public virtual IEnumerable<string> MachineNames() => [];

    public virtual IEnumerable<string> ResourceKeys() => [];

    /// <summary>An entry of the site's own time zone table; the name is lower-case.</summary>
    public virtual string? ZoneEntry(string name) => null;
}
