using System.Collections.Concurrent;
using Temporal.Jobs.Sandbox.Runs;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>The gRPC service behind every route. It holds the namespaces, and creates each when it is first named.</summary>
internal sealed class Frontend(StateLock stateLock)
{
    private readonly ConcurrentDictionary<string, NamespaceData> _namespaces = [];
    private readonly ClosedRuns _closedRuns = new();

    public NamespaceData this[string name] => name.Length > 0
        ? _namespaces.GetOrAdd(name, _ => new(name, stateLock, _closedRuns))
        : throw Errors.Invalid("Namespace not set on request.");
}
