namespace Temporal.Jobs.Engine.Rules;

/// <summary>What the jobs ahead in the queue have reserved during one pass over it.</summary>
internal sealed class AdmissionPass
{
    private const int BeforeAllBands = -1;

    private readonly Dictionary<string, int> _waitingBand = [];
    private readonly Dictionary<string, long> _load = [];
    private readonly Dictionary<string, long> _units = [];

    public void BlockAfter(string machine, int band) =>
        _waitingBand[machine] = Math.Min(band, _waitingBand.GetValueOrDefault(machine, band));

    public bool IsBlocked(string machine, int band) => _waitingBand.TryGetValue(machine, out var waiting) && waiting < band;

    /// <summary>A job that waits only for agents to answer keeps its place on each machine that it may yet choose.</summary>
    public void Promise(IReadOnlyList<CandidateMachine> places, int load, IEnumerable<(string Name, int Quantity)> resources)
    {
        // Until it has chosen, nobody can tell which of the jobs behind it will fit.
        if (places.Count > 1 && load > 0)
        {
            foreach (var place in places) BlockAfter(place.Machine, BeforeAllBands);
        }
        foreach (var machine in places.SelectMany(place => new[] { place.Machine, place.Pool }).OfType<string>().Distinct())
            _load[machine] = PromisedLoad(machine) + load;
        foreach (var (name, quantity) in resources) _units[name] = PromisedUnits(name) + quantity;
    }

    public long PromisedLoad(string machine) => _load.GetValueOrDefault(machine);

    public long PromisedUnits(string resource) => _units.GetValueOrDefault(resource);
}
