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
    private readonly ResourceStatements _resources = new(context);

    /// <summary>The definitions that were updated or deleted.</summary>
    public IReadOnlyList<CatalogChange> Changed => _changed.Values;

    public void Apply(StatementResult result)
    {
        var statement = result.Statement;
        switch (statement.Subcommand[(statement.Subcommand.IndexOf('_', StringComparison.Ordinal) + 1)..])
        {
            case "machine":
                Apply(result, "machine", context.Estate.Machines, statement.Name.ToLowerInvariant(), old => Machine(old, result));
                RemoveFromVirtualMachines(result, statement.Name.ToLowerInvariant());
                break;
            case "resource":
                var key = _resources.KeyOf(result);
                Apply(result, "resource", context.Estate.Resources, key, old => _resources.Changed(key, old, result));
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

    private MachineDefinition? Machine(MachineDefinition? old, StatementResult result)
    {
        var statement = result.Statement;
        if (Is(statement, "delete") && statement.Pairs.All(pair => pair.Name != "machine")) return null;
        var attributes = Is(statement, "delete") ? MachineReader.RemoveMembers(old!.Attributes, statement.Pairs)
            : old is null ? AttributeSet.Of(statement.Pairs)
            : MachineReader.Update(old.Attributes, statement.Pairs);
        var machine = MachineReader.Read(statement.Name, attributes);
        result.Add(MachineReader.Validate(machine, statement));
        if (old?.Attributes["type"] is { } type && !type.Equals(attributes["type"], StringComparison.OrdinalIgnoreCase)
            && context.Settings.Has(ReleaseDifference.UpdateLimits) && !options.IsCopy)
            result.Refuse("machine-type-change", $"the type of {machine.Name} cannot change; delete it and insert it", "type");
        return machine;
    }

    /// <summary>For <c>remove_references</c>: takes a deleted machine out of the virtual machines that list it.</summary>
    private void RemoveFromVirtualMachines(StatementResult result, string name)
    {
        var asked = AttributeSet.Of(result.Statement.Pairs)["remove_references"];
        if (!Is(result.Statement, "delete") || !JobReader.IsOn(asked) || result.IsRefused) return;
        if (context.Estate.Machines[name] is not null) return;

        foreach (var pool in context.Estate.MachineNames().Select(each => context.Estate.Machines[each]!))
        {
            if (pool.Members.All(member => member.Name != name)) continue;
            Apply(result, "machine", context.Estate.Machines, pool.Name, _ => MachineReader.Read(
                pool.Name, MachineReader.RemoveMembers(pool.Attributes, [new JilPair("machine", name, default)])));
        }
    }

    private void Apply<T>(StatementResult result, string noun, TrackedCache<T> cache, string key, Func<T?, T?> change)
        where T : class
    {
        var (statement, old) = (result.Statement, cache[key]);
        var name = noun == "resource" ? key : statement.Name;
        if (Is(statement, "insert") && old is not null)
        {
            var update = statement.Subcommand.Replace("insert", "update", StringComparison.Ordinal);
            result.Refuse($"duplicate-{noun}", $"the {noun} {name} exists already; {update} changes it");
        }
        else if (!Is(statement, "insert") && old is null)
        {
            result.Add(options.UndefinedSeverity, $"undefined-{noun}", $"the {noun} {name} is not defined");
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
