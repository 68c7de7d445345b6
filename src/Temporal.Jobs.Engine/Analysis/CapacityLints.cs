using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Jobs that ask for more than there is, even with nothing else running.</summary>
internal sealed class CapacityLints(Step step)
{
    private readonly Dictionary<string, int> _capacities = [];

    public IEnumerable<Lint> Check(Job job)
    {
        if (job.Saved is { JobLoad: > 0 and var load, Priority: > 0, Machines: [_, ..] machines }
            && machines.Max(CapacityOf) is var most && most < load)
        {
            yield return new(job, "job_load", "load-too-large",
                $"{job.Name} queues for ever: its job_load is {load}, and {string.Join(", ", machines)} takes at most {most}");
        }
        foreach (var request in job.Saved.Resources)
        {
            if (step.Estate.Resources[request.Name]?.Definition.Amount is { } amount && amount < request.Quantity)
            {
                yield return new(job, "resources", "resource-too-small",
                    $"{job.Name} waits in RESWAIT: it asks for {request.Quantity} of {request.Name}, whose amount is {amount}");
            }
        }
    }

    private int CapacityOf(string machine) => _capacities.TryGetValue(machine, out var known) ? known : _capacities[machine] =
        step.Agents.CandidatesFor([machine])
            .Max(real => Math.Min(real.MaxLoad ?? int.MaxValue, real.PoolMaxLoad ?? int.MaxValue));
}
