using System.CommandLine;
using System.Globalization;
using NodaTime;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Monitors;

internal sealed class AlarmsCommand : CliCommand
{
    private readonly Caller caller;
    private readonly Argument<string> action;
    private readonly Argument<string[]> ids;
    private readonly Option<string> job, state, response;
    private readonly Option<int?> last;
    private readonly FormatOption format;

    public AlarmsCommand(Caller caller)
        : base(
            "alarms", "List, acknowledge and close alarms.",
            "tjobs alarms", "tjobs alarms ack 412 -C \"Looking into it\"", "tjobs alarms close 412 415 -C \"Disk cleared\"")
    {
        this.caller = caller;
        Add(action = new("action") { Description = "What to do.", DefaultValueFactory = _ => "list" });
        action.AcceptOnlyFromAmong("list", "ack", "close");
        Add(ids = new("id") { Description = "The alarms to acknowledge or close.", Arity = ArgumentArity.ZeroOrMore });
        response = this.Text("-C", "text", "The response to record.", "--response");
        job = this.Text("-J", "job", "List those of a job, or of a pattern in which % is any text.", "-j");
        state = this.Text(
            "--state", "state", "List those that are open, acknowledged or closed, or all; by default, all but the closed.");
        state.AcceptOnlyFromAmong("open", "acknowledged", "closed", "all");
        last = this.Number("--last", "count", "List only the newest.", least: 1);
        var instance = this.Instance();
        format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            var (lists, named) = (parsed.GetValue(action) == "list", Array.ConvertAll(parsed.GetValue(ids) ?? [], Id));
            if (lists && (named.Length > 0 || parsed.Has(response)))
                throw new CommandException("ids and -C go only with ack and close");
            if (!lists && (named.Length == 0 || new Option[] { job, state, last }.Any(parsed.Has)))
                throw new CommandException("name the alarms by their ids alone, which 'tjobs alarms' lists");
            return caller.Use(
                parsed.GetValue(instance), session => lists ? List(session, parsed) : Respond(session, named, parsed));
        });
    }

    private static long Id(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out var id)
        ? id
        : throw new CommandException($"{Wording.Quote(text)} is not an alarm's id, which is a number");

    private int List(Session session, ParseResult parsed)
    {
        var filter =
            new AlarmFilter { Jobs = parsed.Pattern(job) ?? NamePattern.All, Most = parsed.GetValue(last) ?? int.MaxValue };
        if (parsed.GetValue(state) is { } word)
            filter = filter with { States = Codes.Parse<AlarmState>(word) is { } one ? [one] : Enum.GetValues<AlarmState>() };
        var alarms = new AlarmDesk(session.Database).List(filter);
        if (alarms.Count == 0 && !filter.Jobs.IsAll && session.Ask(new JobSelection(filter.Jobs).Names).Count == 0)
            throw new CommandException($"no job matches {Wording.Quote(filter.Jobs.Text)}");
        alarms.Reverse();
        return Write(session, alarms, parsed);
    }

    private int Respond(Session session, long[] named, ParseResult parsed)
    {
        var desk = new AlarmDesk(session.Database);
        var wanted = parsed.GetValue(action) == "ack" ? AlarmState.Acknowledged : AlarmState.Closed;
        var moved = desk.Respond(named, wanted, caller.User, parsed.GetValue(response));
        var alarms = named.Distinct().Select(desk.Find).OfType<AlarmRecord>().ToList();
        foreach (var alarm in alarms.Where(alarm => !moved.Contains(alarm.Id)))
            caller.Errors.WriteLine($"tjobs alarms: {alarm.Id} was {alarm.State.Word()} already, and keeps its response");
        return Write(session, alarms, parsed);
    }

    private int Write(Session session, List<AlarmRecord> alarms, ParseResult parsed)
    {
        var zone = session.Ask(Zones.OfInstance);
        new Table(caller.Output, format.IsJson(parsed)).Write(
            alarms.ConvertAll(each => new Row(
                each.Id, each.Event.At, EventPrinter.Phrase(each.Event), each.Event.Job, each.Event.Run, each.Event.Machine,
                each.Event.Text, each.State.Word(), each.By, each.At, each.Response)),
            '_',
            new("Id", 6, row => row.Id),
            new("Time", 19, row => ReportLayout.Time(row.Time, zone)),
            new("Alarm", 16, row => row.Alarm),
            new("Job Name", 20, row => row.Job ?? "-----"),
            new("State", 12, row => row.State),
            new("By", 0, row => row.By),
            new("Response", 0, row => row.Response?.ReplaceLineEndings(" / ")),
            new("Text", 0, row => row.Text));
        return 0;
    }

    private sealed record Row(
        long Id, Instant Time, string Alarm, string? Job, long Run, string? Machine, string? Text, string State, string? By,
        Instant? RespondedAt, string? Response);
}
