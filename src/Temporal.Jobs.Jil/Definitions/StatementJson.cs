using System.Text.Json;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>The output of <c>tjobs parse</c>.</summary>
internal static class StatementJson
{
    private const int FlushedBytes = 64 * 1024;

    public static void Write(Utf8JsonWriter writer, IEnumerable<JilStatement> statements)
    {
        writer.WriteStartArray();
        foreach (var statement in statements)
        {
            writer.WriteStartObject();
            writer.WriteString("subcommand", statement.Subcommand);
            writer.WriteString("name", statement.Name);
            writer.WriteNumber("line", statement.Position.Line);
            WriteAttributes(writer, statement);
            writer.WriteEndObject();
            if (writer.BytesPending > FlushedBytes)
                writer.Flush();
        }

        writer.WriteEndArray();
        writer.Flush();
    }

    private static void WriteAttributes(Utf8JsonWriter writer, JilStatement statement)
    {
        var table = Subcommand.Find(statement.Subcommand)?.Attributes;
        var hasMembers = table == OtherAttributes.Machine && statement.Pairs.Any(pair => pair.Name == "machine");
        writer.WriteStartObject("attributes");
        foreach (var values in statement.Pairs.GroupBy(pair => pair.Name, pair => pair.Value))
        {
            var addsUp = table?.Find(values.Key)?.Has(AttributeTraits.AddsUp) ?? values.Count() > 1;
            if (addsUp || (hasMembers && values.Key is "max_load" or "factor"))
            {
                writer.WriteStartArray(values.Key);
                foreach (var value in values)
                    writer.WriteStringValue(value);
                writer.WriteEndArray();
            }
            else
            {
                writer.WriteString(values.Key, values.Last());
            }
        }

        writer.WriteEndObject();
    }
}
