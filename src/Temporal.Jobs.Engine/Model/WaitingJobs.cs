using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>
/// The jobs that wait for a machine, load units or resources, in groups that have the same needs and status. If a group's first
/// job must keep waiting so must the rest, so a pass over thousands of jobs looks at only one of each group.
/// </summary>
internal sealed class WaitingJobs
{
    private readonly Dictionary<Job, (WaitGroup Group, Rank Rank)> _places = [];
    private readonly Dictionary<WaitGroup, SortedDictionary<Rank, Job>> _groups = [];

    public IEnumerable<Job> All => _places.Keys;

    public void Add(Job job)
    {
        if (job.State.Attempt is not { Wait: { } wait } run) return;
        var group = GroupOf(job, run);
        var rank = new Rank(job.Status != JobStatus.Starting, run.Forced ? 0 : job.Priority, wait.Turn, job.Id);
        _places[job] = (group, rank);
        (_groups.TryGetValue(group, out var jobs) ? jobs : _groups[group] = new(Rank.Order)).Add(rank, job);
    }

    public void Remove(Job job)
    {
        if (!_places.Remove(job, out var place)) return;
        _groups[place.Group].Remove(place.Rank);
        if (_groups[place.Group].Count == 0) _groups.Remove(place.Group);
    }

    /// <summary>By priority, then arrival. If a job still cannot start, the rest of its group is skipped.</summary>
    public IEnumerable<Job> InAdmissionOrder()
    {
        var heads = new PriorityQueue<WaitGroup, Rank>(Rank.Order);
        foreach (var (group, jobs) in _groups) heads.Enqueue(group, jobs.First().Key);
        var seen = new HashSet<Job>();
        while (heads.TryDequeue(out var group, out _))
        {
            if (FirstUnseen(group, seen) is not { } job) continue;
            seen.Add(job);
            yield return job;
            var staysInGroup = _places.TryGetValue(job, out var place) && place.Group == group;
            if (!staysInGroup && FirstUnseen(group, seen) is { } next) heads.Enqueue(group, _places[next].Rank);
        }
    }

    private static WaitGroup GroupOf(Job job, ActiveRun run)
    {
        var definition = job.Definition;
        var isOneOfAKind = job.Status is not (JobStatus.QueueWait or JobStatus.ResourceWait or JobStatus.PendingMachine)
            || run.Forced
            || definition.MachineChooser is not null
            || job.State.Holdings.Count > 0
            || definition.Condition?.Atoms.Any(atom => atom is StatusAtom { Test: StatusTest.NotRunning }) == true;
        var needs = $"{string.Join(',', definition.Machines)} {definition.JobLoad} {string.Join(',', definition.Resources)}";
        return new(isOneOfAKind ? job.Id : null, job.Status, job.Priority == 0 ? null : job.Band, needs);
    }

    private Job? FirstUnseen(WaitGroup group, HashSet<Job> seen) =>
        _groups.GetValueOrDefault(group)?.Values.FirstOrDefault(job => !seen.Contains(job));

    private sealed record WaitGroup(long? OnlyJob, JobStatus Status, int? Band, string Needs);

    /// <summary>
    /// A job's place in the queue. One that is STARTING goes first: it was admitted already, and waits only for its agent's
    /// answer.
    /// </summary>
    private readonly record struct Rank(bool IsQueued, int Priority, long Sequence, long Id)
    {
        public static Comparer<Rank> Order { get; } = Comparer<Rank>.Create(
            (a, b) => (a.IsQueued, a.Priority, a.Sequence, a.Id).CompareTo((b.IsQueued, b.Priority, b.Sequence, b.Id)));
    }
}
