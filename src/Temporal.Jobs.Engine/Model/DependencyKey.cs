using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>Keys of the dependency index: a job's own name, or a name behind a prefix that ends in a colon.</summary>
internal static class DependencyKey
{
    /// <summary>A calendar may lean on others, so every job with a calendar follows them all.</summary>
    public const string Calendars = "calendars:";

    private const string Globals = "global:";

    /// <summary>A name may hold colons but not begin with one, so a colon sets apart one that reads as another key.</summary>
    public static string Job(string name, string? instance = null) =>
        instance is not null ? $"{Instance(instance)}{name}"
        : name == Calendars || name.StartsWith(Globals, StringComparison.Ordinal) ? $":{name}"
        : name;

    /// <summary>What the subjects of another instance's jobs begin with.</summary>
    public static string Instance(string instance) => $"^{instance.ToUpperInvariant()}:";

    public static string Global(string name) => $"{Globals}{name}";

    public static string Of(Atom atom) => atom is JobAtom job ? Job(job.Job, job.Instance) : Global(((GlobalAtom)atom).Name);

    public static IEnumerable<string> AllOf(JobDefinition job)
    {
        var atoms = job.ConditionAtoms().Select(Of);
        return job.Dates is { RunCalendar: not null } or { ExcludeCalendar: not null } ? atoms.Append(Calendars) : atoms;
    }
}
