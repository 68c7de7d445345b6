using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>
/// A node of an AND/OR graph: something that can happen once all, or any, of its inputs can. Nodes that only wait for each other
/// stay unreachable.
/// </summary>
internal sealed class AndOrNode(bool needsAll)
{
    private readonly List<AndOrNode> _inputs = [];
    private readonly List<AndOrNode> _outputs = [];
    private int _reachableInputs;

    public bool IsReachable { get; private set; }

    public AndOrNode? FirstUnreachableInput => _inputs.Find(input => !input.IsReachable);

    private bool IsSatisfied => needsAll ? _reachableInputs == _inputs.Count : _reachableInputs > 0;

    public static AndOrNode All(params IEnumerable<AndOrNode> inputs) => new AndOrNode(needsAll: true).After(inputs);

    public static AndOrNode Any(params IEnumerable<AndOrNode> inputs) => new AndOrNode(needsAll: false).After(inputs);

    public static AndOrNode Constant(bool isReachable) => new(needsAll: isReachable);

    public static AndOrNode Of(Condition? condition, Func<Atom, AndOrNode> ofAtom) => condition switch
    {
        null => Constant(true),
        Chain chain => chain.Links.Aggregate(
            Of(chain.First, ofAtom),
            (left, link) => new AndOrNode(link.Connective == Connective.And).After(left, Of(link.Operand, ofAtom))),
        _ => ofAtom((Atom)condition),
    };

    /// <summary>Marks all that is reachable among these nodes and their inputs, visiting each edge twice.</summary>
    public static void Propagate(params IEnumerable<AndOrNode> nodes)
    {
        var seen = nodes.ToHashSet();
        var pending = new Stack<AndOrNode>(seen);
        while (pending.TryPop(out var node))
        {
            foreach (var input in node._inputs.Where(seen.Add)) pending.Push(input);
        }

        pending = new(seen.Where(node => node.IsSatisfied));
        while (pending.TryPop(out var node))
        {
            if (node.IsReachable) continue;
            node.IsReachable = true;
            foreach (var output in node._outputs)
            {
                output._reachableInputs++;
                if (output.IsSatisfied) pending.Push(output);
            }
        }
    }

    public AndOrNode After(params IEnumerable<AndOrNode> inputs)
    {
        foreach (var input in inputs)
        {
            _inputs.Add(input);
            input._outputs.Add(this);
        }
        return this;
    }
}
