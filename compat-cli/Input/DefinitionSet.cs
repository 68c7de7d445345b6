using System.Text;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Input;

/// <summary>All the definitions of an instance or of some files, by kind, with each box before its members.</summary>
internal sealed class DefinitionSet
{
    private readonly OrderedDictionary<(DefinitionKind, string), Definition> _all = [];

    private DefinitionSet(IEnumerable<Definition> others, JobIndex jobs)
    {
        var inOrder = jobs.All().Where(job => jobs.BoxOf(job) is null).SelectMany(root => jobs.DescendantsOf(root).Prepend(root));
        foreach (var definition in others.OrderBy(other => other.Name, StringComparer.Ordinal)
            .Concat(inOrder.Select(job => Definition.Of(job.Saved))).OrderBy(each => each.Kind))
        {
            _all[definition.Key] = definition;
        }

        Copies = jobs.All().Where(job => !job.RunsHere).Select(job => (DefinitionKind.Job, job.Name)).ToHashSet();
    }

    /// <summary>The jobs that the bridge has copied from AutoSys, and that AutoSys still runs.</summary>
    public IReadOnlySet<(DefinitionKind, string)> Copies { get; }

    public IReadOnlyList<Definition> All => _all.Values;

    public Definition? this[(DefinitionKind, string) key] => _all.GetValueOrDefault(key);

    public static DefinitionSet Loaded(OfflineEstate files)
    {
        var estate = files.Processor.Estate;
        return new(
            [
                .. files.Calendars.Select(Definition.Of),
                .. On(estate.Machines, DefinitionKind.Machine, machine => machine.Attributes),
                .. On(estate.Resources, DefinitionKind.Resource, resource => resource.Definition.Attributes),
                .. On(estate.ExternalInstances, DefinitionKind.Xinst, attributes => attributes),
                .. On(estate.Monitors, DefinitionKind.Monbro, attributes => attributes),
                .. On(estate.JobTypes, DefinitionKind.JobType, attributes => attributes),
                .. On(estate.ConnectionProfiles, DefinitionKind.ConnectionProfile, attributes => attributes),
                .. On(estate.Globs, DefinitionKind.Glob, glob => glob.Attributes()),
            ],
            estate.Jobs);

        static IEnumerable<Definition> On<T>(TrackedCache<T> cache, DefinitionKind kind, Func<T, AttributeSet> attributes)
            where T : class =>
            from change in cache.Changes
            where change.Value is not null
            select new Definition(kind, change.Name, attributes(change.Value));
    }

    /// <summary>One snapshot of the caller's instance.</summary>
    public static (InstanceContext Instance, DefinitionSet Definitions) Live(Caller caller) => caller.Use(
        null,
        session => Ledger.Inspect(
            session.Database, (processor, sql) => (InstanceContext.Of(processor, sql), Stored(processor, sql))));

    public static DefinitionSet Stored(Processor processor, Sql sql) => new(
        [
            .. Catalog.Cycles(sql, NamePattern.All).Concat(Catalog.Calendars(sql, NamePattern.All)).Select(Definition.Of),
            .. Catalog.AttributeDefinitions(sql),
            .. ObjectQueries.Definitions(sql),
        ],
        processor.Estate.Jobs);

    public InputFile ExportJil(string name) => Export(name, text =>
    {
        foreach (var each in All.Where(each => each.Calendar is null))
            JilWriter.Write(text, $"insert_{each.Noun}", each.JilName, each.Attributes);
    });

    public InputFile ExportCalendars(string name) =>
        Export(name, text => CalendarFile.Write(text, All.Select(each => each.Calendar).OfType<CalendarDefinition>()));

    private static InputFile Export(string name, Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        return new(name, Encoding.UTF8.GetBytes(text.ToString())) { IsExport = true };
    }
}
