using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Temporal.Jobs.WebConsole.Hosting;

/// <summary>
/// Reads and writes an enum as one word. .NET's own converter also reads "A,B", as the two numbers combined: that is another
/// value, or none.
/// </summary>
internal sealed class SingleWordEnumConverter : JsonConverterFactory
{
    private static readonly JsonStringEnumConverter Standard = new(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false);

    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsEnum;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(
            typeof(Converter<>).MakeGenericType(typeToConvert), Standard.CreateConverter(typeToConvert, options))!;

    /// <summary>The OpenAPI generator lists the words only for .NET's own converter.</summary>
    public static async Task DescribeAsync(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancel)
    {
        var type = context.JsonTypeInfo.Type;
        if (type.IsEnum)
        {
            var values = Enum.GetValues(type).Cast<object>();
            schema.Enum = [.. values.Select(value => JsonSerializer.SerializeToNode(value, context.JsonTypeInfo)!)];
        }
        else if (Nullable.GetUnderlyingType(type) is { IsEnum: true } codes)
        {
            context.Document!.AddComponent(codes.Name, await context.GetOrCreateSchemaAsync(codes, null, cancel));
            schema.OneOf =
                [new OpenApiSchema { Type = JsonSchemaType.Null }, new OpenApiSchemaReference(codes.Name, context.Document)];
        }
    }

    private sealed class Converter<T>(JsonConverter<T> standard) : JsonConverter<T> where T : struct, Enum
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String && reader.GetString()!.Contains(',')
                ? throw new JsonException("a list is given where one word belongs")
                : standard.Read(ref reader, typeToConvert, options);

        /// <summary>Release 0.1.0 stored such combined numbers, and their rows must still be listed.</summary>
        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
        {
            if (Enum.IsDefined(value)) standard.Write(writer, value, options);
            else writer.WriteStringValue($"UNKNOWN_{value:D}");
        }
    }
}
