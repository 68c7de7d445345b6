using NodaTime;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>Finds why some top-level jobs cannot move here now, or <paramref name="back"/> to AutoSys.</summary>
internal sealed class CutoverCheck(Processor processor, IReadOnlyList<Job> roots, bool back)
{
    /// <summary>A start that falls due during a move is still made, but late.</summary>
    public static readonly Duration StartMargin = Duration.FromSeconds(30);

    private readonly RuleContext _context = processor.Rules();
    private readonly HashSet<Job> _moving =
        [.. roots.SelectMany(root => processor.Estate.Jobs.DescendantsOf(root).Prepend(root))];

    public IEnumerable<Job> Jobs => _moving.OrderBy(job => job.Id);

    public static bool IsIdle(Job job) =>
        !job.IsBusy && job.State.TryId is null && !AutoSysJobs.IsActive(job.Status) && job.Status != JobStatus.Activated;

    public List<string> Objections() =>
    [
        .. roots.SelectMany(Activity),
        .. back ? [] : Jobs.SelectMany(Unrunnable),
        .. Jobs.SelectMany(CrossingConditions).Distinct(),
        .. CrossingCapacity(),
    ];

    /// <summary>What does not stop the move, but may need a person.</summary>
    public IEnumerable<string> Warnings()
    {
        // AutoSys drops a STARTJOB for a disarmed copy as it does for any false condition, and no report of statuses shows it.
        var place = back ? "to AutoSys" : "here";
        var unprompted = roots.Where(root => root.Saved is { Condition: null, Dates: null or { SetsStartTimes: false } });
        foreach (var root in unprompted)
            yield return $"only an event starts {root.Name}, and whoever sends it must now send it {place}";
        foreach (var crossing in CrossingEvents()) yield return crossing;
        foreach (var job in Jobs)
        {
            if (back && job.Saved.BoxName is not null && job.State.StartPending)
                yield return $"{job.Name} has a start time that its box has yet to use, and AutoSys will wait for the next one";
            if (!back && MayOweUnseenStart(job) is { } start)
            {
                yield return $"{job.Name} has never run, and AutoSys does not show whether it still owes the start of "
                    + $"{start.ToText(processor.Zone)}; if so, start it here when its condition holds";
            }

            foreach (var need in _context.Resources.NeedsOf(job))
            {
                if (need.Resource?.Definition.Type == ResourceType.Depletable)
                    yield return $"what is left of the depletable resource {need.Key} is not carried over; check its amount";
            }
        }
    }

    /// <summary>A start time in the last day, from before the bridge knew the job. It may have been inserted since.</summary>
    private Instant? MayOweUnseenStart(Job job) =>
        job is { Saved.BoxName: null, State: { LastStart: null, StartPending: false } }
            && _context.AutoSysJobs.IsKeptFromStarting(job)
        && processor.TimetableOf(job)?.NextStartAfter(_context.Now - Duration.FromDays(1)) is { } start && start < _context.Now
            ? start
            : null;

    private IEnumerable<string> Activity(Job root)
    {
        if (_context.Jobs.DescendantsOf(root).Prepend(root).FirstOrDefault(job => !IsIdle(job)) is { } busy)
            yield return $"{busy.Name} is {busy.Status.AutoSysName()}; wait until it has ended";
        else if (root.State.OwedAt is not null)
            yield return $"{root.Name} is due to start in AutoSys; try again in a minute";
        else if (!root.Status.IsSetAside() && root.FirstTimer is { Kind: TimerKind.StartTime or TimerKind.WindowOpens } timer
            && timer.Due <= _context.Now + StartMargin)
            yield return $"{root.Name} is about to start, at {timer.Due.ToText(processor.Zone)}";

        if (_context.Jobs.DescendantsOf(root).Prepend(root)
            .FirstOrDefault(job => job.State.NextOverride is not null) is { } other)
            yield return $"{other.Name} has an override waiting; let it run, or delete it";
    }

    private IEnumerable<string> Unrunnable(Job job)
    {
        var definition = job.Saved;
        if (definition.Type == JobType.Unsupported)
            yield return $"{job.Name} is of the type {definition.Attributes["job_type"]}, which cannot run here";
        if (!job.IsBox && definition.Owner is null)
            yield return $"AutoSys does not show the owner of {job.Name}; run the bridge as its edit superuser";
        foreach (var name in definition.Dates is { } dates ? Timetable.MissingCalendars(dates, _context.Estate) : [])
            yield return $"{job.Name} needs the calendar {name}, which is not defined here";
        foreach (var need in _context.Resources.NeedsOf(job).Where(need => need.Resource is null))
            yield return $"{job.Name} needs the resource {need.Key}, which is not defined here";
        foreach (var (kind, name, _) in Changes.Definition.ObjectsUsedBy(definition))
        {
            if (Changes.Definition.ObjectIn(_context.Estate, kind, name) is null)
                yield return $"{job.Name} needs the {new Changes.Definition(kind, name, AttributeSet.Empty).Noun} {name} here";
        }

        foreach (var atom in definition.ConditionAtoms().OfType<JobAtom>().Where(atom => !_context.Conditions.IsLocal(atom)))
        {
            if (_context.Estate.ExternalJobs[DependencyKey.Of(atom)] is null)
                yield return $"{job.Name} depends on {atom.Job}^{atom.Instance}, of which nothing has been heard here";
        }
    }

    private bool EndsUpHere(Job job) => _moving.Contains(job) ? !back : job.RunsHere;

    /// <summary>The conditions on the job, and those of the job, that cannot work from the other side.</summary>
    private IEnumerable<string> CrossingConditions(Job job) =>
        from owner in _context.Jobs.DependantsOfJob(job.Name, _context.Instance).Append(job)
        from atom in owner.Saved.ConditionAtoms().OfType<JobAtom>().Where(_context.Conditions.IsLocal)
        let named = _context.Jobs[atom.Job]
        where named is not null && (owner == job || named == job) && EndsUpHere(owner) != EndsUpHere(named)
        let reason = Conditions.IsExclusion(atom) ? "two schedulers cannot keep them from overlapping; move them together"
            : EndsUpHere(owner) ? null
            : named.State.Side == Side.Here ? "AutoSys does not have that job"
            : atom is ExitCodeAtom ? "AutoSys cannot be sent an exit code; move them together"
            : null
        where reason is not null
        select $"{owner.Name} has {ConditionText.Format(atom)}, and {reason}";

    private IEnumerable<string> CrossingEvents() =>
        from sender in _context.Jobs.All()
        from named in CommandTargets.JobsSentEvents(sender.Saved).Distinct().Select(name => _context.Jobs[name]).OfType<Job>()
        where (_moving.Contains(sender) || _moving.Contains(named)) && EndsUpHere(sender) != EndsUpHere(named)
        select $"the command of {sender.Name} sends an event to {named.Name}, which would be on the other side and not get it";

    private IEnumerable<string> CrossingCapacity()
    {
        var used = Jobs.SelectMany(job => SharedCapacity.Of(_context, job).Select(what => (what, job)))
            .DistinctBy(use => use.what)
            .ToDictionary(use => use.what, use => use.job);
        if (used.Count == 0) yield break;
        foreach (var other in _context.Jobs.All().Where(other => EndsUpHere(other) == back))
        {
            foreach (var what in SharedCapacity.Of(_context, other))
            {
                if (used.Remove(what, out var job))
                {
                    yield return $"{job.Name} shares {what} with {other.Name}, which would be on the other side; "
                        + "move them together";
                }
            }
        }
    }
}
