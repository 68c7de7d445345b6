using System.Collections.Concurrent;
using Temporal.Jobs.Sandbox.Runs;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>The service behind every route: the namespaces, each made when it is first named.</summary>
internal sealed class Frontend(Gate gate)
{
    private readonly ConcurrentDictionary<string, Space> namespaces = [];
    private readonly ClosedRuns closedRuns = new();

    public Space this[string name] => name.Length > 0
        ? namespaces.GetOrAdd(name, _ => new(name, gate, closedRuns))
        : throw Errors.Invalid("Namespace not set on request.");
}
