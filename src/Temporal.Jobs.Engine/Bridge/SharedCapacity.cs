using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>The limits that only one scheduler can keep, so that all jobs under one must be on the same side.</summary>
internal static class SharedCapacity
{
    /// <summary>Such as "the resource db" and "the load of m1".</summary>
    public static IEnumerable<string> Of(RuleContext context, Job job)
    {
        foreach (var place in context.Resources.PlacesOf(job.Saved))
        {
            foreach (var need in context.Resources.NeedsOf(job, place))
            {
                if (need.Resource?.Definition.Type != ResourceType.Threshold) yield return $"the resource {need.Key}";
            }
        }

        foreach (var place in job.Saved.JobLoad > 0 ? context.Agents.CandidatesFor(job.Saved.Machines) : [])
        {
            if (place.MaxLoad is not null) yield return $"the load of {place.Machine}";
            if (place.PoolMaxLoad is not null) yield return $"the load of {place.Pool}";
        }
    }
}
