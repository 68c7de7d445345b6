using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>
/// Warns of the jobs that still need what an input deleted or made smaller. It runs once the whole input is applied, so that a
/// definition which is deleted and inserted again, or deleted together with its jobs, gives no warning.
/// </summary>
internal sealed class DependantCheck(RuleContext context, LoadOptions options)
{
    private const string InUse = "still-in-use";

    private readonly CapacityCheck _capacity = new(context);

    /// <summary>Jobs are not indexed by machine or resource, so this reads all jobs, but only when a change needs it.</summary>
    private ILookup<(string Noun, string Name), Use>? _uses;

    public void Warn(IEnumerable<KeyValuePair<string, StatementResult>> deletedJobs, IEnumerable<CatalogChange> changes)
    {
        var missing = deletedJobs.Where(deleted => options.VerifyReferences && context.Jobs[deleted.Key] is null);
        foreach (var (name, result) in missing)
        {
            foreach (var dependant in context.Jobs.DependantsOfJob(name, context.Instance))
            {
                var value = context.Conditions.NeedsDefined(dependant.Definition, name) ? "false" : "true";
                result.Warn("undefined-job", $"{dependant.Name} has a condition on {name}, which is now {value}");
            }
        }
        foreach (var change in changes)
        {
            if (change.Before is MachineDefinition machine) CheckMachine(change, machine);
            else if (change.Before is Resource resource) CheckResource(change, resource.Definition);
            else if (change.Noun == "instance" && context.Estate.ExternalInstances[change.Name] is null)
                WarnEach(change, InUse, use => $"{use.JobText} has a condition on the instance {change.Name}, now deleted");
        }
    }

    private static bool MayTakeLess(MachineDefinition before, MachineDefinition now) =>
        now.MaxLoad < (before.MaxLoad ?? int.MaxValue) || !before.Members.SequenceEqual(now.Members);

    private void CheckMachine(CatalogChange change, MachineDefinition before)
    {
        var (name, now) = (change.Name, context.Estate.Machines[change.Name]);
        if (now is null || (before.Members.Count > 0 && now.Members.Count == 0))
        {
            var fate = now is null ? "is deleted" : "has no member left";
            var outcome = before.Members.Count > 0 || (before.NodeName ?? name) != name
                ? $"it now waits for an agent named {name}"
                : $"it runs there only while an agent named {name} answers, and without that machine's limits";
            WarnEach(change, InUse, use => $"{use.JobText} needs the machine {name}{use.Route}, which {fate}: {outcome}");
        }

        // Offline, the linter reports this.
        else if (!options.Offline && MayTakeLess(before, now))
        {
            WarnEach(change, "load-too-large", use => _capacity.LoadTooLarge(use.Definition));
        }
    }

    private void CheckResource(CatalogChange change, ResourceDefinition before)
    {
        if (context.Estate.Resources[change.Name] is not { } now)
        {
            WarnEach(change, InUse, use =>
                $"{use.JobText} needs the resource {change.Name}, which is deleted: it waits in RESWAIT until that is defined");
        }
        else if (!options.Offline && now.Definition.Amount < before.Amount)
        {
            WarnEach(change, "resource-too-small", use => use.Definition.Resources.Where(request => request.Name == before.Name)
                .Select(request => _capacity.ResourceTooSmall(use.Definition, request)).FirstOrDefault(text => text is not null));
        }
    }

    /// <summary>Adds one warning for each job for which <paramref name="describe"/> returns a text.</summary>
    private void WarnEach(CatalogChange change, string code, Func<Use, string?> describe)
    {
        _uses ??= context.Jobs.All().SelectMany(UsesBy).ToLookup(use => (use.Noun, use.Name));
        var found = _uses[(change.Noun, change.Name)].Select(use => (use.Job, Text: describe(use)));
        foreach (var (job, text) in found.Where(each => each.Text is not null).DistinctBy(each => each.Job))
            change.Result.Warn(code, job.State.Attempt?.Wait is null ? text! : $"{text} (it is {job.Status.AutoSysName()} now)");
    }

    private IEnumerable<Use> UsesBy(Job job)
    {
        // The saved definition, and that definition under this run's override and under the next run's.
        var versions = new[] { job.State.Attempt?.Override, job.State.NextOverride }.OfType<JobOverride>()
            .Select(change => JobReader.Read(job.Name, job.Saved.Attributes.WithOverride(change.Changes))).Prepend(job.Saved);
        string[] chosen = job.State.Attempt?.Wait?.ChosenMachine is { } byScript ? [byScript] : [];
        foreach (var version in versions)
        {
            foreach (var machine in version.Machines.Concat(chosen))
            {
                yield return new("machine", machine, job, version);
                foreach (var member in context.Estate.Machines[machine]?.Members ?? [])
                    yield return new("machine", member.Name, job, version, $" (in the virtual machine {machine})");
            }
            var places = context.Agents.CandidatesFor(version.Machines.Concat(chosen))
                .SelectMany(place => new[] { place.Machine, place.Pool }).Prepend(null).Distinct();
            foreach (var key in version.Resources.SelectMany(request => places.Select(on => ResourceKey.Of(request.Name, on))))
                yield return new("resource", key, job, version);
            foreach (var atom in version.ConditionAtoms().OfType<JobAtom>().Where(atom => !context.Conditions.IsLocal(atom)))
                yield return new("instance", atom.Instance!.ToUpperInvariant(), job, version);
        }
    }

    /// <summary>
    /// A job's use of a machine, resource or instance. <see cref="Route"/> names the virtual machine, if the job uses the machine
    /// through one.
    /// </summary>
    private sealed record Use(string Noun, string Name, Job Job, JobDefinition Definition, string Route = "")
    {
        public string JobText => ReferenceEquals(Definition, Job.Saved) ? Job.Name : $"{Job.Name}, as overridden,";
    }
}
