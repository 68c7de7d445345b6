using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Changes;

/// <summary>
/// Turns a plan into the JIL statements that carry it out. <paramref name="sourceOf"/> finds a definition's statement in the
/// files, so that errors point there.
/// </summary>
internal sealed class PlanStatements(Func<Definition, JilStatement?> sourceOf)
{
    /// <summary>
    /// A box is inserted before its members and deleted after them, and changes its job type only once it is empty.
    /// </summary>
    public List<JilStatement> For(IEnumerable<Change> plan)
    {
        var changes = plan.Where(change => change.Target.Calendar is null).ToList();
        var endsBox = changes.Where(change => change.New is not null)
            .ToLookup(change => change is { Old.Job.Type: JobType.Box, New.Job.Type: not JobType.Box });
        var deletions = changes.Where(change => change.New is null).Reverse();
        return [.. endsBox[false].Concat(deletions).Concat(endsBox[true].Reverse()).SelectMany(For)];
    }

    private IEnumerable<JilStatement> For(Change change) => change switch
    {
        { New: null } => [Delete(change.Target)],
        { Old: null } => [Insert(change.New)],

        // An update can add members but not remove or reorder them. The load that a machine carries outlives its definition.
        _ when change.Old.Members.Count + change.New.Members.Count > 0 =>
            [Delete(change.Old), Insert(change.New)],

        // An update cannot change these.
        _ when change.Attributes.Any(attribute => attribute.Name is "res_type" or "connectionprofile_type") =>
            [Delete(change.Old), Insert(change.New)],

        // A job gets every attribute whose text changed, since one of its defaults depends on another attribute. A resource must
        // not, since setting its amount restocks it.
        { New.Kind: DefinitionKind.Job } => [Update(change.New, Respelt(change.Old.Attributes, change.New.Attributes))],
        _ => [Update(change.New, change.Attributes.Select(attribute => attribute.Name))],
    };

    private static IEnumerable<string> Respelt(AttributeSet old, AttributeSet desired) => desired.Values.Concat(old.Values)
        .Select(value => value.Name).Distinct().Where(name => !old.All(name).SequenceEqual(desired.All(name)));

    private JilStatement Update(Definition definition, IEnumerable<string> names) => Statement(
        "update",
        definition,
        from name in definition.Kind == DefinitionKind.Resource ? names.Union(TieOf(definition).Select(tie => tie.Name)) : names
        from value in definition.Attributes.All(name).DefaultIfEmpty("")
        select new AttributeValue(name, value));

    private static IEnumerable<AttributeValue> TieOf(Definition resource) =>
        resource.Attributes.Values.Where(value => value.Name == "machine");

    /// <summary>A plan deletes a connection profile that is in use only to insert it again.</summary>
    private JilStatement Delete(Definition definition) => Statement("delete", definition, definition.Kind switch
    {
        DefinitionKind.Resource => TieOf(definition),
        DefinitionKind.ConnectionProfile => [new("force", "y")],
        _ => [],
    });

    private JilStatement Insert(Definition definition) => Statement("insert", definition, definition.Attributes.Values);

    private JilStatement Statement(string verb, Definition definition, IEnumerable<AttributeValue> values)
    {
        var source = sourceOf(definition) ?? new("", "", new("<prune>", 1, 1), []);
        return new(
            $"{verb}_{definition.Noun}", definition.JilName, source.Position,
            [.. values.Select(value => new JilPair(value.Name, value.Value, source.PositionOf(value.Name)))]);
    }
}
