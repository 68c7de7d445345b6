using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>Feeds <c>get_auto_event()</c>. Compiled programs read the output, so add fields only at the end of a line.</summary>
internal sealed class ApiEventsCommand : CliCommand
{
    public ApiEventsCommand()
        : base("api-events", "Follow events for get_auto_event(): the starting position, then a line of tabbed fields each.",
            "tjobs api-events")
    {
        var after = this.With(
            new Option<long?>("--after") { HelpName = "position", Description = "Begin after this event; by default, now." });
        SetAction(async (parsed, cancel) =>
        {
            using var database = InstanceConnections.OpenDatabase();
            var (zone, position) =
                database.Use(sql => (Zones.OfInstance(sql), parsed.GetValue(after) ?? History.LastPosition(sql)));
            Console.WriteLine(position);
            await EventFeed.FollowAsync(database, position, (sql, recorded) => Fields(sql, recorded, zone), cancel);
        });
    }

    private static string Fields(Sql sql, RecordedEvent recorded, DateTimeZone zone)
    {
        var line = recorded.Line;
        var box = line.JobId is { } id ? JobQueries.BoxOf(sql, id) : null;
        object?[] fields =
        [
            recorded.Position, line.JobId ?? 0, line.Job, box, line.Kind.AutoSysName(), line.Status?.AutoSysName(),
            line.Alarm?.AutoSysName(),
            ReportLayout.Time(line.At, zone), line.ExitCode ?? ExitCodes.None, line.Run, line.Try, line.Machine, line.Text,
        ];
        return string.Join('\t', fields.Select(field => Printable.Line($"{field}")));
    }
}
