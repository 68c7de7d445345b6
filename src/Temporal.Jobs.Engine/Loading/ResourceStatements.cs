using System.Globalization;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>Works out what a subcommand makes of a resource.</summary>
internal sealed class ResourceStatements(RuleContext context)
{
    /// <summary>The jobs that hold resource units. Found once, since no job takes units while statements are applied.</summary>
    private List<Job>? _holders;

    /// <summary>The keys that each name has had. Some may have been deleted since.</summary>
    private Dictionary<string, HashSet<string>>? _keys;

    /// <summary>The resource that the statement means. One that is on a single machine need not name it.</summary>
    public string KeyOf(StatementResult result)
    {
        var (name, key) = (result.Statement.Name, ResourceKey.Of(result.Statement));
        if (context.Estate.Resources[key] is not null) return key;

        _keys ??= context.Estate.ResourceKeys().GroupBy(ResourceKey.NameIn)
            .ToDictionary(same => same.Key, same => same.ToHashSet());
        var known = _keys.TryGetValue(name, out var keys) ? keys : _keys[name] = [];
        var others = known.Where(each => context.Estate.Resources[each] is not null).Order(StringComparer.Ordinal).ToList();
        known.Add(key);
        if (result.Statement.Subcommand == "insert_resource")
        {
            if (others is [var other, ..] && (key == name || other == name))
                result.Refuse("duplicate-resource", $"the resource {other} exists already, so {key} cannot");
            return key;
        }

        if (key != name || others.Count == 0) return key;
        if (others.Count > 1)
            result.Refuse("missing-attribute", $"the resource {name} is on several machines, so name the machine");
        return others[0];
    }

    public Resource? Changed(string key, Resource? old, StatementResult result)
    {
        var statement = result.Statement;
        if (statement.Subcommand == "delete_resource") return null;

        // The machine only says which resource is meant.
        var pairs = statement.Pairs.Where(pair => old is null || pair.Name != "machine");
        var definition = ResourceReader.Read(key, ResourceReader.Update(old?.Definition.Attributes ?? AttributeSet.Empty, pairs));
        var amount = statement.Pairs.LastOrDefault(pair => pair.Name == "amount")?.Value;
        var isRelative = old is not null && amount is ['+' or '-', ..];
        if (amount is ['+' or '-', ..])
            definition = WithAmount(definition, definition.Amount + (isRelative ? (long)old!.Definition.Amount : 0), result);

        result.Add(ResourceReader.Validate(definition, statement));
        if (old is not null && definition.Type != old.Definition.Type)
            result.Refuse("invalid-value", $"the res_type of {key} cannot change; delete it and insert it again", "res_type");

        // Renewable units stay in use until their jobs return them, even if the resource was deleted meanwhile.
        if (definition.Type == ResourceType.Renewable) return new(definition, old?.Used ?? UnitsHeld(key));

        var spent = amount is null || isRelative ? old?.Used ?? 0 : 0;
        if (definition.Amount >= 0 && definition.Amount < spent)
            result.Refuse("invalid-value", $"only {old!.Definition.Amount - spent} of {key} are left to take away", "amount");
        return new(definition, spent);
    }

    /// <summary>The amount is stored without a sign, so that an export sets it rather than adds to it.</summary>
    private static ResourceDefinition WithAmount(ResourceDefinition definition, long amount, StatementResult result)
    {
        if (amount > int.MaxValue)
        {
            result.Refuse("invalid-value", $"the amount of {definition.Key} can be at most {int.MaxValue}", "amount");
            return definition;
        }

        JilPair pair = new("amount", amount.ToString(CultureInfo.InvariantCulture), default);
        return ResourceReader.Read(definition.Key, ResourceReader.Update(definition.Attributes, [pair]));
    }

    private int UnitsHeld(string key)
    {
        _holders ??= [.. context.Jobs.All().Where(job => job.State.Holdings.Count > 0)];
        return _holders.SelectMany(job => job.State.Holdings).Where(held => held.Name == key).Sum(held => held.Quantity);
    }
}
