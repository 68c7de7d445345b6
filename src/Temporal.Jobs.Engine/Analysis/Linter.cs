using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>A warning about a valid definition that will not do what its author expects.</summary>
internal sealed record Lint(Job Job, string Attribute, string Code, string Message);

/// <summary>Checks an estate as a whole. Whatever the estate does not show is assumed to be in order.</summary>
internal static class Linter
{
    /// <summary><paramref name="readProfile"/> gives the text of the profile at a path, or null if it cannot be read.</summary>
    public static List<Lint> Check(Processor processor, Func<string, string?>? readProfile = null) =>
        Check(processor, processor.Estate.Jobs.All(), isWholeEstate: true, readProfile);

    /// <summary>With each job, <paramref name="jobs"/> must hold its box, its members and all that its conditions name.</summary>
    public static List<Lint> Check(Processor processor, IReadOnlyList<Job> jobs) =>
        Check(processor, jobs, isWholeEstate: false, readProfile: null);

    /// <summary>The job of this estate that an atom names, if any.</summary>
    public static Job? JobOf(this RuleContext context, Atom atom) =>
        atom is JobAtom named && context.Conditions.IsLocal(named) ? context.Jobs[named.Job] : null;

    private static List<Lint> Check(
        Processor processor, IReadOnlyList<Job> jobs, bool isWholeEstate, Func<string, string?>? readProfile)
    {
        var context = processor.Rules();
        var deadlocks = new Deadlocks(context, jobs);
        return
        [
            .. deadlocks.Find(),
            .. jobs.Where(job => job.IsBox).Select(box => new StuckBox(context, box).Find()).OfType<Lint>(),
            .. jobs.Where(deadlocks.CanStart).Select(job => FanIn.Check(context, job)).OfType<Lint>(),
            .. jobs.SelectMany(new DateLints(context).Check),
            .. jobs.SelectMany(new CapacityLints(context).Check),
            .. jobs.SelectMany(new GlobalLints(context, jobs, isWholeEstate).Check),
            .. jobs.SelectMany(new ShellLints(readProfile).Check),
        ];
    }
}
