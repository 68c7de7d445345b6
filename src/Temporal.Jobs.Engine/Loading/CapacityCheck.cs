using Temporal.Jobs.Engine.Model;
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
        AmountFor(job, request) is { } amount && amount < Math.Max(1, request.Quantity)
            ? $"{job.Name} waits in RESWAIT: it asks for {Asked(request)} of {request.Name}, whose amount is {amount}"
            : null;

    /// <summary>A box keeps its units until its members have ended, so a member that needs them too never starts.</summary>
    public string? HeldByOwnBox(Job job, ResourceRequest request)
    {
        if (context.Estate.Resources[request.Name]?.Definition is not { Type: ResourceType.Renewable, Amount: var amount })
            return null;

        var left = (long)amount - Units(request);
        for (var box = context.Jobs.BoxOf(job); box is not null && left >= 0; box = context.Jobs.BoxOf(box))
        {
            left -= box.Saved.Resources.Where(other => other.Name == request.Name).Sum(Units);
            if (left < 0)
                return $"{job.Name} waits in RESWAIT for ever: its box {box.Name} holds the {request.Name} that it needs";
        }

        return null;

        long Units(ResourceRequest asked) => asked.IsAll ? amount : asked.Quantity;
    }

    /// <summary>The greatest amount on any of the job's machines. Null if the resource is defined for none.</summary>
    public int? AmountFor(JobDefinition job, ResourceRequest request) =>
        context.Resources.PlacesOf(job).Max(place => context.Resources.Find(request.Name, place)?.Definition.Amount);

    private static string Asked(ResourceRequest request) => request.IsAll ? "all" : $"{request.Quantity}";

    private int CapacityOf(string machine) => _capacities.TryGetValue(machine, out var known) ? known : _capacities[machine] =
        context.Agents.CandidatesFor([machine])
            .Max(real => Math.Min(real.MaxLoad ?? int.MaxValue, real.PoolMaxLoad ?? int.MaxValue));
}
