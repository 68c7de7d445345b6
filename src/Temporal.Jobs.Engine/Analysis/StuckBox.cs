using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Works out whether a box ends when every member that starts succeeds.</summary>
internal sealed class StuckBox(RuleContext context, Job box)
{
    private const string Code = "box-never-finishes";

    private readonly Dictionary<Job, AndOrNode> _runs =
        context.Jobs.MembersOf(box).Where(member => member.Status != JobStatus.OnIce)
            .ToDictionary(member => member, _ => AndOrNode.All());

    public Lint? Find()
    {
        if (box.Saved.TermRunTime is not null || _runs.Count == 0) return null;
        foreach (var (member, runs) in _runs) runs.After(AndOrNode.Of(member.Saved.Condition, Holds));
        Condition?[] endConditions = [box.Saved.BoxSuccess, box.Saved.BoxFailure];
        var decided = AndOrNode.Any(endConditions.OfType<Condition>().Select(condition => AndOrNode.Of(condition, Holds)));
        AndOrNode.Propagate([decided, .. _runs.Values]);
        if (decided.IsReachable) return null;

        var stuck = context.Jobs.MembersOf(box)
            .Where(member => _runs.GetValueOrDefault(member) is { IsReachable: false }).ToList();
        var prefix = $"{box.Name} stays RUNNING when its members succeed";
        if (stuck.Count == 0)
            return box.Saved.BoxSuccess is null ? null : new(box, "box_success", Code, $"{prefix}: box_success is false then");

        // Members that wait for each other are a deadlock, which is reported as such.
        return stuck
            .SelectMany(member => member.Saved.Condition!.Atoms.Where(IsBranchNotTaken).Select(atom =>
                new Lint(member, "condition", Code, $"{prefix}: {member.Name} goes on waiting for {ConditionText.Format(atom)}")))
            .FirstOrDefault();
    }

    private AndOrNode Holds(Atom atom) => context.JobOf(atom) switch
    {
        { } named when named == box => AndOrNode.Constant(false),
        { } named when _runs.TryGetValue(named, out var runs) && !Conditions.IsExclusion(atom) =>
            NeedsFailure(atom, named) ? AndOrNode.Constant(false) : runs,
        _ => AndOrNode.Constant(true),
    };

    private bool IsBranchNotTaken(Atom atom) =>
        context.JobOf(atom) is { } named && _runs.GetValueOrDefault(named) is { IsReachable: true } && NeedsFailure(atom, named);

    private static bool NeedsFailure(Atom atom, Job named) => atom switch
    {
        StatusAtom status => status.Test is StatusTest.Failure or StatusTest.Terminated,
        ExitCodeAtom exit when named.Saved is { MaxExitSuccess: 0, SuccessCodes: [], FailCodes: [] } => exit.Comparison switch
        {
            Comparison.Equal => exit.Value != 0,
            Comparison.NotEqual => exit.Value == 0,
            Comparison.Greater => exit.Value >= 0,
            Comparison.GreaterOrEqual => exit.Value > 0,
            _ => false,
        },
        _ => false,
    };
}
