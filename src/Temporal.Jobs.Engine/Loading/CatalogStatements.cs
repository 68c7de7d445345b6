using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>What a definition was before the input first changed it, and the last statement that changed it.</summary>
internal sealed record CatalogChange(string Noun, string Name, object Before, StatementResult Result);

/// <summary>The subcommands on machines, resources, other instances and monitors.</summary>
internal sealed class CatalogStatements(RuleContext context, LoadOptions options)
{
    private readonly OrderedDictionary<(string Noun, string Name), CatalogChange> _changed = [];

    /// <summary>The jobs that hold resource units. Found once, since no job takes units while statements are applied.</summary>
    private List<Job>? _holders;

    /// <summary>The definitions that were updated or deleted.</summary>
    public IReadOnlyList<CatalogChange> Changed => _changed.Values;

    public void Apply(StatementResult result)
    {
        var statement = result.Statement;
        switch (statement.Subcommand[(statement.Subcommand.IndexOf('_', StringComparison.Ordinal) + 1)..])
        {
            case "machine":
                Apply(result, "machine", context.Estate.Machines, statement.Name.ToLowerInvariant(), old => Machine(old, result));
                break;
            case "resource":
                Apply(result, "resource", context.Estate.Resources, statement.Name, old => Resource(old, result));
                break;
            case "xinst":
                var instance = statement.Name.ToUpperInvariant();
                Apply(result, "instance", context.Estate.ExternalInstances, instance, old => Merged(old, statement));
                break;
            default:
                Apply(result, "monitor", context.Estate.Monitors, statement.Name, old => Monitor(old, result));
                break;
        }
        context.Admission.Reconsider();
    }

    private static bool Is(JilStatement statement, string verb) =>
        statement.Subcommand.StartsWith(verb, StringComparison.Ordinal);

    private static AttributeSet? Merged(AttributeSet? old, JilStatement statement) => Is(statement, "delete") ? null : new(
        [.. (old?.Values ?? []).Concat(AttributeSet.Of(statement.Pairs).Values)
            .GroupBy(attribute => attribute.Name).Select(same => same.Last()).Where(attribute => attribute.Value.Length > 0)]);

    private static AttributeSet? Monitor(AttributeSet? old, StatementResult result)
    {
        var (name, attributes) = (result.Statement.Name, Merged(old, result.Statement));
        if (attributes is not null && new MonitorDefinition(name, attributes).MissingPart is { } lack)
            result.Refuse("missing-attribute", $"{name} needs {lack}");
        return attributes;
    }

    private static MachineDefinition? Machine(MachineDefinition? old, StatementResult result)
    {
        var statement = result.Statement;
        if (Is(statement, "delete") && statement.Pairs.All(pair => pair.Name != "machine")) return null;
        var attributes = Is(statement, "delete") ? MachineReader.RemoveMembers(old!.Attributes, statement.Pairs)
            : old is null ? AttributeSet.Of(statement.Pairs)
            : MachineReader.Update(old.Attributes, statement.Pairs);
        var machine = MachineReader.Read(statement.Name, attributes);
        result.Add(MachineReader.Validate(machine, statement));
        return machine;
    }

    private Resource? Resource(Resource? old, StatementResult result)
    {
        var statement = result.Statement;
        if (Is(statement, "delete")) return null;
        var attributes = ResourceReader.Update(old?.Definition.Attributes ?? AttributeSet.Empty, statement.Pairs);
        var definition = ResourceReader.Read(statement.Name, attributes);
        result.Add(ResourceReader.Validate(definition, statement));

        // Renewable units stay in use until their jobs return them, even if the resource was deleted meanwhile.
        if (definition.Type == ResourceType.Renewable)
            return new(definition, old is { Definition.Type: ResourceType.Renewable } ? old.Used : UnitsHeld(statement.Name));
        var restocks = statement.Pairs.Any(pair => pair.Name == "amount");
        return new(definition, restocks ? 0 : old?.Used ?? 0);
    }

    private int UnitsHeld(string resource)
    {
        _holders ??= [.. context.Jobs.All().Where(job => job.State.Holdings.Count > 0)];
        return _holders.SelectMany(job => job.State.Holdings).Where(held => held.Name == resource).Sum(held => held.Quantity);
    }

    private void Apply<T>(StatementResult result, string noun, TrackedCache<T> cache, string key, Func<T?, T?> change)
        where T : class
    {
        var (statement, old) = (result.Statement, cache[key]);
        if (Is(statement, "insert") && old is not null)
        {
            var update = statement.Subcommand.Replace("insert", "update", StringComparison.Ordinal);
            result.Refuse($"duplicate-{noun}", $"the {noun} {statement.Name} exists already; {update} changes it");
        }
        else if (!Is(statement, "insert") && old is null)
        {
            result.Add(options.UndefinedSeverity, $"undefined-{noun}", $"the {noun} {statement.Name} is not defined");
        }
        else
        {
            var changed = change(old);
            if (result.IsRefused) return;
            cache[key] = changed;
            if ((_changed.GetValueOrDefault((noun, key))?.Before ?? old) is { } before)
                _changed[(noun, key)] = new(noun, key, before, result);
        }
    }
}
