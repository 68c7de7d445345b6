using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>One atom of a job's conditions, as an arrow in a graph.</summary>
internal sealed record Dependency(string Attribute, Atom Atom)
{
    /// <summary>It comes from box_success or box_failure.</summary>
    public bool EndsBox => Attribute != "condition";

    /// <summary>The arrow's label. A plain <c>success()</c> in <c>condition</c> has none.</summary>
    public string? Label
    {
        get
        {
            var test = Atom is StatusAtom { Test: StatusTest.Success, LookBack: null } ? null : ConditionText.Format(Atom);
            return !EndsBox ? test : test is null ? Attribute : $"{Attribute}: {test}";
        }
    }

    public static IEnumerable<Dependency> Of(Job job) =>
        job.Saved.Conditions().SelectMany(each => each.Condition.Atoms, (each, atom) => new Dependency(each.Attribute, atom));

    /// <summary>
    /// The name of a target that is no job of this estate: a global, another instance's job, or an undefined job.
    /// </summary>
    public string OutsideName(RuleContext context) => Atom is not JobAtom job ? $"global {((GlobalAtom)Atom).Name}"
        : context.Conditions.IsLocal(job) ? $"{job.Job} (undefined)" : $"{job.Job}^{job.Instance}";
}
