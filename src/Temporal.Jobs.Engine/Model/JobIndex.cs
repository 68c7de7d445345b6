using NodaTime;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>
/// The jobs, with their indexes. Each lookup goes to the source once and is then answered from memory, so that a step sees its
/// own changes and costs the same in a large estate as in a small one.
/// </summary>
internal sealed class JobIndex(EstateSource source)
{
    private static readonly Comparer<Job> ById = Comparer<Job>.Create((a, b) => a.Id.CompareTo(b.Id));
    private static readonly Duration ReadAhead = Duration.FromMinutes(1);

    private readonly Dictionary<string, Job?> _byName = [];
    private readonly Dictionary<long, (Job Job, IReadOnlyList<string> Keys)> _byId = [];
    private readonly Dictionary<string, SortedSet<Job>> _members = [];
    private readonly Dictionary<string, SortedSet<Job>> _dependants = [];
    private readonly HashSet<string> _boxesRead = [];
    private readonly HashSet<string> _keysRead = [];
    private readonly WaitingJobs _waiting = new();
    private readonly SortedSet<(Instant Due, long Id)> _timers = [];
    private Instant _timersReadUntil = Instant.MinValue;
    private bool _waitingRead;
    private bool _allRead;

    public int Count => _byId.Count;

    /// <summary>Jobs whose state or definition changed. <see cref="Redefined"/> has those whose definition did.</summary>
    public HashSet<Job> Changed { get; } = [];
    public HashSet<Job> Redefined { get; } = [];
    public List<Job> Removed { get; } = [];
    public List<(string From, string To)> Renames { get; } = [];

    public Job? this[string name]
    {
        get
        {
            if (_byName.TryGetValue(name, out var known) || _allRead) return known;
            if (source.Job(name) is { } found) AddIfUnknown([found]);
            else _byName[name] = null;
            return _byName.GetValueOrDefault(name);
        }
    }

    public IReadOnlyList<Job> All()
    {
        if (!_allRead) AddIfUnknown(source.AllJobs());
        _allRead = true;
        return [.. _byId.Values.Select(entry => entry.Job).Order(ById)];
    }

    public bool Contains(Job job) => _byId.ContainsKey(job.Id);

    public Job? BoxOf(Job job) => job.Saved.BoxName is { } name && this[name] is { IsBox: true } box ? box : null;

    public Job RootOf(Job job) => BoxOf(job) is { } box ? RootOf(box) : job;

    /// <summary>A live view, in the order defined: copy it before changing definitions.</summary>
    public IReadOnlyCollection<Job> MembersOf(Job box)
    {
        if (!box.IsBox) return [];
        if (!_allRead && _boxesRead.Add(box.Name)) AddIfUnknown(source.MembersOf(box.Name));
        return _members.TryGetValue(box.Name, out var members) ? members : [];
    }

    public List<Job> DescendantsOf(Job box) => [.. MembersOf(box).SelectMany(member => DescendantsOf(member).Prepend(member))];

    public Job[] DependantsOf(string key)
    {
        if (!_allRead && _keysRead.Add(key)) AddIfUnknown(source.DependantsOf(key));
        return _dependants.TryGetValue(key, out var dependants) ? [.. dependants] : [];
    }

    /// <summary>The jobs whose conditions name a job of this instance, as <c>a</c> or in full as <c>a^ACE</c>.</summary>
    public IEnumerable<Job> DependantsOfJob(string name, string ownInstance) =>
        DependantsOf(DependencyKey.Job(name)).Union(DependantsOf(DependencyKey.Job(name, ownInstance)));

    public WaitingJobs Waiting()
    {
        if (!_allRead && !_waitingRead) AddIfUnknown(source.WaitingJobs());
        _waitingRead = true;
        return _waiting;
    }

    /// <summary>The job with the earliest timer, if that is due by <paramref name="time"/>.</summary>
    public Job? FirstDueBy(Instant time)
    {
        if (!_allRead && time > _timersReadUntil) AddIfUnknown(source.JobsDueBy(_timersReadUntil = time + ReadAhead));
        return _timers.Count > 0 && _timers.Min.Due <= time ? _byId[_timers.Min.Id].Job : null;
    }

    public void Add(Job job)
    {
        Link(job);
        Changed.Add(job);
        Redefined.Add(job);
    }

    public void Set(Job job, JobState state)
    {
        Replace(job, state);
        Changed.Add(job);
    }

    /// <summary>Also the way to change an override, as that can change what the job depends on.</summary>
    public void Redefine(Job job, JobDefinition definition, JobState state)
    {
        if (definition.Name != job.Name) Renames.Add((job.Name, definition.Name));
        Unlink(job);
        (job.Saved, job.State) = (definition, state);
        Add(job);
    }

    public void Remove(Job job)
    {
        Unlink(job);
        Changed.Remove(job);
        Redefined.Remove(job);
        Removed.Add(job);
    }

    /// <summary>Applies states that another process stored. The jobs' definitions must not have changed.</summary>
    public void Refresh(IEnumerable<Job> stored)
    {
        foreach (var job in stored)
        {
            if (_byId.TryGetValue(job.Id, out var known)) Replace(known.Job, job.State);
            else Link(job);
        }
    }

    public void AcceptChanges()
    {
        Changed.ClearAndShrink();
        Redefined.ClearAndShrink();
        Removed.Clear();
        Renames.Clear();
    }

    private void AddIfUnknown(IEnumerable<Job> stored)
    {
        foreach (var job in stored)
        {
            if (!_byName.ContainsKey(job.Name) && !_byId.ContainsKey(job.Id)) Link(job);
        }
    }

    private void Replace(Job job, JobState state)
    {
        var sameIndexes = ReferenceEquals(job.State.Timers, state.Timers) && job.State.Side == state.Side
            && (job.State.Attempt?.Wait ?? state.Attempt?.Wait) is null;
        if (!sameIndexes) UnlinkState(job);
        job.State = state;
        if (!sameIndexes) LinkState(job);
    }

    private void Link(Job job)
    {
        var keys = job.DependencyKeys();
        _byName[job.Name] = job;
        _byId[job.Id] = (job, keys);
        if (job.Saved.BoxName is { } box) GroupOf(_members, box).Add(job);
        foreach (var key in keys) GroupOf(_dependants, key).Add(job);
        LinkState(job);
    }

    private void Unlink(Job job)
    {
        _byName[job.Name] = null;
        _byId.Remove(job.Id, out var entry);
        if (job.Saved.BoxName is { } box) _members[box].Remove(job);
        foreach (var key in entry.Keys) _dependants[key].Remove(job);
        UnlinkState(job);
    }

    private void LinkState(Job job)
    {
        _waiting.Add(job);
        if (job.NextTimer is { } timer) _timers.Add((timer.Due, job.Id));
    }

    private void UnlinkState(Job job)
    {
        _waiting.Remove(job);
        if (job.NextTimer is { } timer) _timers.Remove((timer.Due, job.Id));
    }

    private static SortedSet<Job> GroupOf(Dictionary<string, SortedSet<Job>> index, string key) =>
        index.TryGetValue(key, out var group) ? group : index[key] = new(ById);
}
