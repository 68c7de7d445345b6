using System.Collections.Concurrent;
using Temporal.Jobs.Sandbox.Runs;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>The service behind every route: the namespaces, each made when it is first named.</summary>
internal sealed class Frontend(StateLock gate)
{
    private readonly ConcurrentDictionary<string, NamespaceData> _namespaces = [];
    private readonly ClosedRuns _closedRuns = new();

    public NamespaceData this[string name] => name.Length > 0
        ? _namespaces.GetOrAdd(name, _ => new(name, gate, _closedRuns))
        : throw Errors.Invalid("Namespace not set on request.");
}
