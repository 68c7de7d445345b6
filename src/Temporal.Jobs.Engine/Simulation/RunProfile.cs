using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>One simulated try. While it runs its status is RUNNING, and its end is its start.</summary>
internal sealed class SimulatedTry(Job job, Instant start, string? machine, SimulatedTry? previous)
{
    public Job Job => job;
    public Instant Start { get; } = start;
    public string? Machine => machine;
    public int Load { get; } = job.Definition.JobLoad;
    public Instant End { get; set; } = start;
    public JobStatus Status { get; set; } = JobStatus.Running;

    /// <summary>
    /// The try whose end let this one start. It is never a box's, but that of the job behind the box's start or end.
    /// </summary>
    public SimulatedTry? Previous { get; } = previous;
    public Instant ChainStart { get; } = previous?.ChainStart ?? start;
    public Job ChainHead { get; } = previous?.ChainHead ?? job;
}

/// <summary>The most jobs, and the most load units, that a machine had at once.</summary>
internal sealed record MachinePeak(string Machine, int Jobs, Instant JobsAt, long Load, int? MaxLoad);

/// <summary>Reads a simulation's history as it is produced, and works out its critical path and the machines' peaks.</summary>
internal sealed class RunProfile(Estate estate, bool keepsTries)
{
    private readonly Dictionary<string, SimulatedTry> _running = [];
    private readonly Dictionary<string, SimulatedTry> _lastEnded = [];
    private readonly Dictionary<string, JobStatus> _statuses = [];
    private readonly Dictionary<string, (int Jobs, long Load)> _inUse = [];
    private readonly SortedDictionary<string, MachinePeak> _peaks = new(StringComparer.Ordinal);
    private readonly HashSet<string> _busier = [];
    private SimulatedTry? _latest;
    private SimulatedTry? _longest;
    private Instant _now = Instant.MinValue;

    /// <summary>In order of start. Empty unless <c>keepsTries</c> is set.</summary>
    public List<SimulatedTry> Tries { get; } = [];

    public IEnumerable<MachinePeak> Peaks => _peaks.Values;

    /// <summary>The longest chain of tries in which each waited for the one before.</summary>
    public List<SimulatedTry> CriticalPath()
    {
        var path = new List<SimulatedTry>();
        for (var link = _longest; link is not null; link = link.Previous) path.Add(link);
        path.Reverse();
        return path;
    }

    /// <summary>Yields the history unchanged. The results are complete once it has been read to its end.</summary>
    public IEnumerable<LedgerEvent> Watch(IEnumerable<LedgerEvent> history, Instant until)
    {
        foreach (var line in history)
        {
            if (line.At > _now) MoveTo(line.At);
            if (line is { IsStatusChange: true, Status: { } status, Job: { } name }) Record(line, name, status);
            yield return line;
        }
        MoveTo(until);
        foreach (var open in _running.Values) Close(open, JobStatus.Running);
    }

    private void Record(LedgerEvent line, string name, JobStatus status)
    {
        if (status == JobStatus.Running && !_running.ContainsKey(name) && estate.Jobs[name] is { } job)
        {
            var started = _running[name] = new(job, _now, job.IsBox ? null : line.Machine, Cause(job));
            if (keepsTries) Tries.Add(started);
            Count(started, +1);
        }
        else if ((status.HasEnded() || status == JobStatus.Inactive) && _running.Remove(name, out var ended))
        {
            Close(ended, status);
            Count(ended, -1);
            if (!ended.Job.IsBox) _latest = ended;
            if (_latest?.End == _now) _lastEnded[name] = _latest;
        }
        if (status != JobStatus.Starting) _statuses[name] = status;
    }

    private void Close(SimulatedTry open, JobStatus status)
    {
        (open.End, open.Status) = (_now, status);
        if (!open.Job.IsBox && !(open.End - open.ChainStart <= _longest?.End - _longest?.ChainStart)) _longest = open;
    }

    /// <summary>
    /// In a simulation scheduling takes no time, so what a job waited for ended at the very instant of its start.
    /// </summary>
    private SimulatedTry? Cause(Job job)
    {
        var before = _statuses.GetValueOrDefault(job.Name);
        if (before == JobStatus.Restart && _lastEnded.TryGetValue(job.Name, out var failed)) return failed;
        if (before is JobStatus.QueueWait or JobStatus.ResourceWait && _latest?.End == _now) return _latest;

        var awaited = (job.Definition.Condition?.Atoms ?? []).OfType<JobAtom>()
            .Select(atom => _lastEnded.GetValueOrDefault(atom.Job)).OfType<SimulatedTry>()
            .Where(each => each.End == _now).MinBy(each => each.ChainStart);
        var box = job.Saved.BoxName is { } name ? _running.GetValueOrDefault(name) : null;
        return awaited ?? (box?.Start == _now ? box.Previous : null);
    }

    private void Count(SimulatedTry each, int sign)
    {
        if (each.Machine is not { } machine) return;
        var (jobs, load) = _inUse.GetValueOrDefault(machine);
        _inUse[machine] = (jobs + sign, load + (sign * each.Load));
        if (sign > 0) _busier.Add(machine);
    }

    /// <summary>
    /// Advances the time. Peaks are measured only here, so that a job that starts as another ends does not overlap it.
    /// </summary>
    private void MoveTo(Instant time)
    {
        foreach (var machine in _busier)
        {
            var (jobs, load) = _inUse[machine];
            var peak = _peaks.GetValueOrDefault(machine) ?? new(machine, 0, _now, 0, estate.Machines[machine]?.MaxLoad);
            _peaks[machine] =
                (jobs > peak.Jobs ? peak with { Jobs = jobs, JobsAt = _now } : peak) with { Load = Math.Max(peak.Load, load) };
        }
        _busier.Clear();
        _now = time;
    }
}
