using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>What the jobs ahead in the queue have reserved during one pass over it.</summary>
internal sealed class AdmissionPass
{
    private const int BeforeAllBands = -1;

    private readonly Dictionary<string, int> _waitingBand = [];
    private readonly Dictionary<string, (int Priority, string Job)> _firstForMachines = [];
    private readonly Dictionary<string, (int Priority, string Job)> _firstForResource = [];
    private readonly Dictionary<string, long> _load = [];
    private readonly Dictionary<string, long> _units = [];

    public void BlockAfter(string machine, int band) =>
        _waitingBand[machine] = Math.Min(band, _waitingBand.GetValueOrDefault(machine, band));

    public bool IsBlocked(string machine, int band) => _waitingBand.TryGetValue(machine, out var waiting) && waiting < band;

    /// <summary>For strict priorities: a job that waits for load units blocks worse ones that name the same machines.</summary>
    public void BlockMachinesAfter(Job job) => Block(_firstForMachines, MachinesOf(job), job);

    public string? AheadForMachines(Job job) => Ahead(_firstForMachines, MachinesOf(job), job);

    /// <summary>For strict priorities: a job that waits for one resource blocks worse ones on all that it names.</summary>
    public void BlockResourceAfter(Job job, string key) => Block(_firstForResource, key, job);

    public string? AheadForResource(Job job, string key) => Ahead(_firstForResource, key, job);

    /// <summary>A job that waits only for agents to answer keeps its place on each machine that it may yet choose.</summary>
    public void Promise(IReadOnlyList<CandidateMachine> places, int load, IEnumerable<ResourceNeed> needs)
    {
        // Until it has chosen, nobody can tell which of the jobs behind it will fit.
        if (places.Count > 1 && load > 0)
        {
            foreach (var place in places) BlockAfter(place.Machine, BeforeAllBands);
        }
        foreach (var machine in places.SelectMany(place => new[] { place.Machine, place.Pool }).OfType<string>().Distinct())
            _load[machine] = PromisedLoad(machine) + load;
        foreach (var need in needs.Where(need => need.TakesUnits)) _units[need.Key] = PromisedUnits(need.Key) + need.Missing;
    }

    public long PromisedLoad(string machine) => _load.GetValueOrDefault(machine);

    public long PromisedUnits(string resource) => _units.GetValueOrDefault(resource);

    private static string MachinesOf(Job job) => string.Join(',', job.Definition.Machines);

    /// <summary>Jobs come in order of priority, so the first to wait is the one that counts. Priority 0 is in no queue.</summary>
    private static void Block(Dictionary<string, (int Priority, string Job)> firsts, string key, Job job)
    {
        if (job.Priority > 0) firsts.TryAdd(key, (job.Priority, job.Name));
    }

    private static string? Ahead(Dictionary<string, (int Priority, string Job)> firsts, string key, Job job) =>
        job.State.Attempt is { Forced: false } && firsts.TryGetValue(key, out var first) && first.Priority < job.Priority
            ? first.Job
            : null;
}
