using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>
/// Allocates and releases resources. A job keeps its units through retries, and a rerun uses what a failed run kept.
/// </summary>
internal sealed class Resources(RuleContext context)
{
    /// <summary>The name of a resource of which the job cannot have enough now, or null.</summary>
    public string? Lacking(Job job, Func<string, long> promised) => job.Definition.Resources.FirstOrDefault(request =>
        context.Estate.Resources[request.Name] is not { } resource
        || resource.Definition.Amount - resource.Used - promised(request.Name) < StillNeeded(job, request))?.Name;

    public void Acquire(Job job)
    {
        foreach (var request in job.Definition.Resources)
        {
            var resource = context.Estate.Resources[request.Name]!;
            var needed = StillNeeded(job, request);
            if (resource.Definition.Type == ResourceType.Threshold || needed == 0) continue;
            context.Estate.Resources[request.Name] = resource with { Used = resource.Used + needed };
            context.Update(job, state => state with { Holdings = [.. state.Holdings, request with { Quantity = needed }] });
        }
    }

    /// <summary>At a run's end: depletable units are spent, and renewable ones return as the job's FREE says.</summary>
    public void RunEnded(Job job, bool succeeded)
    {
        Release(job, held => held.Free == FreePolicy.Always || (held.Free == FreePolicy.OnSuccess && succeeded)
            || !IsRenewable(held));
        if (succeeded && job.State.Holdings.Count > 0)
            context.Update(job, state => state with { SpentHoldings = state.Holdings.Count });
    }

    public void ReleaseAll(Job job) => Release(job, _ => true);

    /// <summary>The units that starting the job would take.</summary>
    public IEnumerable<(string Name, int Quantity)> Wanted(Job job) => job.Definition.Resources
        .Where(request => context.Estate.Resources[request.Name]?.Definition.Type != ResourceType.Threshold)
        .Select(request => (request.Name, StillNeeded(job, request)));

    private void Release(Job job, Func<ResourceRequest, bool> which)
    {
        if (job.State.Holdings.Count == 0) return;
        var released = job.State.Holdings.ToLookup(which);
        foreach (var held in released[true].Where(IsRenewable))
        {
            var resource = context.Estate.Resources[held.Name]!;
            context.Estate.Resources[held.Name] = resource with { Used = Math.Max(0, resource.Used - held.Quantity) };
        }
        context.Update(job, state => state with
        {
            Holdings = [.. released[false]],
            SpentHoldings = state.Holdings.Take(state.SpentHoldings).Count(held => !which(held)),
        });
        context.Admission.Reconsider();
    }

    private bool IsRenewable(ResourceRequest held) =>
        context.Estate.Resources[held.Name]?.Definition.Type == ResourceType.Renewable;

    private static int StillNeeded(Job job, ResourceRequest request) =>
        Math.Max(0, request.Quantity - job.State.Holdings.Skip(job.State.SpentHoldings)
            .Where(held => held.Name == request.Name).Sum(held => held.Quantity));
}
