using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>
/// Keys of the index that finds the jobs which depend on something. A job's key is its name; other keys have a prefix that ends
/// in a colon.
/// </summary>
internal static class DependencyKey
{
    /// <summary>
    /// One key for all calendars: a calendar may refer to others, so a change to any may affect every job that uses one.
    /// </summary>
    public const string Calendars = "calendars:";

    private const string Globals = "global:";

    /// <summary>A job name that looks like another kind of key gets a leading colon, with which no job name can begin.</summary>
    public static string Job(string name, string? instance = null) =>
        instance is not null ? $"{Instance(instance)}{name}"
        : name == Calendars || name.StartsWith(Globals, StringComparison.Ordinal) ? $":{name}"
        : name;

    /// <summary>The prefix of the keys of another instance's jobs.</summary>
    public static string Instance(string instance) => $"^{instance.ToUpperInvariant()}:";

    public static string Global(string name) => $"{Globals}{name}";

    public static string Of(Atom atom) => atom is JobAtom job ? Job(job.Job, job.Instance) : Global(((GlobalAtom)atom).Name);

    public static IEnumerable<string> AllOf(JobDefinition job)
    {
        var atoms = job.ConditionAtoms().Select(Of);
        return job.Dates is { RunCalendar: not null } or { ExcludeCalendar: not null } ? atoms.Append(Calendars) : atoms;
    }
}
