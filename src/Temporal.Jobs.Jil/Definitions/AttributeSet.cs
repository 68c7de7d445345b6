namespace Temporal.Jobs.Jil.Definitions;

internal sealed record AttributeValue(string Name, string Value);

/// <summary>A definition's attributes as text, in order. A name repeats where the attribute adds up.</summary>
internal sealed record AttributeSet(IReadOnlyList<AttributeValue> Values)
{
    public static AttributeSet Empty { get; } = new([]);

    public string? this[string name] => Values.LastOrDefault(value => value.Name == name)?.Value;
}
