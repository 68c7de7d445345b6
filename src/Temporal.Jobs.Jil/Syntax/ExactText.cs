using System.Text;
using System.Text.Json;

namespace Temporal.Jobs.Jil.Syntax;

/// <summary>
/// Our one addition to JIL, which has no escape for a quote or a line end: <c>json"..."</c> holds any text.
/// No value that ordinary JIL gave needs it.
/// </summary>
internal static class ExactText
{
    private const string Prefix = "json";

    public static string Write(string value) => $"{Prefix}\"{JsonEncodedText.Encode(value)}\"";

    /// <summary>Null if it is not written in this form.</summary>
    public static string? Read(string written)
    {
        if (!written.StartsWith(Prefix + '"', StringComparison.Ordinal))
            return null;
        var json = Encoding.UTF8.GetBytes(written[Prefix.Length..]);
        var reader = new Utf8JsonReader(json);
        try
        {
            return reader.Read() && reader.BytesConsumed == json.Length ? reader.GetString() : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
