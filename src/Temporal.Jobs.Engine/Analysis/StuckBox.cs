using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Plays the run of a box in which every member that starts succeeds, to see whether the box ends.</summary>
internal sealed class StuckBox(RuleContext step, Job box)
{
    private const string Code = "box-never-finishes";

    private readonly Dictionary<Job, Gate> _runs =
        step.Jobs.MembersOf(box).Where(member => member.Status != JobStatus.OnIce)
            .ToDictionary(member => member, _ => Gate.All());

    public Lint? Find()
    {
        if (box.Saved.TermRunTime is not null || _runs.Count == 0) return null;
        foreach (var (member, runs) in _runs) runs.After(Gate.Of(member.Saved.Condition, Holds));
        Condition?[] verdicts = [box.Saved.BoxSuccess, box.Saved.BoxFailure];
        var decided = Gate.Any(verdicts.OfType<Condition>().Select(verdict => Gate.Of(verdict, Holds)));
        Gate.Settle([decided, .. _runs.Values]);
        if (decided.IsOpen) return null;

        var stuck = step.Jobs.MembersOf(box).Where(member => _runs.GetValueOrDefault(member) is { IsOpen: false }).ToList();
        var prefix = $"{box.Name} stays RUNNING when its members succeed";
        if (stuck.Count == 0)
            return box.Saved.BoxSuccess is null ? null : new(box, "box_success", Code, $"{prefix}: box_success is false then");

        // Members that wait for each other are a deadlock, which is reported as such.
        return stuck
            .SelectMany(member => member.Saved.Condition!.Atoms.Where(IsBranchNotTaken).Select(atom =>
                new Lint(member, "condition", Code, $"{prefix}: {member.Name} goes on waiting for {ConditionText.Format(atom)}")))
            .FirstOrDefault();
    }

    private Gate Holds(Atom atom) => step.JobOf(atom) switch
    {
        { } named when named == box => Gate.Constant(false),
        { } named when _runs.TryGetValue(named, out var runs) && !Conditions.IsExclusion(atom) =>
            NeedsFailure(atom, named) ? Gate.Constant(false) : runs,
        _ => Gate.Constant(true),
    };

    private bool IsBranchNotTaken(Atom atom) =>
        step.JobOf(atom) is { } named && _runs.GetValueOrDefault(named) is { IsOpen: true } && NeedsFailure(atom, named);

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
