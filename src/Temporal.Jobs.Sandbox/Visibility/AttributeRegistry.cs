using System.Text.Json;
using Temporalio.Api.OperatorService.V1;

namespace Temporal.Jobs.Sandbox.Visibility;

/// <summary>A namespace's search attributes, with the limits of Temporal's SQL visibility stores.</summary>
internal sealed class AttributeRegistry(string namespaceName)
{
    // The SDK writes this one whenever a workflow records a patch.
    private const string ChangeVersion = "TemporalChangeVersion";

    private static readonly string[] BuiltIn = ["WorkflowId", "RunId", "WorkflowType", "TaskQueue", "ExecutionStatus"];

    private readonly Dictionary<string, IndexedValueType> _custom = [];

    /// <summary>An attribute's value as a list: empty when unset, null when the payload is not JSON.</summary>
    public static IReadOnlyList<JsonElement>? Values(Payload payload)
    {
        if (payload.Data.IsEmpty)
            return [];

        try
        {
            var value = JsonElement.Parse(payload.Data.Span);
            return value.ValueKind switch
            {
                JsonValueKind.Null => [],
                JsonValueKind.Array => [.. value.EnumerateArray()],
                _ => [value],
            };
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>The type of an attribute that workflows may set, or null.</summary>
    public IndexedValueType? TypeOf(string name) =>
        name == ChangeVersion ? IndexedValueType.KeywordList : _custom.TryGetValue(name, out var type) ? type : null;

    public ListSearchAttributesResponse List() => new()
    {
        CustomAttributes = { _custom },
        SystemAttributes =
        {
            BuiltIn.ToDictionary(name => name, _ => IndexedValueType.Keyword),
            { ChangeVersion, IndexedValueType.KeywordList },
        },
    };

    /// <summary>Registers all or none. A name that is already there keeps its type.</summary>
    public void Add(IDictionary<string, IndexedValueType> attributes)
    {
        if (attributes.Keys.FirstOrDefault(name => name == ChangeVersion || BuiltIn.Contains(name)) is { } reserved)
            throw Errors.Invalid($"Search attribute {reserved} is reserved by system.");

        var added = attributes.Where(attribute => !_custom.ContainsKey(attribute.Key)).ToList();
        foreach (var (type, count) in _custom.Concat(added).CountBy(attribute => attribute.Value))
        {
            var max = type == IndexedValueType.Keyword ? Limits.KeywordAttributes : Limits.AttributesOfOtherTypes;
            if (type == IndexedValueType.Unspecified)
                throw Errors.Invalid("A search attribute needs a type.");
            if (count > max)
                throw Errors.Invalid($"A namespace cannot have more than {max} search attributes of type {type}");
        }

        added.ForEach(attribute => _custom.Add(attribute.Key, attribute.Value));
    }

    public string? ProblemWith(SearchAttributes? attributes) =>
        attributes?.IndexedFields.Select(field => ProblemWith(field.Key, field.Value)).OfType<string>().FirstOrDefault();

    private static bool Fits(IndexedValueType type, JsonElement value) => type switch
    {
        IndexedValueType.Int => value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out _),
        IndexedValueType.Double => value.ValueKind == JsonValueKind.Number,
        IndexedValueType.Bool => value.ValueKind is JsonValueKind.True or JsonValueKind.False,
        IndexedValueType.Datetime => value.ValueKind == JsonValueKind.String && value.TryGetDateTimeOffset(out _),
        _ => value.ValueKind == JsonValueKind.String,
    };

    private string? ProblemWith(string name, Payload payload)
    {
        if (TypeOf(name) is not { } type)
            return $"Namespace {namespaceName} has no mapping defined for search attribute {name}";
        if (payload.Data.Length > Limits.SearchAttributeBytes)
            return $"search attribute {name} value size {payload.Data.Length} exceeds size limit {Limits.SearchAttributeBytes}";

        var fits = Values(payload) is { } values
            && (values.Count <= 1 || type == IndexedValueType.KeywordList)
            && values.All(value => Fits(type, value));
        return fits ? null : $"invalid value for search attribute {name} of type {type}";
    }
}
