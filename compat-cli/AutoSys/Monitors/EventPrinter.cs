using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

/// <summary>Writes a line for each event of a monitor or a report.</summary>
internal sealed class EventPrinter(TextWriter output, ReportSettings settings, bool asJson, bool showsNames)
{
    /// <summary>The word for what happened, which also names its sound clip.</summary>
    public static string Phrase(LedgerEvent line) =>
        (line.Kind == EventKind.Alarm ? line.Alarm?.AutoSysName() : line.IsStatusChange ? line.Status?.AutoSysName() : null)
        ?? line.Kind.AutoSysName();

    /// <summary>
    /// Writes a report's events. JSON is an array only if no monitor follows, since that array would never end.
    /// </summary>
    public void WriteReport(IEnumerable<TrackedEvent> events, bool isWholeOutput)
    {
        if (asJson && isWholeOutput) JsonReport.WriteAll(output, events.Select(Json));
        else foreach (var tracked in events) Write(tracked);
    }

    public void WriteNow(TrackedEvent tracked)
    {
        Write(tracked);
        output.Flush();
    }

    private static object Json(TrackedEvent tracked)
    {
        var (id, line, _) = tracked.Event;
        return new
        {
            Id = id,
            Names = tracked.By.Select(each => each.Name),
            Time = line.At,
            Event = line.Kind.AutoSysName(),
            Sent = line.SentId is not null,
            line.Job,
            Status = line.Status?.AutoSysName(),
            Alarm = line.Alarm?.AutoSysName(),
            line.Run,
            line.Try,
            line.ExitCode,
            line.Machine,
            line.Text,
        };
    }

    private void Write(TrackedEvent tracked)
    {
        if (asJson)
        {
            JsonReport.WriteOne(output, Json(tracked));
            return;
        }
        var line = tracked.Event.Line;
        string?[] parts =
        [
            showsNames ? $"[{string.Join(',', tracked.By.Select(each => each.Name))}]" : null,
            line.Kind == EventKind.Alarm ? $"Alarm: {Phrase(line)}" : line.IsStatusChange ? null : $"Event: {Phrase(line)}",
            line.Job is null ? null : $"Job: {line.Job}",
            line.Status?.AutoSysName(),
            settings.Time(line.At),
            line.Job is null ? null : $"Run# {line.Run}:{line.Try}",
            line.ExitCode is { } code ? $"Exit Code = {code}" : null,
            line.Text is { Length: > 0 } text ? $"<{text}>" : null,
        ];
        output.WriteLine(Printable.Line(string.Join("  ", parts.OfType<string>())));
    }
}
