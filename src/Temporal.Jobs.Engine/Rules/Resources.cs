using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>
/// What a job needs of one resource: <see cref="Quantity"/> in all, of which it has yet to take <see cref="Missing"/>.
/// <see cref="Resource"/> is null if none of that name is defined for the job.
/// </summary>
internal sealed record ResourceNeed(string Key, Resource? Resource, int Quantity, int Missing, FreePolicy Free)
{
    /// <summary>A threshold is only compared with.</summary>
    public bool TakesUnits => Missing > 0 && Resource is { Definition.Type: not ResourceType.Threshold };

    public bool IsShort(long promised = 0) =>
        Resource is null || (Missing > 0 && Resource.Definition.Amount - Resource.Used - promised < Missing);
}

/// <summary>
/// Allocates and releases resources. A job keeps its units through retries, and a rerun uses what a failed run kept.
/// </summary>
internal sealed class Resources(RuleContext context)
{
    /// <summary>Whether the job's resources may depend on its machine, since not all are defined for the instance.</summary>
    public bool DependOnMachine(JobDefinition job) =>
        job.Resources.Any(request => context.Estate.Resources[request.Name] is null);

    /// <summary>The resource that a name means on a machine: the instance's, the real machine's or the virtual one's.</summary>
    public Resource? Find(string name, CandidateMachine? place) => context.Estate.Resources[name]
        ?? (place is null ? null : context.Estate.Resources[ResourceKey.Of(name, place.Machine)])
        ?? (place?.Pool is null ? null : context.Estate.Resources[ResourceKey.Of(name, place.Pool)]);

    /// <summary>Lazy, so that a resource that is named twice sees what the first request took.</summary>
    public IEnumerable<ResourceNeed> NeedsOf(Job job, CandidateMachine? place) =>
        job.Definition.Resources.Select(request => NeedOf(job, request, Find(request.Name, place)));

    /// <summary>
    /// The job's needs on the first of its machines that has them all now, or else on the first where all are defined.
    /// </summary>
    public List<ResourceNeed> NeedsOf(Job job) => PlacesOf(job.Definition, job.State.Attempt?.Wait?.ChosenMachine)
        .Select(place => NeedsOf(job, place).ToList())
        .MinBy(needs => (needs.Exists(need => need.IsShort()), needs.Exists(need => need.Resource is null)))!;

    /// <summary>The machines on which to look for a job's resources. Null stands for the instance alone.</summary>
    public List<CandidateMachine?> PlacesOf(JobDefinition job, string? chosen = null) =>
        DependOnMachine(job) && context.Agents.CandidatesFor(chosen is null ? job.Machines : [chosen]) is [_, ..] places
            ? [.. places]
            : [null];

    public void Acquire(Job job, CandidateMachine? place)
    {
        foreach (var need in NeedsOf(job, place).Where(need => need.TakesUnits))
        {
            context.Estate.Resources[need.Key] = need.Resource! with { Used = need.Resource.Used + need.Missing };
            context.Update(job, state => state with { Holdings = [.. state.Holdings, new(need.Key, need.Missing, need.Free)] });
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

    private static ResourceNeed NeedOf(Job job, ResourceRequest request, Resource? resource)
    {
        var key = resource?.Definition.Key ?? request.Name;
        var held = job.State.Holdings.Skip(job.State.SpentHoldings).Where(each => each.Name == key).Sum(each => each.Quantity);

        // ALL of a depletable resource is what is left of it. It is never nothing, so that an amount of 0 stops the job.
        var quantity = !request.IsAll ? request.Quantity : Math.Max(1, resource switch
        {
            { Definition.Type: ResourceType.Depletable } => resource.Definition.Amount - resource.Used + held,
            _ => resource?.Definition.Amount ?? 0,
        });
        return new(key, resource, quantity, Math.Max(0, quantity - held), request.Free);
    }
}
