using System.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Monitors;

internal sealed class MonbroCommand : CliCommand
{
    private const int UsualPollSeconds = 10;
    private const int LongestPollSeconds = 86_400;

    private readonly Caller caller;
    private readonly Option<string> name, address;
    private readonly Option<int?> poll;
    private readonly Option<bool> query;
    private readonly FormatOption format;

    public MonbroCommand(Caller caller)
        : base(
            "monbro", "Run monitors and reports that insert_monbro defined.", "monbro -N mon1", "monbro -N ALL -q > monitors.jil")
    {
        this.caller = caller;
        name = this.Text("-N", "name", "A monitor or report, ALL, or a pattern in which % is any text.", "-n");
        name.Required = true;
        poll = this.Number(
            "-P", "seconds",
            $"How often a monitor checks its connection and repeats an unanswered alarm; {UsualPollSeconds} by default.",
            least: 1, most: LongestPollSeconds);
        query = this.Switch("-q", "Print the definitions, as JIL.");
        address = this.Address();
        format = this.With(new FormatOption());
        SetAction(parsed => caller.Use(null, session => Run(session, parsed), parsed.GetValue(address)));
    }

    private static IEnumerable<RecordedEvent> EventsOf(Sql sql, MonitorDefinition report)
    {
        if (report.CurrentRunOnly) return MonitorQueries.OfLatestRuns(sql, report);
        var time = report.AfterTime?.Contains(':', StringComparison.Ordinal) == true
            ? report.AfterTime
            : $"{report.AfterTime} 00:00";
        return MonitorQueries.Since(sql, report, SentEventText.ReadTime(time, Zones.OfInstance(sql), InstanceRow.Read(sql).Now));
    }

    private int Run(Session session, ParseResult parsed)
    {
        var names = parsed.Pattern(name)!;
        var (definitions, zone, cursor) =
            session.Read(sql => (MonitorQueries.Definitions(sql, names), Zones.OfInstance(sql), History.LastPosition(sql)));
        if (definitions.Count == 0 && !(names.IsAll && parsed.Has(query)))
            throw new CommandException($"no monitor or report matches {Wording.Quote(names.Text)}");
        if (parsed.Has(query))
        {
            new DefinitionReport(caller, format.IsJson(parsed))
                .WriteOthers("insert_monbro", definitions.Select(each => (each.Name, each.Attributes)));
            return 0;
        }

        var printer = new EventPrinter(caller.Output, zone, format.IsJson(parsed), showsNames: definitions.Count > 1);
        var monitors = definitions.FindAll(each => !each.IsReport);
        session.Read(sql =>
        {
            WarnOfUndefinedJobs(sql, definitions);
            var found = definitions.Where(each => each.IsReport)
                .SelectMany(report => EventsOf(sql, report).Select(recorded => new TrackedEvent(recorded, [report])));
            printer.WriteReport(found, isAll: monitors.Count == 0);
            return 0;
        });
        if (monitors.Count == 0) return 0;

        caller.Output.Flush();
        var interval = TimeSpan.FromSeconds(parsed.GetValue(poll) ?? UsualPollSeconds);
        var announcer = new Announcer(new(InstanceHome.FromEnvironment()), caller.Errors);
        var verifier = new AlarmVerifier(new(session.Database), caller, interval);
        caller.Errors.WriteLine($"monbro: following {string.Join(", ", monitors.Select(each => each.Name))}; Ctrl+C stops");
        foreach (var tracked in new MonitorFeed(session.Database, monitors, interval, caller.Errors).After(cursor))
        {
            printer.WriteNow(tracked);
            Announce();
            if (tracked.Event.Line.Kind == EventKind.Alarm && tracked.By.Any(monitor => monitor.VerifiesAlarms))
                verifier.Verify(tracked.Event.Position, remind: Announce);

            void Announce()
            {
                if (tracked.By.Any(monitor => monitor.Sounds)) announcer.Announce(tracked.Event.Line);
            }
        }
        return 0;
    }

    private void WarnOfUndefinedJobs(Sql sql, List<MonitorDefinition> definitions)
    {
        foreach (var definition in definitions.Where(each => each.Job is { } job && JobQueries.StatusOf(sql, job) is null))
            caller.Errors.WriteLine($"monbro: {definition.Name} names the job {definition.Job}, which is not defined");
    }
}
