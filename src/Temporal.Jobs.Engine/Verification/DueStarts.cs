using NodaTime;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>A start that the engine decided on at <see cref="Decided"/>, and that the history has yet to show.</summary>
internal sealed record DueStart(Job Job, Instant Decided, long Sequence, string Rule)
{
    /// <summary>
    /// When the last thing that it had to wait for was recorded. Lag is measured from here, so it never adds up.
    /// </summary>
    public Instant Due { get; init; } = Decided;
    public bool IsForced { get; init; }

    /// <summary>It was in a race that the history's whole seconds cannot decide, so the history may or may not show it.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>The starts that the engine has decided on and the history has yet to show.</summary>
internal sealed class DueStarts(Processor processor, Differences differences, Coverage coverage, Duration tolerance)
{
    private readonly Dictionary<Job, DueStart> _open = [];
    private List<Job> _queued = [];

    public DueStart? this[Job job] => _open.GetValueOrDefault(job);

    /// <summary>
    /// Jobs that were sent CHANGE_PRIORITY. Histories lack the new number, so their next start may pass any queue.
    /// </summary>
    public HashSet<Job> Reprioritized { get; } = [];

    public Capacity Capacity => new(processor, _open.Keys);

    public void Add(DueStart start)
    {
        if (this[start.Job] is { IsOptional: false } known)
            _open[start.Job] = start.IsForced ? known with { IsForced = true, Due = start.Due } : known;
        else
            _open[start.Job] = start;
    }

    public void Remove(Job job) => _open.Remove(job);

    public bool MustWait(DueStart start) => !start.IsForced && Capacity.IsShort(start.Job);

    /// <summary>Call before a job gives back its load and resources: those that lacked them were not late until now.</summary>
    public void Freeing(Job job)
    {
        if (job.Definition is { JobLoad: 0, Resources: [] }) return;
        _queued = [.. _open.Values.Where(MustWait).Select(start => start.Job)];
        Renew(_queued);
    }

    /// <summary>Call once they are given back: a job that can now leave its queue is tested again, and may not start.</summary>
    public void RetestFreed()
    {
        foreach (var job in _queued.Where(job => job.State.Attempt is null && this[job] is { } start && !MustWait(start)))
        {
            if (!processor.FailsRetest(job)) continue;
            _open.Remove(job);
            processor.Estate.Jobs.Set(job, job.State with { StartPending = false });
        }

        _queued = [];
    }

    public void Renew(IEnumerable<Job> jobs)
    {
        foreach (var start in jobs.Select(job => this[job]).OfType<DueStart>())
            _open[start.Job] = start with { Due = Instant.Max(start.Due, processor.Now) };
    }

    /// <summary>
    /// Call when a job starts. Of two jobs that became ready together and exclude each other, either may go first.
    /// </summary>
    public void Started(Job job)
    {
        foreach (var rival in processor.Estate.Jobs.DependantsOfJob(job.Name, processor.Instance))
        {
            if (this[rival] is { IsForced: false } start && processor.IsExcluded(rival))
                _open[rival] = start with { IsOptional = true };
        }
    }

    /// <summary>A box that ends by its own rules may do so just before or just after a member starts.</summary>
    public void BoxEnded(Job box)
    {
        foreach (var member in processor.Estate.Jobs.MembersOf(box))
        {
            if (this[member] is { IsForced: false } start && !member.IsBusy) _open[member] = start with { IsOptional = true };
        }
    }

    /// <summary>A running job that <paramref name="job"/> names in <c>notrunning()</c>, and that names it likewise.</summary>
    public Job? RunningRival(Job job) => !processor.IsExcluded(job) ? null : Excluded(job)
        .Select(name => processor.Estate.Jobs[name])
        .FirstOrDefault(rival => rival?.Status.CountsAsRunning() == true && Excluded(rival).Contains(job.Name));

    /// <summary>
    /// A job that had long been waiting with a better priority, and whose load units <paramref name="job"/> has now taken.
    /// </summary>
    public Job? Overtaken(Job job) => !Capacity.Queues(job) ? null : _open.Values.FirstOrDefault(other =>
        other.Decided < processor.Now - tolerance && Capacity.Queues(other.Job) && other.Job.Priority < job.Priority
        && other.Job.Definition is { Resources: [] } wants && wants.JobLoad <= job.Definition.JobLoad
        && wants.Machines.SequenceEqual(job.Definition.Machines) && !other.IsOptional && MustWait(other))?.Job;

    public List<DueStart> OverdueAt(Instant time) =>
        [.. _open.Values.Where(start => time - start.Due > tolerance && !MustWait(start)).OrderBy(start => start.Sequence)];

    public void GiveUp(DueStart start)
    {
        _open.Remove(start.Job);
        if (start.IsOptional || !processor.Estate.Jobs.Contains(start.Job)) return;
        var finding = new VerifyFinding(VerifyFindingKind.Missing, start.Job.Name, start.Rule) { Expected = start.Due };
        differences.Add(finding, start.Sequence, isUnseen: !coverage.Covers(start.Job.Name, start.Due));
        processor.Estate.Jobs.Set(start.Job, start.Job.State with { StartPending = false });
    }

    private static IEnumerable<string> Excluded(Job job) => (job.Definition.Condition?.Atoms ?? [])
        .OfType<StatusAtom>().Where(atom => atom.Test == StatusTest.NotRunning).Select(atom => atom.Job);
}
