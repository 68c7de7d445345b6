using System.CommandLine;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

internal sealed class MonbroCommand : CliCommand
{
    private const int DefaultPollSeconds = 10;
    private const int MaxPollSeconds = 86_400;

    private readonly Caller _caller;
    private readonly Option<string> _name, _address;
    private readonly Option<int?> _poll;
    private readonly Option<bool> _query;
    private readonly FormatOption _format;

    public MonbroCommand(Caller caller)
        : base(
            "monbro", "Run monitors and reports that insert_monbro defined.", "monbro -N mon1", "monbro -N ALL -q > monitors.jil")
    {
        _caller = caller;
        _name = this.Text("-N", "name", "A monitor or report, ALL, or a pattern in which % is any text.", "-n");
        _name.Required = true;
        _poll = this.Number(
            "-P", "seconds",
            $"How often a monitor checks its connection and repeats an unanswered alarm; {DefaultPollSeconds} by default.",
            least: 1, most: MaxPollSeconds);
        _query = this.Switch("-q", "Print the definitions, as JIL.");
        _address = this.Address();
        _format = this.With(new FormatOption());
        SetAction(parsed => caller.Use(null, session => Run(session, parsed), parsed.GetValue(_address)));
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
        var names = parsed.Pattern(_name)!;
        var (definitions, settings, cursor) =
            session.Read(sql => (MonitorQueries.Definitions(sql, names), ReportSettings.Read(sql), History.LastPosition(sql)));
        if (definitions.Count == 0 && !(names.IsAll && parsed.Has(_query)))
        {
            throw new CommandException($"no monitor or report matches {MessageText.Quote(names.Text)}")
            {
                Numbered = Messages.InvalidName("Monitor/Report", names.Text),
            };
        }

        if (parsed.Has(_query))
        {
            new DefinitionReport(_caller, _format.IsJson(parsed))
                .WriteOthers("insert_monbro", definitions.Select(each => (each.Name, each.Attributes)));
            return 0;
        }

        var printer = new EventPrinter(_caller.Output, settings, _format.IsJson(parsed), showsNames: definitions.Count > 1);
        var monitors = definitions.FindAll(each => !each.IsReport);
        session.Read(sql =>
        {
            WarnOfUndefinedJobs(sql, definitions);
            var found = definitions.Where(each => each.IsReport)
                .SelectMany(report => EventsOf(sql, report).Select(recorded => new TrackedEvent(recorded, [report])));
            printer.WriteReport(found, isWholeOutput: monitors.Count == 0);
            return 0;
        });
        if (monitors.Count == 0) return 0;

        _caller.Output.Flush();
        var interval = TimeSpan.FromSeconds(parsed.GetValue(_poll) ?? DefaultPollSeconds);
        var announcer = new SoundPlayer(new(InstanceHome.FromEnvironment()), _caller.Errors);
        var verifier = new AlarmVerifier(new(session.Database), _caller, interval);
        _caller.Errors.WriteLine($"monbro: following {string.Join(", ", monitors.Select(each => each.Name))}; Ctrl+C stops");
        foreach (var tracked in new MonitorFeed(session.Database, monitors, interval, _caller.Errors).After(cursor))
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
            _caller.Errors.WriteLine($"monbro: {definition.Name} names the job {definition.Job}, which is not defined");
    }
}
