using System.Globalization;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Display;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>
/// Formats a log entry. Entries quote what users and jobs wrote, so each is kept to one line, and an exception's lines are
/// indented.
/// </summary>
internal sealed class LogLine(string timeFormat) : ITextFormatter
{
    private readonly MessageTemplateTextFormatter _entry =
        new($"{{Timestamp:{timeFormat}}} {{Level:u3}} {{Message:lj}}", CultureInfo.InvariantCulture);

    public void Format(LogEvent logEvent, TextWriter output)
    {
        using var text = new StringWriter();
        _entry.Format(logEvent, text);
        output.WriteLine(Printable.Line(text.ToString()));
        foreach (var line in logEvent.Exception?.ToString().Split('\n') ?? [])
            output.WriteLine($"    {Printable.Line(line)}");
    }
}
