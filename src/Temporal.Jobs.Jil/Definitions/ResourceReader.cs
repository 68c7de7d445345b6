using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>Reads, updates and checks the definitions of resources.</summary>
internal static class ResourceReader
{
    public static ResourceDefinition Read(string key, AttributeSet attributes)
    {
        var type = attributes["res_type"]?.ToUpperInvariant() switch
        {
            "D" => ResourceType.Depletable,
            "T" => ResourceType.Threshold,
            _ => ResourceType.Renewable,
        };
        return new(ResourceKey.NameIn(key), attributes, type, (int)(Values.Integer(attributes["amount"]) ?? 0));
    }

    public static AttributeSet Update(AttributeSet old, IEnumerable<JilPair> pairs) =>
        old.Merge(AttributeSet.Of(pairs).Values, OtherAttributes.Resource);

    public static IReadOnlyList<Problem> Validate(ResourceDefinition resource, JilStatement source)
    {
        var problems = new ProblemList();
        foreach (var name in (ReadOnlySpan<string>)["res_type", "amount"])
        {
            if (string.IsNullOrEmpty(resource.Attributes[name]))
                problems.Error(source.PositionOf(name), "missing-attribute", $"resource {resource.Name} needs {name}");
        }

        if (resource.Amount < 0)
            problems.Error(source.PositionOf("amount"), "invalid-value", $"{resource.Name} needs an amount of 0 or more");
        return problems.InFileOrder();
    }
}
