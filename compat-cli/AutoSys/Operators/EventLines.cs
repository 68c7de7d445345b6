using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Cli.AutoSys.EventLog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>The event processor's log, as <c>autosyslog -e</c> and <c>eventor</c> show it.</summary>
internal sealed record EventLines(Database Database)
{
    public const int DefaultBacklog = 10;

    /// <summary>The position after which to begin, in place of the last lines.</summary>
    public long? After { get; init; }

    /// <summary>How many earlier lines to show. With a pattern the default is all of today's, as in the file.</summary>
    public int? Backlog { get; init; }

    public Regex? Pattern { get; init; }

    public bool AsJson { get; init; }

    public bool Follows { get; init; } = true;

    public async Task ShowAsync(CancellationToken stop)
    {
        var (settings, last) = Database.Use(sql => (ReportSettings.Read(sql), History.LastPosition(sql)));
        var later = settings.Has(ReleaseDifference.ReportLayouts) ? new EventLogLines(settings, AppendsText()) : null;
        var position = After ?? Database.Use(sql =>
        {
            if (Backlog is null && Pattern is not null)
                return LoggedEvents.LastPositionAt(sql, settings.Now.InZone(settings.Zone).Date
                    .AtStartOfDayInZone(settings.Zone).ToInstant() - Duration.Epsilon);
            foreach (var line in NewestFirst(sql).Take(Backlog ?? DefaultBacklog).Reverse()) Console.WriteLine(line);
            return last;
        });
        if (!Follows) return;
        await EventFeed.FollowAsync(
            Database, position,
            (Sql sql, long after) => LoggedEvents.After(sql, after, EventFeed.EventsPerRead)
                .Select(logged => new PrintedEvent(logged.Recorded.Position, LinesOf(logged))),
            stop);

        List<string> LinesOf(LoggedEvent logged)
        {
            if (AsJson && Pattern is null) return [Json(logged.Recorded)];
            var lines = (later?.Of(logged) ?? [Text(logged.Recorded.Line, settings)])
                .Where(line => Pattern?.IsMatch(line) != false).ToList();
            return AsJson && lines.Count > 0 ? [Json(logged.Recorded)] : lines;
        }

        IEnumerable<string> NewestFirst(Sql sql)
        {
            for (var from = last; LoggedEvents.BackFrom(sql, from, EventFeed.EventsPerRead) is [.., var oldest] page;)
            {
                foreach (var line in page.SelectMany(logged => Enumerable.Reverse(LinesOf(logged)))) yield return line;
                from = oldest.Recorded.Position - 1;
            }
        }
    }

    /// <summary>The caller may have the database and no home, or one that it may not read.</summary>
    private static bool AppendsText()
    {
        try
        {
            return (EnvironmentVariables.Home ?? InstanceHome.UserFolder) is not null
                && EventLogSettings.Read(InstanceHome.FromEnvironment()).AppendsText;
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static string Text(LedgerEvent line, ReportSettings settings) =>
        Printable.Line($"[{settings.Time(line.At)}] EVENT: {line.Kind.AutoSysName(),-16}"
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
