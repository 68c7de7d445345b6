namespace Temporal.Jobs.Sandbox.Visibility;

/// <summary>A run's current memo and search attributes. An upsert of null removes an entry.</summary>
internal sealed class RunProperties(AttributeRegistry registry)
{
    public Dictionary<string, Payload> Memo { get; } = [];

    public Dictionary<string, Payload> Attributes { get; } = [];

    public void Upsert(Memo? memo)
    {
        foreach (var (name, value) in memo?.Fields ?? [])
            Put(Memo, name, value);
    }

    public void Upsert(SearchAttributes? attributes)
    {
        foreach (var (name, value) in attributes?.IndexedFields ?? [])
        {
            // Clients decode a value by the type that the server puts on it.
            var typed = value.Clone();
            typed.Metadata["type"] = ByteString.CopyFromUtf8(registry.TypeOf(name).ToString());
            Put(Attributes, name, typed);
        }
    }

    private static void Put(Dictionary<string, Payload> fields, string name, Payload value)
    {
        if (value.Data.IsEmpty || value.Data.Span.SequenceEqual("null"u8) || value.Data.Span.SequenceEqual("[]"u8))
            fields.Remove(name);
        else
            fields[name] = value;
    }
}
