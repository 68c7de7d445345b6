using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Jobs that must run under the same scheduler, and what ties them, such as <c>global RUN_DATE</c>.</summary>
internal sealed record MoveGroup(IReadOnlyList<Job> Jobs, IReadOnlyList<string> Ties);

/// <summary>Splits an estate into groups that share no dependency, and so can be migrated separately.</summary>
internal sealed class MoveGroups(Processor processor)
{
    private readonly RuleContext _context = processor.Rules();
    private readonly DisjointSets _groups = new();
    private readonly Dictionary<string, bool> _isLimited = [];

    /// <summary>Smallest first. Within a group, jobs are in the order defined.</summary>
    public List<MoveGroup> Find()
    {
        var ties = _context.Jobs.All().Select(job => (Job: job, Ties: TiesOf(job.Saved).Distinct().ToList())).ToList();
        foreach (var (job, own) in ties)
        {
            foreach (var tie in own) _groups.Join(job.Name, tie.To);
        }
        return
        [
            .. ties.GroupBy(each => _groups.Find(each.Job.Name))
                .Select(group => new MoveGroup(
                    [.. group.Select(each => each.Job)],
                    group.Count() == 1 ? [] : [.. group.SelectMany(each => each.Ties).Select(tie => tie.Kind).Distinct()]))
                .OrderBy(group => group.Jobs.Count),
        ];
    }

    // No job name contains a space, so these keys cannot clash with one.
    private static (string To, string Kind) Shared(string noun, string name) => ($"{noun} {name}", $"{noun} {name}");

    private IEnumerable<(string To, string Kind)> TiesOf(JobDefinition job)
    {
        if (job.BoxName is { } box) yield return (box, "boxes");
        foreach (var atom in job.ConditionAtoms())
        {
            if (atom is GlobalAtom global) yield return Shared("global", global.Name);
            else if (atom is JobAtom named && _context.Conditions.IsLocal(named)) yield return (named.Job, "conditions");
        }
        foreach (var (name, value) in job.Attributes.Values.Where(attribute => attribute.Name != "description"))
        {
            foreach (var global in GlobalReferences.In(name, value).Where(global => global.Name != ""))
                yield return Shared("global", global.Name);
            if (name.StartsWith("std_", StringComparison.Ordinal) && BlobReference.In(value)?.Glob is { } glob)
                yield return Shared("glob", glob);
        }
        foreach (var name in CommandTargets.Jobs(job)) yield return (name, "commands");
        foreach (var name in CommandTargets.Globals(job)) yield return Shared("global", name);
        foreach (var request in job.Resources) yield return Shared("resource", request.Name);
        foreach (var machine in job.Machines.Where(machine => job.JobLoad > 0 && IsLimited(machine)))
            yield return Shared("machine", machine);
    }

    /// <summary>
    /// Whether the machine has a load limit. Also ties a virtual machine to the members whose limits it shares.
    /// </summary>
    private bool IsLimited(string machine)
    {
        if (_isLimited.TryGetValue(machine, out var known)) return known;
        var limited = _context.Agents.CandidatesFor([machine]).FindAll(real => (real.MaxLoad ?? real.PoolMaxLoad) is not null);
        foreach (var real in limited.Where(real => real.MaxLoad is not null))
            _groups.Join(Shared("machine", machine).To, Shared("machine", real.Machine).To);
        return _isLimited[machine] = limited.Count > 0;
    }
}
