using System.CommandLine;
using System.Globalization;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

internal sealed class AlarmsCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Argument<string> _action;
    private readonly Argument<string[]> _ids;
    private readonly Option<string> _job, _state, _response;
    private readonly Option<int?> _last;
    private readonly FormatOption _format;

    public AlarmsCommand(Caller caller)
        : base(
            "alarms", "List, acknowledge and close alarms.",
            "tjobs alarms", "tjobs alarms ack 412 -C \"Looking into it\"", "tjobs alarms close 412 415 -C \"Disk cleared\"")
    {
        _caller = caller;
        Add(_action = new("action") { Description = "What to do.", DefaultValueFactory = _ => "list" });
        _action.AcceptOnlyFromAmong("list", "ack", "close");
        Add(_ids = new("id") { Description = "The alarms to acknowledge or close.", Arity = ArgumentArity.ZeroOrMore });
        _response = this.Text("-C", "text", "The response to record.", "--response");
        _job = this.Text("-J", "job", "List those of a job, or of a pattern in which % is any text.", "-j");
        _state = this.Text(
            "--state", "state", "List those that are open, acknowledged or closed, or all; by default, all but the closed.");
        _state.AcceptOnlyFromAmong("open", "acknowledged", "closed", "all");
        _last = this.Number("--last", "count", "List only the newest.", least: 1);
        var instance = this.Instance();
        _format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            var (lists, named) = (parsed.GetValue(_action) == "list", Array.ConvertAll(parsed.GetValue(_ids) ?? [], Id));
            if (lists && (named.Length > 0 || parsed.Has(_response)))
                throw new CommandException("ids and -C go only with ack and close");
            if (!lists && (named.Length == 0 || new Option[] { _job, _state, _last }.Any(parsed.Has)))
                throw new CommandException("name the alarms by their ids alone, which 'tjobs alarms' lists");
            return caller.Use(
                parsed.GetValue(instance), session => lists ? List(session, parsed) : Respond(session, named, parsed));
        });
    }

    private static long Id(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out var id)
        ? id
        : throw new CommandException($"{MessageText.Quote(text)} is not an alarm's id, which is a number");

    private int List(Session session, ParseResult parsed)
    {
        var filter =
            new AlarmFilter { Jobs = parsed.Pattern(_job) ?? NamePattern.All, Limit = parsed.GetValue(_last) ?? int.MaxValue };
        if (parsed.GetValue(_state) is { } word)
            filter = filter with { States = Codes.Parse<AlarmState>(word) is { } one ? [one] : Enum.GetValues<AlarmState>() };
        var alarms = new AlarmStore(session.Database).List(filter);
        if (alarms.Count == 0 && !filter.Jobs.IsAll && session.Query(new JobSelection(filter.Jobs).Names).Count == 0)
            throw new CommandException($"no job matches {MessageText.Quote(filter.Jobs.Text)}");
        alarms.Reverse();
        return Write(session, alarms, parsed);
    }

    private int Respond(Session session, long[] named, ParseResult parsed)
    {
        var store = new AlarmStore(session.Database);
        var wanted = parsed.GetValue(_action) == "ack" ? AlarmState.Acknowledged : AlarmState.Closed;
        var moved = store.Respond(named, wanted, _caller.User, parsed.GetValue(_response));
        var alarms = named.Distinct().Select(store.Find).OfType<AlarmRecord>().ToList();
        foreach (var alarm in alarms.Where(alarm => !moved.Contains(alarm.Id)))
            _caller.Errors.WriteLine($"tjobs alarms: {alarm.Id} was {alarm.State.AutoSysName()} already, and keeps its response");
        return Write(session, alarms, parsed);
    }

    private int Write(Session session, List<AlarmRecord> alarms, ParseResult parsed)
    {
        var zone = session.Query(Zones.OfInstance);
        new Table(_caller.Output, _format.IsJson(parsed)).Write(
            alarms.ConvertAll(each => new Row(
                each.Id, each.Event.At, EventPrinter.Phrase(each.Event), each.Event.Job, each.Event.Run, each.Event.Machine,
                each.Event.Text, each.State.AutoSysName(), each.By, each.At, each.Response)),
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
