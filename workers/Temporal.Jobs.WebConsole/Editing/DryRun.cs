using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.WebConsole.Editing;

/// <summary><see cref="Action"/> is add, change, delete, or override for the next run alone.</summary>
internal sealed record ChangeRow(string Action, string Kind, string Name, IReadOnlyList<AttributeChange> Attributes);

/// <summary><see cref="Revision"/> is the revision of the definitions that the draft was checked against.</summary>
internal sealed record JilReview(long Revision, IReadOnlyList<FindingRow> Findings, IReadOnlyList<ChangeRow> Changes);

/// <summary>Applies a draft to a snapshot, under the user's policy, to see what saving it would do.</summary>
internal sealed class DryRun(Processor processor, Sql sql, Policy policy, long catalogRevision)
{
    /// <summary>Beyond this many jobs, reading them all at once is cheaper than reading each.</summary>
    private const int ManyJobs = 3000;

    private readonly Estate _before = new(new StoredEstate(() => sql));

    private JobIndex Jobs => processor.Estate.Jobs;

    public JilReview Of(string text)
    {
        var draft = new Draft(text, processor);
        var results = processor.Load(draft.Statements, new() { User = policy.Who?.ToString(), Policy = policy });
        var keys = results.Where(result => !result.IsRefused).Select(result => Definition.KeyOf(result.Statement))
            .Union(Jobs.Redefined.Concat(Jobs.Removed).OrderBy(job => job.Id).Select(job => (DefinitionKind.Job, job.Name)))
            .ToList();
        List<ChangeRow> changes = [.. keys.SelectMany(ChangesOf)];
        var problems = draft.Problems.Concat(results.SelectMany(result => result.Problems)).Select(FindingRow.Of);
        return new(
            catalogRevision,
            [.. problems.Concat(Lints(draft)).Distinct().OrderBy(each => (each.Line ?? int.MaxValue, each.Column))], changes);
    }

    private static Definition? Overridden(Job? job) => job is null ? null : new(
        DefinitionKind.Job, job.Name,
        job.State.NextOverride is { } next ? job.Saved.Attributes.WithOverride(next.Changes) : job.Saved.Attributes);

    private IEnumerable<ChangeRow> ChangesOf((DefinitionKind Kind, string Name) key)
    {
        if (Change.Between(Draft.Find(_before, key), Draft.Find(processor.Estate, key)) is { IsEmpty: false } change)
            yield return new(change.Action, change.Target.Noun, key.Name, change.Attributes);
        if (key.Kind == DefinitionKind.Job && Jobs[key.Name] is { } job && _before.Jobs[key.Name] is var old
            && job.State.NextOverride != old?.State.NextOverride)
            yield return new("override", "job", key.Name, Overridden(job)!.ChangesFrom(Overridden(old)));
    }

    /// <summary>The lint findings for the draft's jobs, and any for their boxes or for a dependency cycle with them.</summary>
    private IEnumerable<FindingRow> Lints(Draft draft)
    {
        var written = draft.Written.Where(each => !each.IsRefused && Loader.IsOnJob(each)).ToLookup(each => each.Name);
        var edited = written.Select(each => Jobs[each.Key]).OfType<Job>().ToList();
        var related = Related(edited);

        // Ignore how jobs last ended, as a check of files does: tonight's statuses must not hide that a job cannot start
        // tomorrow.
        foreach (var job in related.Where(job => job.Status.HasEnded()).ToList())
            Jobs.Set(job, job.State with { Status = JobStatus.Inactive });
        var roots = edited.Select(Jobs.RootOf).ToHashSet();
        return
            from lint in Linter.Check(processor, related)
            where written.Contains(lint.Job.Name) || lint.Code == "never-starts"
                || (lint.Code == "box-never-finishes" && roots.Contains(Jobs.RootOf(lint.Job)))
            let position = written[lint.Job.Name].LastOrDefault()?.PositionOf(lint.Attribute)
            select FindingRow.At(position, Severity.Warning, lint.Code, lint.Message);
    }

    private List<Job> Related(List<Job> edited)
    {
        var (context, found, seen) = (processor.Rules(), edited.ToList(), edited.ToHashSet());
        for (var at = 0; at < found.Count; at++)
        {
            if (at == ManyJobs) Jobs.All();
            var job = found[at];
            var next = job.Saved.ConditionAtoms().Select(context.JobOf).Append(Jobs.BoxOf(job)).Concat(Jobs.MembersOf(job));
            found.AddRange(next.OfType<Job>().Where(seen.Add).ToList());
        }
        return [.. found.OrderBy(job => job.Id)];
    }
}
