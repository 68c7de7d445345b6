using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Finds the jobs that only FORCE_STARTJOB can start. Those that merely depend on such a job are not reported.</summary>
internal sealed class Deadlocks
{
    private const string Code = "never-starts";
    private const int MaxNamesShown = 6;

    private readonly RuleContext _context;
    private readonly Dictionary<Job, (AndOrNode Starts, AndOrNode Ends)> _nodes;

    public Deadlocks(RuleContext context, IReadOnlyList<Job> jobs)
    {
        _context = context;
        _nodes = jobs.ToDictionary(job => job, _ => (AndOrNode.All(), AndOrNode.Any()));
        foreach (var job in jobs) Connect(job);
        AndOrNode.Propagate(_nodes.Values.SelectMany(nodes => new[] { nodes.Starts, nodes.Ends }));
    }

    public bool CanStart(Job job) => _nodes[job].Starts.IsReachable;

    public IEnumerable<Lint> Find()
    {
        var stuck = _nodes.Keys.Where(job => !CanStart(job)).OrderBy(job => job.Id).ToList();
        return stuck.Select(WaitForOwnBox).OfType<Lint>().Concat(Cycles(stuck));
    }

    private void Connect(Job job)
    {
        var (starts, ends) = _nodes[job];
        var box = _context.Jobs.BoxOf(job);
        if (box is not null) starts.After(_nodes[box].Starts);
        starts.After(
            AndOrNode.Of(job.Saved.Condition, atom => OwnBoxIn(atom, job) is null ? Outcome(atom) : AndOrNode.Constant(false)));

        ends.After(job.IsBox ? AndOrNode.All(starts, BoxEnds(job)) : starts);
        if (job.Status == JobStatus.OnIce || (box is null && job.Status.HasEnded())) ends.After(AndOrNode.Constant(true));
    }

    private AndOrNode Outcome(Atom atom) =>
        !Conditions.IsExclusion(atom) && _context.JobOf(atom) is { } other ? _nodes[other].Ends : AndOrNode.Constant(true);

    private AndOrNode BoxEnds(Job box)
    {
        var members = _context.Jobs.MembersOf(box);
        Condition?[] endConditions = [box.Saved.BoxSuccess, box.Saved.BoxFailure];
        return AndOrNode.Any(
        [
            // A member with date conditions may not run that day, and the box then does not wait for it.
            AndOrNode.All(members.Where(member => member.Saved.Dates is null).Select(member => _nodes[member].Ends)),
            .. members.Where(member => member.Saved.BoxTerminator).Select(member => _nodes[member].Ends),
            .. endConditions.OfType<Condition>().Select(condition => AndOrNode.Of(condition, Outcome)),
            AndOrNode.Constant(box.Saved.TermRunTime is not null || box.Saved.JobTerminator),
        ]);
    }

    /// <summary>
    /// The enclosing box that the atom names, if any. A member starts only while the boxes around it are RUNNING, and no status
    /// test is true of a running box.
    /// </summary>
    private Job? OwnBoxIn(Atom atom, Job job)
    {
        if (_context.JobOf(atom) is not { IsBox: true } named) return null;
        var box = _context.Jobs.BoxOf(job);
        while (box is not null && box != named) box = _context.Jobs.BoxOf(box);
        return box;
    }

    private Lint? WaitForOwnBox(Job job)
    {
        var holds = AndOrNode.Of(job.Saved.Condition, atom => AndOrNode.Constant(OwnBoxIn(atom, job) is null));
        AndOrNode.Propagate(holds);
        if (holds.IsReachable) return null;
        var box = job.Saved.Condition!.Atoms.Select(atom => OwnBoxIn(atom, job)).OfType<Job>().First();
        return new(job, "condition", Code, $"{job.Name} can never start: it waits for its own box {box.Name} to stop running");
    }

    /// <summary>
    /// Finds cycles by following one unreachable input from each node, until the walk ends, meets an earlier walk, or loops.
    /// </summary>
    private IEnumerable<Lint> Cycles(List<Job> stuck)
    {
        var jobAt = stuck.ToDictionary(job => _nodes[job].Starts);
        var seen = new HashSet<AndOrNode>();
        foreach (var job in stuck)
        {
            var walk = new List<AndOrNode>();
            var node = _nodes[job].Starts;
            for (; node is not null && seen.Add(node); node = node.FirstUnreachableInput) walk.Add(node);
            if (node is not null && walk.IndexOf(node) is >= 0 and var entry)
                yield return CycleLint([.. walk.Skip(entry).Select(jobAt.GetValueOrDefault).OfType<Job>()]);
        }
    }

    private Lint CycleLint(List<Job> cycle)
    {
        // A member of a stuck box is in the cycle because of its box, so another job gets the warning.
        var first = cycle.Where(job => _context.Jobs.BoxOf(job) is not { } box || CanStart(box)).MinBy(job => job.Id)!;
        var at = cycle.IndexOf(first);
        var others = cycle[(at + 1)..].Concat(cycle[..at]).Take(MaxNamesShown).Select(Described).ToList();
        if (cycle.Count - 1 > others.Count) others.Add($"{cycle.Count - 1 - others.Count} more");
        var wait = others.Count == 0 ? "itself" : string.Join(", which waits for ", others.Append(Described(first)));
        return new(first, "condition", Code, $"{first.Name} can never start: it waits for {wait}");

        static string Described(Job job) => job.Saved.BoxName is { } box ? $"{job.Name} in {box}" : job.Name;
    }
}
