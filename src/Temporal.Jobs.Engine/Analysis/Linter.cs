using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Something that a job is allowed to say, but that will not do what its author expects.</summary>
internal sealed record Lint(Job Job, string Attribute, string Code, string Message);

/// <summary>Looks at an estate as a whole. Whatever the estate does not show is assumed to turn out well.</summary>
internal static class Linter
{
    /// <summary><paramref name="readProfile"/> gives the text of the profile at a path, or null if it cannot be read.</summary>
    public static List<Lint> Check(Processor processor, Func<string, string?>? readProfile = null) =>
        Check(processor, processor.Estate.Jobs.All(), isWholeEstate: true, readProfile);

    /// <summary>With each job, <paramref name="jobs"/> must hold its box, its members and all that its conditions name.</summary>
    public static List<Lint> Check(Processor processor, IReadOnlyList<Job> jobs) =>
        Check(processor, jobs, isWholeEstate: false, readProfile: null);

    /// <summary>The rules that the processor decides by, for questions only.</summary>
    public static RuleContext Rules(this Processor processor) =>
        new(processor.Estate, processor.Settings, processor.Instance, processor.Now);

    /// <summary>The job of this estate that an atom names, if any.</summary>
    public static Job? JobOf(this RuleContext step, Atom atom) =>
        atom is JobAtom named && step.Conditions.IsLocal(named) ? step.Jobs[named.Job] : null;

    private static List<Lint> Check(
        Processor processor, IReadOnlyList<Job> jobs, bool isWholeEstate, Func<string, string?>? readProfile)
    {
        var step = processor.Rules();
        var deadlocks = new Deadlocks(step, jobs);
        return
        [
            .. deadlocks.Find(),
            .. jobs.Where(job => job.IsBox).Select(box => new StuckBox(step, box).Find()).OfType<Lint>(),
            .. jobs.Where(deadlocks.CanStart).Select(job => FanIn.Check(step, job)).OfType<Lint>(),
            .. jobs.SelectMany(new DateLints(step).Check),
            .. jobs.SelectMany(new CapacityLints(step).Check),
            .. jobs.SelectMany(new GlobalLints(step, jobs, isWholeEstate).Check),
            .. jobs.SelectMany(new ShellLints(readProfile).Check),
        ];
    }
}
