using Serilog;
using Serilog.Events;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>Puts committed events in the scheduler's log, in the words that operators search for.</summary>
internal static class SchedulerLog
{
    public static void Write(ILogger log, LedgerEvent line)
    {
        (string Label, object? Value)[] parts =
        [
            ("STATUS", line.Status?.AutoSysName()), ("ALARM", line.Alarm?.AutoSysName()), ("JOB", line.Job),
            ("MACHINE", line.Machine), ("EXITCODE", line.ExitCode), ("TEXT", line.Text?.ReplaceLineEndings(" ")),
        ];
        log.Write(
            line.Kind == EventKind.Alarm ? LogEventLevel.Warning : LogEventLevel.Information,
            "EVENT: {Event:l} {Details:l}",
            line.Kind.AutoSysName(),
            string.Join(' ', parts.Where(part => part.Value is not null).Select(part => $"{part.Label}: {part.Value}")));
    }
}
