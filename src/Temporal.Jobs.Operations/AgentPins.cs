using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Trust;

namespace Temporal.Jobs.Operations;

/// <summary>Decides whether an agent may serve a machine.</summary>
internal static class AgentPins
{
    /// <summary>
    /// A pinned machine accepts only its own claim store. Any other accepts a store that has a pass for a key of the instance.
    /// </summary>
    public static bool MayServe(Sql sql, string machine, string store, IReadOnlyList<string>? passes) =>
        AgentPinTable.Of(sql, machine) is { } pin
            ? pin == store
            : InstanceKeys.ForAgents(sql).Select(key => key.PassFor(store)).OfType<string>().Intersect(passes ?? []).Any();
}
