using System.Globalization;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Explanation;

/// <summary>The atoms that keep a condition false. <paramref name="follow"/> explains a job that has yet to finish.</summary>
internal sealed class ConditionReasons(Processor processor, Func<Job, Reason> follow)
{
    public List<Reason> Of(Job job) => job.Definition.Condition is { } condition
        ? [.. FalseAtoms(condition, job).Distinct().Select(atom => Of(atom, job))]
        : [];

    /// <summary>A false atom beside a true alternative blocks nothing, and is left out.</summary>
    private List<Atom> FalseAtoms(Condition condition, Job job)
    {
        if (condition is not Chain chain) return processor.Holds(condition, job) ? [] : [(Atom)condition];
        var atoms = FalseAtoms(chain.First, job);
        foreach (var (connective, operand) in chain.Links)
        {
            var more = FalseAtoms(operand, job);
            if (connective == Connective.Or && (atoms.Count == 0 || more.Count == 0)) atoms.Clear();
            else atoms.AddRange(more);
        }
        return atoms;
    }

    private Reason Of(Atom atom, Job owner) => new(ReasonKind.Condition, owner.Name, $"It needs {ConditionText.Format(atom)}.")
    {
        Causes = [atom is GlobalAtom global ? OfGlobal(global, owner) : OfJob((JobAtom)atom, owner)],
    };

    private Reason OfGlobal(GlobalAtom atom, Job owner)
    {
        var text = processor.Estate.Globals[atom.Name] is { } set
            ? $"The global {atom.Name} is \"{set.Value}\" since {set.SetAt.ToText(processor.Zone)}."
            : $"The global {atom.Name} is not set.";
        var value = atom.Comparison is Comparison.Equal or Comparison.LessOrEqual or Comparison.GreaterOrEqual ? atom.Value
            : decimal.TryParse(atom.Value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
                && Math.Abs(number) < long.MaxValue
                ? (number + (atom.Comparison == Comparison.Less ? -1 : 1)).ToString(CultureInfo.InvariantCulture)
                : null;
        return new(ReasonKind.Global, owner.Name, text)
        {
            Remedy = value is null or SentEvent.DeleteGlobal ? Remedy.Force(owner) : Remedy.SetGlobal(atom.Name, value),
        };
    }

    private Reason OfJob(JobAtom atom, Job owner)
    {
        if (atom.Instance?.Equals(processor.Instance, StringComparison.OrdinalIgnoreCase) == false)
            return OfOtherInstance(atom, owner);
        if (processor.Estate.Jobs[atom.Job] is not { } job)
            return new(ReasonKind.UndefinedJob, atom.Job, $"The job {atom.Job} is not defined.") { Remedy = Remedy.Force(owner) };
        if (job.Status == JobStatus.OnIce)
        {
            var text = $"{job.Name} is ON_ICE, which counts as success and as nothing else.";
            return new(ReasonKind.Iced, job.Name, text) { Remedy = Remedy.Force(owner) };
        }
        if (job.IsBusy || !job.Status.HasEnded()) return follow(job);

        var ended = job.State.LastEnd is { } end ? $" at {end.ToText(processor.Zone)}" : "";
        var outcome = $"{job.Name} ended in {job.Status.AutoSysName()}{ended}";
        if (atom.LookBack is { } lookBack && processor.Holds(atom with { LookBack = null }, owner))
        {
            var limit = lookBack == Duration.Zero ? $"before {owner.Name} last ended" : $"more than {lookBack.ToText()} ago";
            return new(ReasonKind.StaleLookBack, job.Name, $"{outcome}, {limit}.") { Remedy = Remedy.Force(job) };
        }

        var code = job.State.ExitCode is { } exit && !job.IsBox ? $" with exit code {exit}" : "";
        if (job.Status == JobStatus.Success || atom is not StatusAtom { Test: StatusTest.Success })
            return new(ReasonKind.OtherOutcome, job.Name, $"{outcome}{code}.") { Remedy = Remedy.Force(owner) };
        return Failed(job, $"{outcome}{code}.");
    }

    /// <summary>
    /// The remedy for a failed box is to rerun its failed members; starting the box would repeat those that succeeded.
    /// </summary>
    private Reason Failed(Job job, string text)
    {
        var members = processor.Estate.Jobs.MembersOf(job);
        var isRepairable = job.Status == JobStatus.Failure && members.All(member => member.Status != JobStatus.Inactive);
        List<Reason> causes =
        [
            .. members.Where(member => isRepairable && member.Status is JobStatus.Failure or JobStatus.Terminated)
                .Select(member => Failed(member, $"Its member {member.Name} ended in {member.Status.AutoSysName()}.")),
        ];
        return new(ReasonKind.Failed, job.Name, text) { Causes = causes, Remedy = causes.Count == 0 ? Remedy.Force(job) : null };
    }

    private Reason OfOtherInstance(JobAtom atom, Job owner)
    {
        var instance = atom.Instance!.ToUpperInvariant();
        var known = processor.Estate.ExternalJobs[DependencyKey.Of(atom)] is { } facts
            ? $"it was last heard to be {facts.Status.AutoSysName()}"
            : "nothing has been heard of it";
        var text = $"{atom.Job} belongs to the instance {instance}, and {known}.";
        return new(ReasonKind.OtherInstance, $"{atom.Job}^{instance}", text) { Remedy = Remedy.Force(owner) };
    }
}
