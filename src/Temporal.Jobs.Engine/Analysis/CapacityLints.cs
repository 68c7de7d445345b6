using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Jobs that ask for more than there is, even with nothing else running.</summary>
internal sealed class CapacityLints(RuleContext context)
{
    private readonly CapacityCheck _capacity = new(context);

    public IEnumerable<Lint> Check(Job job)
    {
        if (_capacity.LoadTooLarge(job.Saved) is { } overload) yield return new(job, "job_load", "load-too-large", overload);
        foreach (var request in job.Saved.Resources)
        {
            if ((_capacity.ResourceTooSmall(job.Saved, request) ?? _capacity.HeldByOwnBox(job, request)) is { } shortage)
                yield return new(job, "resources", "resource-too-small", shortage);
        }
    }
}
