using System.Text.Encodings.Web;
using System.Text.Json;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>The <c>--format json</c> of reports: snake-case names, and times in UTC.</summary>
internal static class JsonReport
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { Json.InstantConverter },
    };

    public static void WriteOne(TextWriter output, object item) => output.WriteLine(JsonSerializer.Serialize(item, Options));

    /// <summary>An array with one item to a line, written as the items come.</summary>
    public static void WriteAll(TextWriter output, IEnumerable<object> items)
    {
        var before = "[\n";
        foreach (var item in items)
        {
            output.Write(before);
            output.Write(JsonSerializer.Serialize(item, Options));
            before = ",\n";
        }
        output.WriteLine(before == ",\n" ? "\n]" : "[]");
    }

    /// <summary>An attribute that is given more than once is a list.</summary>
    public static Dictionary<string, object> Of(AttributeSet attributes) => attributes.Values
        .GroupBy(attribute => attribute.Name, attribute => attribute.Value)
        .ToDictionary(values => values.Key, values => values.Count() == 1 ? values.First() : (object)values.ToArray());
}
