using System.Text.Json;
using System.Xml;
using Temporal.Jobs.Jil;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>A body's fields, from a flat JSON object or XML element. Callers often send the wrong <c>Content-Type</c>.</summary>
internal sealed class BodyFields
{
    private readonly Dictionary<string, string> _values = [];

    /// <summary>Each of <paramref name="known"/> is a field's name, and then its other spellings.</summary>
    public BodyFields(byte[] body, params string[][] known)
    {
        foreach (var (name, value) in Read(TextFile.Decode(body).Trim()))
        {
            // A mistyped "time" would otherwise start a job now.
            var field = Array.Find(known, names => names.Contains(name, StringComparer.OrdinalIgnoreCase))?[0]
                ?? throw ApiException.Invalid($"there is no field {MessageText.Quote(name)}"
                    + MessageText.Suggestion(name, known.Select(names => names[0])));
            if (value is not null && !_values.TryAdd(field, value)) throw ApiException.Invalid($"{field} is given twice");
        }
    }

    /// <summary>Null if the field is missing or empty.</summary>
    public string? this[string name] => Exact(name) is { Length: > 0 } value ? value : null;

    public string? Exact(string name) => _values.GetValueOrDefault(name);

    public string Required(string name) => this[name] ?? throw ApiException.Invalid($"the body needs {name}");

    private static List<(string Name, string? Value)> Read(string text)
    {
        try
        {
            return text.StartsWith('<') ? ReadXml(text) : ReadJson(text);
        }
        catch (Exception mistake) when (mistake is JsonException or XmlException or InvalidOperationException)
        {
            throw ApiException.Invalid($"the body is not a JSON object or XML element of plain fields: {mistake.Message}");
        }
    }

    private static List<(string, string?)> ReadJson(string text)
    {
        using var document = JsonDocument.Parse(text);
        return [.. document.RootElement.EnumerateObject().Select(field => (field.Name, TextOf(field.Value)))];
    }

    private static string? TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => string.Join(',', value.EnumerateArray().Select(TextOf)),
        JsonValueKind.Number => value.GetRawText(),
        _ => value.GetString(),
    };

    private static List<(string, string?)> ReadXml(string text)
    {
        // A document type could name a file or an address for the server to read.
        using var xml = XmlReader.Create(
            new StringReader(text), new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
        List<(string, string?)> fields = [];
        xml.MoveToContent();
        while (xml.MoveToNextAttribute())
        {
            if (!xml.Name.StartsWith("xml", StringComparison.Ordinal)) fields.Add((xml.LocalName, xml.Value));
        }
        xml.Read();
        while (xml.MoveToContent() == XmlNodeType.Element) fields.Add((xml.LocalName, xml.ReadElementContentAsString()));
        while (xml.Read())
        {
            if (xml.Depth > 0) throw new XmlException("there is text between the fields");
        }
        return fields;
    }
}
