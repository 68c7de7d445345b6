using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>Says whether a job asks for more than there is, even with nothing else running. Null means that it fits.</summary>
internal sealed class CapacityCheck(RuleContext context)
{
    private readonly Dictionary<string, int> _capacities = [];

    public string? LoadTooLarge(JobDefinition job) =>
        job is { JobLoad: > 0 and var load, Priority: > 0, Machines: [_, ..] machines }
            && machines.Max(CapacityOf) is var capacity && capacity < load
            ? $"{job.Name} queues for ever: its job_load is {load}, and {string.Join(", ", machines)} takes at most {capacity}"
            : null;

    public string? ResourceTooSmall(JobDefinition job, ResourceRequest request) =>
        context.Estate.Resources[request.Name]?.Definition.Amount is { } amount && amount < request.Quantity
            ? $"{job.Name} waits in RESWAIT: it asks for {request.Quantity} of {request.Name}, whose amount is {amount}"
            : null;

    private int CapacityOf(string machine) => _capacities.TryGetValue(machine, out var known) ? known : _capacities[machine] =
        context.Agents.CandidatesFor([machine])
            .Max(real => Math.Min(real.MaxLoad ?? int.MaxValue, real.PoolMaxLoad ?? int.MaxValue));
}
