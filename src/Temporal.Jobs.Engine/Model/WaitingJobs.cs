using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>
/// The jobs that wait to be placed, in lines of those that want the same and show the same status. When the first of a line
/// must go on waiting so must the rest, and a pass over a queue of thousands costs no more than its lines.
/// </summary>
internal sealed class WaitingJobs
{
    private readonly Dictionary<Job, (WaitGroup Need, Rank Rank)> _places = [];
    private readonly Dictionary<WaitGroup, SortedDictionary<Rank, Job>> _lines = [];

    public IEnumerable<Job> All => _places.Keys;

    public void Add(Job job)
    {
        if (job.State.Attempt is not { Wait: { } wait } attempt) return;
        var need = NeedOf(job, attempt);
        var rank = new Rank(job.Status != JobStatus.Starting, attempt.Forced ? 0 : job.Priority, wait.Turn, job.Id);
        _places[job] = (need, rank);
        (_lines.TryGetValue(need, out var line) ? line : _lines[need] = new(Rank.Order)).Add(rank, job);
    }

    public void Remove(Job job)
    {
        if (!_places.Remove(job, out var place)) return;
        _lines[place.Need].Remove(place.Rank);
        if (_lines[place.Need].Count == 0) _lines.Remove(place.Need);
    }

    /// <summary>By priority, then arrival. A job that its turn leaves as it was ends the pass for the rest of its line.</summary>
    public IEnumerable<Job> InTurn()
    {
        var heads = new PriorityQueue<WaitGroup, Rank>(Rank.Order);
        foreach (var (need, line) in _lines) heads.Enqueue(need, line.First().Key);
        var seen = new HashSet<Job>();
        while (heads.TryDequeue(out var need, out _))
        {
            if (FirstUnseen(need, seen) is not { } job) continue;
            seen.Add(job);
            yield return job;
            var staysInLine = _places.TryGetValue(job, out var place) && place.Need == need;
            if (!staysInLine && FirstUnseen(need, seen) is { } next) heads.Enqueue(need, _places[next].Rank);
        }
    }

    private static WaitGroup NeedOf(Job job, ActiveRun attempt)
    {
        var definition = job.Definition;
        var isOneOfAKind = job.Status is not (JobStatus.QueueWait or JobStatus.ResourceWait or JobStatus.PendingMachine)
            || attempt.Forced
            || definition.MachineChooser is not null
            || job.State.Holdings.Count > 0
            || definition.Condition?.Atoms.Any(atom => atom is StatusAtom { Test: StatusTest.NotRunning }) == true;
        var wants = $"{string.Join(',', definition.Machines)} {definition.JobLoad} {string.Join(',', definition.Resources)}";
        return new(isOneOfAKind ? job.Id : null, job.Status, job.Priority == 0 ? null : job.Band, wants);
    }

    private Job? FirstUnseen(WaitGroup need, HashSet<Job> seen) =>
        _lines.GetValueOrDefault(need)?.Values.FirstOrDefault(job => !seen.Contains(job));

    private sealed record WaitGroup(long? OnlyJob, JobStatus Status, int? Band, string Wants);

    /// <summary>A job that is STARTING was let through already, and waits only for its agent's answer.</summary>
    private readonly record struct Rank(bool IsQueued, int Priority, long Turn, long Id)
    {
        public static Comparer<Rank> Order { get; } = Comparer<Rank>.Create(
            (a, b) => (a.IsQueued, a.Priority, a.Turn, a.Id).CompareTo((b.IsQueued, b.Priority, b.Turn, b.Id)));
    }
}
