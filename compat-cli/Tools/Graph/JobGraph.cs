using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;

namespace Temporal.Jobs.Cli.Tools.Graph;

/// <summary><see cref="Outside"/> is a global, another instance's job, or a job that is not defined.</summary>
internal enum NodeKind { Job, Box, Outside }

/// <summary>A node of the graph. Its id is generated, so that no name can be mistaken for syntax.</summary>
internal sealed record Node(string Id, string Label, NodeKind Kind, bool IsFocus, IReadOnlyList<Node> Members);

/// <summary>A plain success has no label. An edge that <see cref="EndsBox"/> comes from box_success or box_failure.</summary>
internal sealed record Edge(string From, string To, string? Label, bool EndsBox);

/// <summary>Jobs, nested in their boxes, and the conditions between them.</summary>
internal sealed record JobGraph(IReadOnlyList<Node> Nodes, IReadOnlyList<Edge> Edges)
{
    /// <summary>
    /// The whole estate, or the <paramref name="focus"/> and the jobs within <paramref name="depth"/> conditions of it.
    /// </summary>
    public static JobGraph Of(Processor processor, IReadOnlyList<Job> focus, int depth)
    {
        var (context, all) = (processor.Rules(), processor.Estate.Jobs.All());
        var shown = focus.Count == 0 ? [.. all] : Around(context, all, focus, depth);
        var outside = new OrderedDictionary<string, Node>();
        var edges = (
            from job in all.Where(shown.Contains)
            from dependency in Dependency.Of(job)
            let source = context.JobOf(dependency.Atom)
            where source is null || shown.Contains(source)
            select new Edge(
                source is null ? OutsideOf(dependency).Id : IdOf(source), IdOf(job), dependency.Label, dependency.EndsBox))
            .Distinct().ToList();
        return new([.. NodesOf(all.Where(job => context.Jobs.BoxOf(job) is null)), .. outside.Values], edges);

        List<Node> NodesOf(IEnumerable<Job> jobs) => [.. jobs.Where(shown.Contains).Select(job => new Node(
            IdOf(job), job.Name, job.IsBox ? NodeKind.Box : NodeKind.Job, focus.Contains(job),
            NodesOf(context.Jobs.MembersOf(job))))];

        Node OutsideOf(Dependency dependency)
        {
            var label = dependency.OutsideName(context);
            outside.TryAdd(label, new($"e{outside.Count + 1}", label, NodeKind.Outside, IsFocus: false, []));
            return outside[label];
        }
    }

    private static string IdOf(Job job) => $"j{job.Id}";

    /// <summary>
    /// The jobs to show. A box brings its members, and a job its enclosing boxes, since it waits for whatever they wait for.
    /// </summary>
    private static HashSet<Job> Around(RuleContext context, IReadOnlyList<Job> all, IReadOnlyList<Job> focus, int depth)
    {
        var links = all
            .SelectMany(job => job.Saved.ConditionAtoms().Select(context.JobOf).OfType<Job>(), (to, from) => (from, to))
            .ToList();
        var centre = focus.Concat(focus.SelectMany(context.Jobs.DescendantsOf)).ToList();
        var before = Reach(links.ToLookup(link => link.to, link => link.from), WithBoxes);
        var after = Reach(links.ToLookup(link => link.from, link => link.to), job => [job]);
        return [.. before.Concat(after).SelectMany(WithBoxes)];

        IEnumerable<Job> WithBoxes(Job job)
        {
            for (var each = job; each is not null; each = context.Jobs.BoxOf(each)) yield return each;
        }

        HashSet<Job> Reach(ILookup<Job, Job> next, Func<Job, IEnumerable<Job>> with)
        {
            var reached = new HashSet<Job>();
            var front = centre.SelectMany(with).Where(reached.Add).ToList();
            for (var distance = 0; distance < depth && front.Count > 0; distance++)
                front = [.. front.SelectMany(job => next[job]).SelectMany(with).Where(reached.Add)];
            return reached;
        }
    }
}
