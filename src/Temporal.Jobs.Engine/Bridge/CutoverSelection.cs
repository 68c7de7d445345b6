using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>The top-level jobs that a cut-over's flags choose. A box moves with all that is inside it.</summary>
internal sealed class CutoverSelection
{
    public CutoverSelection(JobIndex jobs, JobFilter filter)
    {
        var matching = jobs.All().Where(job => Matches(filter, job)).ToLookup(jobs.RootOf);
        foreach (var tree in matching)
        {
            // A box that names no application or group goes with its members'.
            var root = tree.Key;
            var followsMembers = filter.Names.Count == 0
                && (filter.Applications.Count == 0 || root.Saved.Application is null)
                && (filter.Groups.Count == 0 || root.Saved.Group is null);
            if (tree.Contains(root) || followsMembers) Roots.Add(root);
            else Objections.Add($"{tree.First().Name} is inside {root.Name}, and can move only with that box");
        }

        var parts = filter.Names.Select(name => ($"-J {name}", filter with { Names = [name] }))
            .Concat(filter.Applications.Select(name => ($"-I {name}", filter with { Applications = [name] })))
            .Concat(filter.Groups.Select(name => ($"-B {name}", filter with { Groups = [name] })));
        foreach (var (flag, part) in parts)
        {
            if (!matching.SelectMany(tree => tree).Any(job => Matches(part, job))) Objections.Add($"{flag} selects no job");
        }
    }

    public List<Job> Roots { get; } = [];
    public List<string> Objections { get; } = [];

    private static bool Matches(JobFilter filter, Job job) => filter.Matches(job.Name, job.Saved.Application, job.Saved.Group);
}
