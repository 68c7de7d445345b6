using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>One cut-over in a proposed order.</summary>
/// <param name="Command">The command that makes it.</param>
/// <param name="Applications">The applications of its jobs.</param>
/// <param name="Jobs">How many jobs it moves, members included.</param>
/// <param name="Crossing">How many dependencies pass through the bridge once it has moved.</param>
/// <param name="TiedBy">Why it holds more than one application.</param>
/// <param name="Unmovable">Its jobs of types that cannot run here. A wave that has any comes last.</param>
internal sealed record Wave(
    string Command, IReadOnlyList<string> Applications, int Jobs, int Crossing, IReadOnlyList<string> TiedBy,
    IReadOnlyList<string> Unmovable);

/// <summary>Proposes an order in which to move applications, so that few dependencies cross the bridge at any time.</summary>
internal sealed class MoveWaves(Processor processor)
{
    private readonly RuleContext _context = processor.Rules();
    private readonly DisjointSets _together = new();
    private readonly List<(Job Job, string Why)> _ties = [];

    /// <summary>Each next wave is the one that leaves the fewest dependencies crossing, and of equal ones the smallest.</summary>
    public List<Wave> Plan()
    {
        var dependencies = Tie();
        var units =
            _context.Jobs.All().GroupBy(UnitOf).Select(jobs => new Unit([.. jobs])).ToDictionary(unit => UnitOf(unit.Jobs[0]));
        foreach (var (one, other) in dependencies.Select(each => (units[UnitOf(each.Job)], units[UnitOf(each.On)])))
        {
            if (one == other) continue;
            one.Neighbours.Add(other);
            other.Neighbours.Add(one);
        }

        var ties = _ties.ToLookup(tie => units[UnitOf(tie.Job)], tie => tie.Why);
        var left = WithLooseJobsTogether([.. units.Values]);
        var (waves, crossing) = (new List<Wave>(), 0);
        while (left.MinBy(unit => (unit.Unmovable.Count > 0, unit.Cost, unit.Jobs.Count)) is { } next)
        {
            left.Remove(next);
            crossing += next.Cost;
            next.Neighbours.ForEach(neighbour => neighbour.MovedNeighbours++);
            var applications = ApplicationsOf(next);
            waves.Add(new(
                CommandFor(next, applications), applications, next.Jobs.Count, crossing,
                applications.Count > 1 ? [.. ties[next].Distinct()] : [], next.Unmovable));
        }

        return waves;
    }

    private static List<string> ApplicationsOf(Unit unit) =>
        [.. unit.Jobs.Select(job => job.Saved.Application).OfType<string>().Distinct().Order(StringComparer.Ordinal)];

    /// <summary>Jobs that have no application and no dependency on another wave would otherwise be a wave each.</summary>
    private static List<Unit> WithLooseJobsTogether(List<Unit> units)
    {
        var isLoose = units.ToLookup(unit => unit is { Neighbours: [], Unmovable: [] } && ApplicationsOf(unit) is []);
        return isLoose[true].Any() ? [new([.. isLoose[true].SelectMany(unit => unit.Jobs)]), .. isLoose[false]] : units;
    }

    private string UnitOf(Job job) => _together.Find(_context.Jobs.RootOf(job).Name);

    /// <summary>Joins what must move together, and returns the dependencies that may cross.</summary>
    private List<(Job Job, Job On)> Tie()
    {
        var (jobs, dependencies) = (_context.Jobs, new List<(Job, Job)>());
        var named = jobs.All().Where(job => job.Saved.Application is not null).Select(jobs.RootOf).ToHashSet();
        foreach (var job in jobs.All())
        {
            // No job's name has a blank, so these keys cannot clash with one.
            var root = jobs.RootOf(job);
            if (job.Saved.Application is { } application)
            {
                var isItsBoxs = application == (root.Saved.Application ?? application);
                Join(job, $"application {application}", isItsBoxs ? null : $"the box {root.Name}");
            }

            foreach (var limit in SharedCapacity.Of(_context, job)) Join(job, limit, limit);
            foreach (var other in CommandTargets.JobsSentEvents(job.Saved).Select(name => jobs[name]).OfType<Job>())
                Join(job, jobs.RootOf(other).Name, $"the sendevent in {job.Name}");
            foreach (var atom in job.Saved.ConditionAtoms().OfType<JobAtom>().Where(_context.Conditions.IsLocal))
            {
                if (jobs[atom.Job] is not { } other || jobs.RootOf(other) == root) continue;
                if (Conditions.IsExclusion(atom) || atom is ExitCodeAtom)
                    Join(job, jobs.RootOf(other).Name, $"{ConditionText.Format(atom)} in {job.Name}");
                else if (!named.Contains(root) && !named.Contains(jobs.RootOf(other)))
                    Join(job, jobs.RootOf(other).Name, null);
                else
                    dependencies.Add((job, other));
            }
        }

        return dependencies;
    }

    private void Join(Job job, string other, string? why)
    {
        if (_together.Join(_context.Jobs.RootOf(job).Name, other) && why is not null) _ties.Add((job, why));
    }

    /// <summary>
    /// Flags of different kinds narrow one another, so one top-level job without an application means names for all.
    /// </summary>
    private string CommandFor(Unit unit, List<string> applications)
    {
        var roots = unit.Jobs.GroupBy(_context.Jobs.RootOf).ToList();
        var flags = roots.TrueForAll(tree => tree.Any(job => job.Saved.Application is not null))
            ? applications.Select(name => $"-I {Remedy.Quoted(name)}")
            : roots.Select(tree => $"-J {Remedy.Quoted(tree.Key.Name)}");
        return $"tjobs cutover {string.Join(' ', flags)}";
    }

    /// <summary>
    /// Jobs that move together. <see cref="Neighbours"/> has an entry for each dependency on or of another unit.
    /// </summary>
    private sealed class Unit(List<Job> jobs)
    {
        public List<Job> Jobs { get; } = jobs;
        public List<string> Unmovable { get; } =
            [.. jobs.Where(job => job.Saved.Type == JobType.Unsupported).Select(job => job.Name)];
        public List<Unit> Neighbours { get; } = [];
        public int MovedNeighbours { get; set; }

        /// <summary>How many more dependencies would cross if it moved next.</summary>
        public int Cost => Neighbours.Count - (2 * MovedNeighbours);
    }
}
