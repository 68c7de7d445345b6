using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>The argument of the <c>sendevent</c> signal, which applications write and the dispatcher writes alike.</summary>
internal sealed record EventSignal
{
    public const string Sender = "application";

    private const int MaxIdLength = 255;
    private const int MaxShown = 200;

    private static readonly string[] LocalTimePatterns =
        ["uuuu-MM-dd'T'HH:mm:ss;FFFFFFFFF", "uuuu-MM-dd'T'HH:mm", "uuuu-MM-dd HH:mm", "MM/dd/uuuu HH:mm"];

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public string? Event { get; init; }
    public string? Job { get; init; }

    /// <summary>A string or a number.</summary>
    public JsonElement? Id { get; init; }
    public string? Status { get; init; }
    public string? Alarm { get; init; }
    public string? Comment { get; init; }
    public int? Priority { get; init; }

    /// <summary>A list of numbers, one number, or the text that <c>-k</c> takes.</summary>
    public JsonElement? Signals { get; init; }
    public string? Global { get; init; }

    /// <summary>A string or a number.</summary>
    public JsonElement? Value { get; init; }
    public string? At { get; init; }
    public string? Machine { get; init; }

    /// <summary>The event is a row already, and the signal only a wake-up, however late it comes.</summary>
    public bool? Stored { get; init; }

    /// <summary>Only the stored row is applied; the signal's other fields are for engineers who read the history.</summary>
    public static JsonElement For(Delivery delivery)
    {
        var sent = SentEventJson.ReadForDisplay(delivery.Payload);
        var signal = new EventSignal
        {
            Id = JsonSerializer.SerializeToElement(delivery.Key),
            Stored = true,
            Event = sent.Kind.AutoSysName(),
            Job = Shown(sent.Job),
            Status = sent.Status?.AutoSysName(),
            Alarm = sent.Alarm?.AutoSysName(),
            Comment = Shown(sent.Comment),
            Priority = sent.QueuePriority,
            Signals = sent.Signals.Count == 0 ? null : JsonSerializer.SerializeToElement(sent.Signals.Take(MaxShown)),
            Global = Shown(sent.Global),
            Value = sent.Value is null ? null : JsonSerializer.SerializeToElement(Shown(sent.Value)),
            Machine = Shown(sent.Machine),
        };
        return JsonSerializer.SerializeToElement(signal, Options);

        // A workflow cuts a signal off at 16 KiB, and would then take this one for a malformed signal of an application.
        static string? Shown(string? text) => text is null ? null : StorableText.From(text, MaxShown);
    }

    /// <summary>
    /// Null for a mere wake-up. A malformed signal becomes an alarm that quotes it, under the same key, so that it too counts
    /// once.
    /// </summary>
    public static Submission? Read(ReceivedSignal received, DateTimeZone zone)
    {
        var key =
            $"signal:{received.Place}:{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(received.Text)))[..16]}";
        try
        {
            var signal = JsonSerializer.Deserialize<EventSignal>(received.Text, Options)
                ?? throw new FormatException("it is null");
            if (signal.Stored == true) return null;
            if (Text(signal.Id, "id") is { Length: > 0 } id)
                key = id.Length <= MaxIdLength && !id.Contains('\0')
                    ? id
                    : throw new FormatException($"an id has at most {MaxIdLength} characters");
            var submission = new Submission(key, Sender, signal.ToEvent()) { Door = SenderKind.Signal, At = signal.DueAt(zone) };
            return submission.ValidationError() is { } error ? throw new FormatException(error) : submission;
        }
        catch (Exception error) when (error is JsonException or FormatException or OverflowException or InvalidOperationException)
        {
            var cause = error is JsonException json
                ? $"it is not the JSON object that is expected, at {json.Path}"
                : error.Message;
            return new(key, Sender, new(EventKind.Alarm)
            {
                Alarm = Engine.Model.Alarm.EventHandlerError,
                Comment = StorableText.From($"A sendevent signal was refused: {cause}. It was: {received.Text}", 500),
            })
            { Door = SenderKind.Signal };
        }
    }

    private static string? Text(JsonElement? element, string field) => element?.ValueKind switch
    {
        null or JsonValueKind.Null => null,
        JsonValueKind.String => element.Value.GetString(),
        JsonValueKind.Number => element.Value.GetRawText(),
        _ => throw new FormatException($"{field} must be a string or a number"),
    };

    private static T? Code<T>(string? word, string field) where T : struct, Enum =>
        string.IsNullOrEmpty(word) ? null : Codes.Parse<T>(word) ?? throw new FormatException($"there is no {field} {word}");

    private SentEvent ToEvent() => new(Code<EventKind>(Event, "event") ?? throw new FormatException("it has no event"))
    {
        Job = string.IsNullOrEmpty(Job) ? null : Job,
        Status = Code<JobStatus>(Status, "status"),
        Alarm = Code<Alarm>(Alarm, "alarm"),
        Comment = Comment,
        QueuePriority = Priority,
        Global = Global,
        Machine = Machine,
        Value = Text(Value, "value"),
        Signals = [.. SignalTexts().Select(number => int.Parse(number, CultureInfo.InvariantCulture))],
    };

    private IEnumerable<string> SignalTexts() => Signals is { ValueKind: JsonValueKind.Array } list
        ? list.EnumerateArray().Select(item => Text(item, "a signal") ?? "")
        : Text(Signals, "signals")?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];

    private Instant? DueAt(DateTimeZone zone)
    {
        if (string.IsNullOrEmpty(At)) return null;
        var outOfRange = new FormatException($"at must be in the years 1970 to {SentEvent.LastYear}");
        if (OffsetDateTimePattern.ExtendedIso.Parse(At) is { Success: true } exact)
            return InRange(exact.Value.Year) ? exact.Value.ToInstant() : throw outOfRange;
        foreach (var pattern in LocalTimePatterns)
        {
            if (LocalDateTimePattern.CreateWithInvariantCulture(pattern).Parse(At) is { Success: true } local)
                return InRange(local.Value.Year) ? local.Value.InZoneLeniently(zone).ToInstant() : throw outOfRange;
        }
        throw new FormatException("at must be a time such as 2026-03-02T10:00:00Z");

        // An unset date of another language is often in the year 1, which some zones put outside what can be stored.
        static bool InRange(int year) => year is >= 1970 and <= SentEvent.LastYear;
    }
}
