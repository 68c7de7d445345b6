using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>Patterns of names, applications and groups. A job must match one of each list that is not empty.</summary>
internal sealed record JobFilter(IReadOnlyList<string> Names, IReadOnlyList<string> Applications, IReadOnlyList<string> Groups)
{
    public bool IsEmpty => Names.Count + Applications.Count + Groups.Count == 0;

    public bool Matches(string name, string? application, string? group) =>
        MatchesAny(Names, name) && MatchesAny(Applications, application) && MatchesAny(Groups, group);

    /// <summary>An underscore is literal: as a wildcard it could match other teams' jobs, and end their holds.</summary>
    public static bool MatchesAny(IReadOnlyList<string> patterns, string? text) => patterns.Count == 0 || (text is not null
        && patterns.Any(pattern => pattern == "ALL"
            || FileSystemName.MatchesSimpleExpression(pattern.Replace('%', '*'), text, ignoreCase: false)));
}

/// <summary>
/// The jobs whose state is imported: those that a filter matches, and all inside them, since a box runs its members whatever
/// they are called. A member does not bring its box, whose other members the other scheduler may still run.
/// </summary>
internal sealed partial class ImportSelection
{
    private readonly Processor _processor;
    private readonly JobFilter _filter;
    private readonly HashSet<Job> _selected;
    private readonly Lazy<HashSet<string>> _otherJobsGlobals;

    public ImportSelection(Processor processor, JobFilter filter)
    {
        (_processor, _filter) = (processor, filter);
        var all = Index.All();
        _selected = [.. all.Where(job => Matches(filter, job)).SelectMany(job => Index.DescendantsOf(job).Prepend(job))];
        Jobs = [.. all.Where(_selected.Contains)];
        _otherJobsGlobals = new(() => [.. all.Except(Jobs).SelectMany(GlobalsOf).Except(Jobs.SelectMany(GlobalsOf))]);
    }

    /// <summary>In the order defined.</summary>
    public IReadOnlyList<Job> Jobs { get; }

    private JobIndex Index => _processor.Estate.Jobs;

    /// <summary>
    /// A pattern that matches no job, if any. It may be mistyped, and the jobs meant would then run under neither scheduler.
    /// </summary>
    public string? UnmatchedPattern() => _filter.Names.Select(name => (Flag: "-J", name, Filter: _filter with { Names = [name] }))
        .Concat(_filter.Applications.Select(name => (Flag: "-I", name, Filter: _filter with { Applications = [name] })))
        .Concat(_filter.Groups.Select(name => (Flag: "-B", name, Filter: _filter with { Groups = [name] })))
        .Where(each => !Jobs.Any(job => Matches(each.Filter, job)))
        .Select(each => $"{each.Flag} {Jil.MessageText.Quote(each.name)}").FirstOrDefault();

    /// <summary>Of a job that is not defined here, only the name is known.</summary>
    public bool Includes(string name) => Index[name] is { } job ? _selected.Contains(job) : _filter.Matches(name, null, null);

    /// <summary>A global that no definition names is included, since a selected job's script may read it.</summary>
    public bool IncludesGlobal(string name) => !_otherJobsGlobals.Value.Contains(name);

    /// <summary>Where the selection cuts through a box or a condition, so that a job could run twice or not at all.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var job in Jobs)
        {
            if (NearestHeld(Index.BoxOf(job)) is { } box && !_selected.Contains(Index.BoxOf(job)!))
                yield return
                    $"{job.Name} does not run here while its unselected box {box.Name} is {box.ShownStatus.AutoSysName()}";
            if (IsOfAnother(_filter.Applications, job.Saved.Application) || IsOfAnother(_filter.Groups, job.Saved.Group))
                yield return $"{job.Name} is of another application or group, and moves with its box {job.Saved.BoxName}";
            var named = job.Saved.ConditionAtoms().OfType<JobAtom>()
                .Where(atom => atom.Instance?.Equals(_processor.Instance, StringComparison.OrdinalIgnoreCase) != false);
            foreach (var name in named.Select(atom => atom.Job).Distinct())
            {
                if (Index[name] is { } other && !_selected.Contains(other) && NearestHeld(other) is not null)
                    yield return $"{job.Name} has a condition on {name}, which is not selected and does not run here yet";
            }
        }

        static bool IsOfAnother(IReadOnlyList<string> patterns, string? own) =>
            own is not null && !JobFilter.MatchesAny(patterns, own);
    }

    private static bool Matches(JobFilter filter, Job job) => filter.Matches(job.Name, job.Saved.Application, job.Saved.Group);

    private static IEnumerable<string> GlobalsOf(Job job) =>
    [
        .. job.Saved.ConditionAtoms().OfType<GlobalAtom>().Select(atom => atom.Name),
        .. job.Saved.Attributes.Values.Where(attribute => attribute.Name != "description")
            .SelectMany(attribute => GlobalReferences.In(attribute.Name, attribute.Value)).Select(global => global.Name),
        .. GlobalFlag().Matches(job.Saved.Command ?? "").Select(flag => flag.Groups["name"].Value),
    ];

    /// <summary>The job, or the nearest box around it, that is held here.</summary>
    private Job? NearestHeld(Job? job) =>
        job is null || StateImport.KeepsFromRunning(job.ShownStatus) ? job : NearestHeld(Index.BoxOf(job));

    // As sendevent and autostatus take it.
    [GeneratedRegex("""\s-G\s*["']?(?<name>[\w.#@-]+)""")]
    private static partial Regex GlobalFlag();
}
