using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.WebConsole.Editing;

/// <summary>
/// The JIL in the editor. It is read as <c>jil</c> reads it, except that an insert of an existing object replaces it, as in
/// <c>apply</c>.
/// </summary>
internal sealed class Draft
{
    private readonly List<Problem> _problems;

    /// <summary>The objects that earlier statements have named. A later insert of one is not turned into a replacement.</summary>
    private readonly HashSet<(DefinitionKind, string)> _touched = [];

    public Draft(string text, Processor stored)
    {
        var document = JilReader.Read(text, "editor");
        _problems = [.. document.Problems];
        Written = document.Statements;
        Statements = [.. Written.SelectMany(statement => Interpret(statement, stored))];
    }

    public IReadOnlyList<JilStatement> Written { get; }

    public IReadOnlyList<JilStatement> Statements { get; }

    /// <summary>The problems that can be found without applying the statements.</summary>
    public IReadOnlyList<Problem> Problems => _problems;

    public static Definition? Find(Estate estate, (DefinitionKind Kind, string Name) key) => key.Kind == DefinitionKind.Job
        ? estate.Jobs[key.Name] is { } job ? Definition.Of(job.Saved) : null
        : (key.Kind switch
        {
            DefinitionKind.Machine => estate.Machines[key.Name]?.Attributes,
            DefinitionKind.Resource => estate.Resources[key.Name]?.Definition.Attributes,
            DefinitionKind.Xinst => estate.ExternalInstances[key.Name],
            DefinitionKind.Monbro => estate.Monitors[key.Name],
            _ => Definition.ObjectIn(estate, key.Kind, key.Name),
        }) is { } attributes ? new(key.Kind, key.Name, attributes) : null;

    private List<JilStatement> Interpret(JilStatement statement, Processor stored)
    {
        // A blob is part of its job, and no definition of its own that an insert could replace.
        if (statement.IsRefused || statement.Subcommand == "insert_blob") return [statement];
        var (key, jobs) = (Definition.KeyOf(statement), stored.Estate.Jobs);
        if (statement.Subcommand is "delete_box" or "delete_job" && jobs[statement.Name] is { } deleted)
            _touched.UnionWith(jobs.DescendantsOf(deleted).Select(member => (DefinitionKind.Job, member.Name)));
        return _touched.Add(key) && statement.Subcommand.StartsWith("insert_", StringComparison.Ordinal)
            && Find(stored.Estate, key) is { } old
                ? Replace(old, statement, stored)
                : [statement];
    }

    private List<JilStatement> Replace(Definition old, JilStatement insert, Processor stored)
    {
        var alone = new Processor(new(new ZoneSource(stored.Estate)), stored.Settings, stored.Instance, stored.Now);
        var result = alone.Load([insert], new() { Offline = true })[0];
        if (result.IsRefused || Find(alone.Estate, old.Key) is not { } desired)
        {
            _problems.AddRange(result.Problems.Where(problem => problem.Severity == Severity.Error));
            return [];
        }
        var change = Change.Between(old, desired.AsStoredOver(old));
        return change.IsEmpty ? [] : new PlanStatements(_ => insert).For([change]);
    }

    private sealed class ZoneSource(Estate estate) : EstateSource
    {
        public override string? ZoneEntry(string name) => estate.ZoneEntries[name];
    }
}
