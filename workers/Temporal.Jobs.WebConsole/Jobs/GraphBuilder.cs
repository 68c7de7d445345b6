using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;

namespace Temporal.Jobs.WebConsole.Jobs;

/// <summary>
/// A node without a status is not a job of this instance; it may be a global. <see cref="IsOutside"/> marks a node that is shown
/// only because another depends on it.
/// </summary>
internal sealed record GraphNode(string Name, string? Type, JobStatus? Status, bool IsOutside);

/// <summary>A dependency. One on plain success has no label.</summary>
internal sealed record GraphEdge(string From, string To, string? Label, bool Holds);

internal sealed record Graph(IReadOnlyList<GraphNode> Nodes, IReadOnlyList<GraphEdge> Edges, bool IsCutShort);

/// <summary>
/// Builds a dependency graph, reading only the jobs that it draws. A box is one node, with the edges of all the jobs inside it.
/// </summary>
internal sealed class GraphBuilder(Processor processor)
{
    private const int MaxJobs = 200;

    private readonly RuleContext _context = processor.Rules();

    public Graph Of(Job focus)
    {
        var found = focus.IsBox ? [.. _context.Jobs.MembersOf(focus)] : Around(focus);
        var shown = found.Take(MaxJobs).ToHashSet();
        var nodes = new OrderedDictionary<string, GraphNode>();
        foreach (var job in shown.OrderBy(job => job.Id)) nodes[job.Name] = NodeOf(job, isOutside: false);

        var edges = new List<GraphEdge>();
        foreach (var target in shown.OrderBy(job => job.Id))
        {
            foreach (var (job, use) in UsesWithin(target, focus.IsBox))
            {
                var named = _context.JobOf(use.Atom);
                var source = named is null ? null : Enclosing(named, shown) ?? named;
                if (source == target) continue;
                var node = source is null
                    ? new(use.OutsideName(_context), null, null, true)
                    : NodeOf(source, !shown.Contains(source));
                if (nodes.Count >= 2 * MaxJobs && !nodes.ContainsKey(node.Name)) continue;
                nodes.TryAdd(node.Name, node);
                var label = source == named ? use.Label : use.Label ?? $"s({named!.Name})";
                edges.Add(new(node.Name, target.Name, label, processor.Holds(use.Atom, job)));
            }
        }
        return new([.. nodes.Values], [.. edges.Distinct()], found.Count > MaxJobs || nodes.Count >= 2 * MaxJobs);
    }

    private static GraphNode NodeOf(Job job, bool isOutside) =>
        new(job.Name, job.Saved.Attributes["job_type"], job.ShownStatus, isOutside);

    private IEnumerable<(Job Job, Dependency Use)> UsesWithin(Job target, bool withMembers) =>
        from job in withMembers ? _context.Jobs.DescendantsOf(target).Prepend(target) : [target]
        from use in Dependency.Of(job)
        select (job, use);

    private Job? Enclosing(Job job, HashSet<Job> shown) =>
        shown.Contains(job) ? job : _context.Jobs.BoxOf(job) is { } box ? Enclosing(box, shown) : null;

    /// <summary>The job with its upstream and downstream jobs, nearest first.</summary>
    private List<Job> Around(Job focus)
    {
        List<Job> found = [focus], before = [focus], after = [focus];
        HashSet<Job> seen = [focus];
        while (before.Count + after.Count > 0 && found.Count <= MaxJobs)
        {
            before = [.. before.SelectMany(Dependency.Of).Select(use => _context.JobOf(use.Atom)).OfType<Job>().Where(seen.Add)];
            after = [.. after.SelectMany(job => _context.Jobs.DependantsOfJob(job.Name, _context.Instance)).Where(seen.Add)];
            found.AddRange([.. before, .. after]);
        }
        return found;
    }
}
