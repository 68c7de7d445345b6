using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Serialization.SystemTextJson;
using NodaTime.Text;

namespace Temporal.Jobs.Store;

/// <summary>The stored form of the engine's records. Property names are part of the format.</summary>
internal static class Json
{
    /// <summary>
    /// Equal to NodaTime's own converter, which is slow to load because it creates all the other converters too.
    /// </summary>
    public static readonly JsonConverter InstantConverter = new NodaPatternConverter<Instant>(InstantPattern.ExtendedIso);

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,

        // jsonb reorders keys, so the type discriminator may not come first.
        AllowOutOfOrderMetadataProperties = true,
        Converters = { InstantConverter, new WithoutNul() },
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string text) =>
        JsonSerializer.Deserialize<T>(text, Options) ?? throw new JsonException("null is no record");

    /// <summary>
    /// PostgreSQL cannot store NUL, and one in a job's last line of output must not stop its end being recorded.
    /// </summary>
    public static string Storable(string text) => text.Replace('\0', '\uFFFD');

    private sealed class WithoutNul : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Storable(value));
    }
}
