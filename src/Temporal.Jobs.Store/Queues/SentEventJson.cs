using System.Buffers;
using System.Text;
using System.Text.Json;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Queues;

/// <summary>Writes what <see cref="Json"/> would. Setting up the serializer would be a quarter of sendevent's time.</summary>
internal static class SentEventJson
{
    /// <summary>For showing a stored event. One that cannot be read has no known kind, and fails when it is applied.</summary>
    public static SentEvent ReadForDisplay(string payload)
    {
        try
        {
            return Json.Read<SentEvent>(payload) is { Signals: not null } sent ? sent : new(default(EventKind));
        }
        catch (JsonException)
        {
            return new(default(EventKind));
        }
    }

    public static string Write(SentEvent sent)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        Number("kind", (int)sent.Kind);
        Text("job", sent.Job);
        Number("status", (int?)sent.Status);
        Number("alarm", (int?)sent.Alarm);
        Text("comment", sent.Comment);
        Number("queue_priority", sent.QueuePriority);
        json.WriteStartArray("signals");
        foreach (var signal in sent.Signals) json.WriteNumberValue(signal);
        json.WriteEndArray();
        Text("global", sent.Global);
        Text("value", sent.Value);
        Text("machine", sent.Machine);
        if (sent.DeletesStatistics is { } deletes) json.WriteBoolean("deletes_statistics", deletes);
        if (sent.StopsPrimary is { } primary) json.WriteBoolean("stops_primary", primary);
        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(buffer.WrittenSpan);

        void Number(string name, int? value)
        {
            if (value is { } number) json.WriteNumber(name, number);
        }

        void Text(string name, string? value)
        {
            if (value is not null) json.WriteString(name, Json.Storable(value));
        }
    }
}
