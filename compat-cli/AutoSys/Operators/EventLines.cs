using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>The event processor's log, as <c>autosyslog -e</c> and <c>eventor</c> show it.</summary>
internal static class EventLines
{
    private const int Backlog = 10;

    /// <summary>Without a position it begins with the last few events.</summary>
    public static Task FollowAsync(Database database, long? after, bool asJson, CancellationToken stop)
    {
        var (zone, last) = database.Use(sql => (Zones.OfInstance(sql), History.LastPosition(sql)));
        return EventFeed.FollowAsync(
            database, after ?? last - Backlog, (_, recorded) => asJson ? Json(recorded) : Text(recorded.Line, zone), stop);
    }

    private static string Text(LedgerEvent line, DateTimeZone zone) =>
        Printable.Line($"[{ReportLayout.Time(line.At, zone)}] EVENT: {line.Kind.AutoSysName(),-16}"
            + Field("STATUS", line.Status?.AutoSysName(), 11) + Field("ALARM", line.Alarm?.AutoSysName(), 12)
            + Field("JOB", line.Job) + Field("MACHINE", line.Machine) + Field("EXITCODE", line.ExitCode)
            + Field("TEXT", line.Text)).TrimEnd();

    private static string Field(string label, object? value, int width = 0) =>
        value is null ? "" : $" {label}: {$"{value}".PadRight(width)}";

    private static string Json(RecordedEvent recorded)
    {
        var (position, line, _) = recorded;
        using var text = new StringWriter();
        JsonReport.WriteOne(text, new
        {
            Position = position,
            Time = line.At,
            Event = line.Kind.AutoSysName(),
            Status = line.Status?.AutoSysName(),
            Alarm = line.Alarm?.AutoSysName(),
            line.Job,
            line.Run,
            line.Try,
            line.Machine,
            line.ExitCode,
            line.Text,
        });
        return text.ToString().TrimEnd();
    }
}
