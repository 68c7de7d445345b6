using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Xml;
using NodaTime;
using NodaTime.Text;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>A value is text, a whole number, a time, a list of texts, or null.</summary>
internal readonly record struct Member(string Name, object? Value);

/// <summary>Writes an answer as JSON, XML or plain text.</summary>
internal sealed class AewsWriter(HttpResponse response, AewsFormat format)
{
    private const int ChunkBytes = 64 << 10;

    private static readonly JsonWriterOptions JsonOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private static readonly XmlWriterSettings XmlSettings = new() { Encoding = new UTF8Encoding(false) };

    public static Task WriteErrorAsync(HttpContext context, AewsPath path, int status, string message)
    {
        var format = AewsFormats.Choose(context.Request, path.Suffix, [AewsFormat.Json, AewsFormat.Xml, AewsFormat.Text]);
        return new AewsWriter(context.Response, format ?? AewsFormat.Json)
            .WriteAsync(status, "error", [new("status", "failed"), new("message", message)], message + "\n");
    }

    public Task WriteTextAsync(string text)
    {
        SetContentType();
        return response.WriteAsync(text, response.HttpContext.RequestAborted);
    }

    /// <summary>Writes one object, or the <paramref name="text"/> if plain text was asked for.</summary>
    public async Task WriteAsync(int status, string element, IEnumerable<Member> members, string text = "")
    {
        response.StatusCode = status;
        if (format == AewsFormat.Text)
        {
            await WriteTextAsync(text);
            return;
        }
        using var buffer = new MemoryStream();
        if (format == AewsFormat.Json)
        {
            using var json = new Utf8JsonWriter(buffer, JsonOptions);
            Write(json, members);
        }
        else
        {
            using var xml = XmlWriter.Create(buffer, XmlSettings);
            Write(xml, element, members);
        }
        await SendAsync(buffer);
    }

    /// <summary>Sends the items as they come. A failure midway cuts the connection, so no part passes for the whole.</summary>
    public async Task WriteListAsync(string element, IEnumerable<IEnumerable<Member>> items)
    {
        using var buffer = new MemoryStream();
        using var json = format == AewsFormat.Json ? new Utf8JsonWriter(buffer, JsonOptions) : null;
        using var xml = json is null ? XmlWriter.Create(buffer, XmlSettings) : null;
        json?.WriteStartObject();
        json?.WriteStartArray(element);
        xml?.WriteStartElement($"{element}s");
        foreach (var item in items)
        {
            if (json is not null) Write(json, item);
            else Write(xml!, element, item);
            json?.Flush();
            if (buffer.Length >= ChunkBytes) await SendAsync(buffer);
        }
        json?.WriteEndArray();
        json?.WriteEndObject();
        json?.Flush();
        xml?.WriteEndElement();
        xml?.Flush();
        await SendAsync(buffer);
    }

    private static string TextOf(object value) => value is Instant time
        ? InstantPattern.General.Format(time)
        : Convert.ToString(value, CultureInfo.InvariantCulture)!;

    private static void Write(Utf8JsonWriter json, IEnumerable<Member> members)
    {
        json.WriteStartObject();
        foreach (var (name, value) in members)
        {
            switch (value)
            {
                case null:
                    json.WriteNull(name);
                    break;
                case int or long:
                    json.WriteNumber(name, Convert.ToInt64(value, CultureInfo.InvariantCulture));
                    break;
                case IEnumerable<string> lines:
                    json.WriteStartArray(name);
                    foreach (var line in lines) json.WriteStringValue(line);
                    json.WriteEndArray();
                    break;
                default:
                    json.WriteString(name, TextOf(value));
                    break;
            }
        }
        json.WriteEndObject();
    }

    private static void Write(XmlWriter xml, string element, IEnumerable<Member> members)
    {
        xml.WriteStartElement(element);
        foreach (var (name, value) in members)
        {
            foreach (var text in value as IEnumerable<string> ?? (value is null ? [] : [TextOf(value)]))
                xml.WriteElementString(name, FitForXml(text));
        }
        xml.WriteEndElement();
    }

    /// <summary>XML has no way to write most control characters.</summary>
    private static string FitForXml(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '~')
        ? string.Concat(text.EnumerateRunes().Select(
            rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune : Rune.ReplacementChar))
        : text;

    private void SetContentType() => response.ContentType = $"{format.MediaType()}; charset=utf-8";

    private async Task SendAsync(MemoryStream buffer)
    {
        if (!response.HasStarted) SetContentType();
        await response.Body.WriteAsync(buffer.GetBuffer().AsMemory(0, (int)buffer.Length), response.HttpContext.RequestAborted);
        buffer.SetLength(0);
    }
}
