using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Cli.Tools.Gitops;

/// <summary>
/// The changes that turn one set of definitions into another. <see cref="Kept"/> are those that stay though the files lack them.
/// </summary>
internal sealed record Plan(IReadOnlyList<Change> Changes, int Unchanged, IReadOnlyList<Definition> Kept)
{
    public static Plan BetweenFiles(DefinitionSet old, DefinitionSet desired) =>
        Of(old, desired, desired.All, [.. Absent(old, desired)]);

    /// <summary>
    /// What a remaining definition uses is never deleted: a member would run without its box, or a job wait for ever.
    /// </summary>
    public static Plan ForInstance(DefinitionSet stored, DefinitionSet desired, Func<Definition, bool> prunes)
    {
        var toDelete = Absent(stored, desired).Where(each => prunes(each) && !stored.Copies.Contains(each.Key))
            .ToDictionary(each => each.Key);
        var staying =
            new Stack<Definition>(desired.All.Concat(Absent(stored, desired).Where(each => !toDelete.ContainsKey(each.Key))));
        var resources = toDelete.Keys.Where(key => key.Kind == DefinitionKind.Resource)
            .ToLookup(key => (key.Kind, ResourceKey.NameIn(key.Name)));
        while (toDelete.Count > 0 && staying.TryPop(out var user))
        {
            foreach (var key in Uses(user).SelectMany(use => resources[use].DefaultIfEmpty(use)))
            {
                if (toDelete.Remove(key, out var used)) staying.Push(used);
            }
        }
        return Of(stored, desired, desired.All.Select(each => each.AsStoredOver(stored[each.Key])), [.. toDelete.Values]);
    }

    private static IEnumerable<Definition> Absent(DefinitionSet old, DefinitionSet desired) =>
        old.All.Where(each => desired[each.Key] is null);

    private static Plan Of(DefinitionSet old, DefinitionSet desired, IEnumerable<Definition> wanted, List<Definition> deleted)
    {
        var changes = wanted.Select(each => Change.Between(old[each.Key], each))
            .Where(change => !change.IsEmpty).ToList();
        var gone = deleted.Select(each => each.Key).ToHashSet();
        return new(
            [.. changes, .. deleted.Select(each => Change.Between(each, null))],
            desired.All.Count - changes.Count,
            [.. Absent(old, desired).Where(each => !gone.Contains(each.Key))]);
    }

    private static IEnumerable<(DefinitionKind, string)> Uses(Definition user)
    {
        var (job, extended) = (user.Job, user.Calendar as ExtendedCalendar);
        (DefinitionKind Kind, string? Name)[] uses =
        [
            (DefinitionKind.Job, job?.BoxName),
            (DefinitionKind.Calendar, job?.Dates?.RunCalendar),
            (DefinitionKind.Calendar, job?.Dates?.ExcludeCalendar),
            (DefinitionKind.Calendar, extended?.HolidayCalendar),
            (DefinitionKind.Cycle, extended?.CycleName),
            .. (job?.Machines ?? user.Members.Select(member => member.Name))
                .Select(name => (DefinitionKind.Machine, (string?)name)),
            .. job is null ? [] : Definition.ObjectsUsedBy(job).Select(use => (use.Kind, (string?)use.Name)),
            .. (job?.Resources ?? []).Select(request => (DefinitionKind.Resource, (string?)request.Name)),
            .. (job?.ConditionAtoms() ?? []).OfType<JobAtom>()
                .Select(atom => (DefinitionKind.Xinst, atom.Instance?.ToUpperInvariant())),
        ];
        return uses.Where(use => use.Name is not null).Select(use => (use.Kind, use.Name!));
    }
}
