using System.Text.Json.Serialization;

namespace Temporal.Jobs.Jil.Definitions;

internal sealed record ResourceDefinition(string Name, AttributeSet Attributes, ResourceType Type, int Amount)
{
    /// <summary>The machine that it is tied to, in lower case. Null if it serves the whole instance.</summary>
    public string? Machine => Attributes["machine"]?.ToLowerInvariant();

    public string Key => ResourceKey.Of(Name, Machine);
}

internal enum ResourceType { Renewable, Depletable, Threshold }

/// <summary>What a job asks for. As the record of what a job holds, its name is a <see cref="ResourceKey"/>.</summary>
internal sealed record ResourceRequest(string Name, int Quantity, FreePolicy Free)
{
    /// <summary>The quantity that stands for <c>QUANTITY=ALL</c>.</summary>
    public const int All = 0;

    [JsonIgnore]
    public bool IsAll => Quantity == All;
}

internal enum FreePolicy { OnSuccess, Always, Never }
