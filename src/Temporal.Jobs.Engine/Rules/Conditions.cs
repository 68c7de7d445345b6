using System.Globalization;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>
/// A job's state when it triggered a dependant. The dependant is evaluated against it, even if the status has changed again.
/// </summary>
internal sealed record TriggerSnapshot(string Key, JobFacts Facts);

/// <summary>Says whether conditions hold.</summary>
internal sealed class Conditions(RuleContext context)
{
    private const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;

    public bool Holds(Condition? condition, Job owner, TriggerSnapshot? snapshot = null) =>
        condition is null || Evaluate(condition, atom => IsTrue(atom, owner, snapshot));

    /// <summary>
    /// Whether a job that waited must go on waiting because of a <c>notrunning()</c> rival. Its other atoms held when it
    /// was started, and what became of them since does not matter.
    /// </summary>
    public bool IsExcluded(Job job)
    {
        if (job.Definition.Condition is not { } condition || !condition.Atoms.Any(NamesRunningRival)) return false;
        if (Holds(condition, job)) return false;
        return Evaluate(condition, atom => IsExclusion(atom) || IsTrue(atom, job, null))
            || !Evaluate(condition, atom => !NamesRunningRival(atom));
    }

    /// <summary>What an atom makes of a job that is not defined.</summary>
    public bool HoldsIfUndefined(Atom atom) =>
        IsExclusion(atom) && context.Settings.Has(ReleaseDifference.UndefinedJobNotRunning);

    /// <summary>Whether the owner's conditions test that job in a way that is false if it is not defined.</summary>
    public bool NeedsDefined(JobDefinition owner, string job) =>
        owner.ConditionAtoms().Any(atom => DependencyKeyOf(atom) == DependencyKey.Job(job) && !HoldsIfUndefined(atom));

    public static bool IsExclusion(Atom atom) => atom is StatusAtom { Test: StatusTest.NotRunning };

    /// <summary>An atom that names this instance is an ordinary one.</summary>
    public string DependencyKeyOf(Atom atom) =>
        atom is JobAtom job && IsLocal(job) ? DependencyKey.Job(job.Job) : DependencyKey.Of(atom);

    public bool IsLocal(JobAtom atom) => atom.Instance?.Equals(context.Instance, StringComparison.OrdinalIgnoreCase) ?? true;

    private static bool Evaluate(Condition condition, Func<Atom, bool> isTrue)
    {
        if (condition is not Chain chain) return isTrue((Atom)condition);
        var result = Evaluate(chain.First, isTrue);
        foreach (var (connective, operand) in chain.Links)
            result = connective == Connective.And ? result && Evaluate(operand, isTrue) : result || Evaluate(operand, isTrue);
        return result;
    }

    private bool NamesRunningRival(Atom atom) => IsExclusion(atom) && FactsOf((JobAtom)atom)?.Status.CountsAsRunning() == true;

    private bool IsTrue(Atom atom, Job owner, TriggerSnapshot? snapshot)
    {
        if (atom is GlobalAtom global)
            return context.Estate.Globals[global.Name] is { } set
                && Satisfies(global.Comparison, Compare(set.Value, global.Value));

        var jobAtom = (JobAtom)atom;
        var usesSnapshot = snapshot is not null && !IsExclusion(atom) && snapshot.Key == DependencyKeyOf(atom);
        var facts = usesSnapshot ? snapshot!.Facts : FactsOf(jobAtom);
        if (facts is null) return IsLocal(jobAtom) && HoldsIfUndefined(atom);
        if (facts.Status == JobStatus.OnIce)
            return atom is StatusAtom { Test: StatusTest.Success or StatusTest.Done or StatusTest.NotRunning };
        return Matches(jobAtom, facts) && IsRecent(jobAtom, facts, owner);
    }

    private JobFacts? FactsOf(JobAtom atom) =>
        !IsLocal(atom) ? context.Estate.ExternalJobs[DependencyKey.Of(atom)]
        : context.Jobs[atom.Job] is { } job ? JobFacts.Of(job.State)
        : null;

    private static bool Matches(JobAtom atom, JobFacts facts) => atom switch
    {
        ExitCodeAtom exit =>
            facts.Status.HasEnded() && facts.ExitCode is { } code && Satisfies(exit.Comparison, code.CompareTo(exit.Value)),
        StatusAtom { Test: StatusTest.Success } => facts.Status == JobStatus.Success,
        StatusAtom { Test: StatusTest.Failure } => facts.Status == JobStatus.Failure,
        StatusAtom { Test: StatusTest.Terminated } => facts.Status == JobStatus.Terminated,
        StatusAtom { Test: StatusTest.Done } => facts.Status.HasEnded(),
        _ => !facts.Status.CountsAsRunning(),
    };

    private bool IsRecent(JobAtom atom, JobFacts facts, Job owner)
    {
        if (atom.LookBack is not { } lookBack) return true;
        if (lookBack == Duration.Zero) return owner.State.EndTurn == 0 || facts.EndTurn > owner.State.EndTurn;
        return (IsExclusion(atom) ? facts.StatusAt : facts.LastEnd) >= context.Now - lookBack;
    }

    private static int Compare(string left, string right) =>
        Number(left) is { } a && Number(right) is { } b ? a.CompareTo(b) : string.CompareOrdinal(left, right);

    private static decimal? Number(string text) =>
        decimal.TryParse(text, PlainNumber, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static bool Satisfies(Comparison comparison, int order) => comparison switch
    {
        Comparison.Equal => order == 0,
        Comparison.NotEqual => order != 0,
        Comparison.Less => order < 0,
        Comparison.LessOrEqual => order <= 0,
        Comparison.Greater => order > 0,
        _ => order >= 0,
    };
}
