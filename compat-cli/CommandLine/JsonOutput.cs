using System.Text.Encodings.Web;
using System.Text.Json;

namespace Temporal.Jobs.Cli.CommandLine;

internal static class JsonOutput
{
    /// <summary>Writes one document to stdout, with the quotes, ampersands and brackets of commands left readable.</summary>
    public static void Write(Action<Utf8JsonWriter> write)
    {
        using var stdout = Console.OpenStandardOutput();
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(stdout, options)) write(json);
        stdout.Write("\n"u8);
    }
}
