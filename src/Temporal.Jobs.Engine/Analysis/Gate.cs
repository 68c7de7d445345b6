using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>
/// Something that can happen once all, or any, of its inputs can. Gates that only wait for each other stay shut.
/// </summary>
internal sealed class Gate(bool needsAll)
{
    private readonly List<Gate> _inputs = [];
    private readonly List<Gate> _outputs = [];
    private int _openInputs;

    public bool IsOpen { get; private set; }

    public Gate? FirstShutInput => _inputs.Find(input => !input.IsOpen);

    private bool IsSatisfied => needsAll ? _openInputs == _inputs.Count : _openInputs > 0;

    public static Gate All(params IEnumerable<Gate> inputs) => new Gate(needsAll: true).After(inputs);

    public static Gate Any(params IEnumerable<Gate> inputs) => new Gate(needsAll: false).After(inputs);

    public static Gate Constant(bool isOpen) => new(needsAll: isOpen);

    public static Gate Of(Condition? condition, Func<Atom, Gate> ofAtom) => condition switch
    {
        null => Constant(true),
        Chain chain => chain.Links.Aggregate(
            Of(chain.First, ofAtom),
            (left, link) => new Gate(link.Connective == Connective.And).After(left, Of(link.Operand, ofAtom))),
        _ => ofAtom((Atom)condition),
    };

    /// <summary>Opens all that can open among these gates and their inputs, visiting each wire twice.</summary>
    public static void Settle(params IEnumerable<Gate> gates)
    {
        var seen = gates.ToHashSet();
        var pending = new Stack<Gate>(seen);
        while (pending.TryPop(out var gate))
        {
            foreach (var input in gate._inputs.Where(seen.Add)) pending.Push(input);
        }

        pending = new(seen.Where(gate => gate.IsSatisfied));
        while (pending.TryPop(out var gate))
        {
            if (gate.IsOpen) continue;
            gate.IsOpen = true;
            foreach (var output in gate._outputs)
            {
                output._openInputs++;
                if (output.IsSatisfied) pending.Push(output);
            }
        }
    }

    public Gate After(params IEnumerable<Gate> inputs)
    {
        foreach (var input in inputs)
        {
            _inputs.Add(input);
            input._outputs.Add(this);
        }
        return this;
    }
}
