using System.CommandLine;
using System.CommandLine.Completions;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Events;

/// <summary>The flags that describe one event. A line of a file of events has the same ones.</summary>
internal sealed class SendeventFlags
{
    private readonly Option<string> _kind, _status, _alarm, _comment, _global, _signals, _queuePriority, _machine, _reply, _stop;
    private readonly Option<bool> _builds, _deletes;

    public SendeventFlags(Command command)
    {
        var kinds = string.Join(", ", EventTable.All.Select(each => each.Kind.AutoSysName()));
        _kind = command.Text("-E", "event", $"{kinds}.", "-e");
        Jobs = new(command, "The job.");
        _status = command.Text("-s", "status", "The status, for CHANGE_STATUS.");
        _alarm = command.Text("-A", "alarm", "The alarm, for ALARM.");
        _kind.CompletionSources.Add(_ => EventTable.All.Select(each => new CompletionItem(each.Kind.AutoSysName())));
        _status.CompletionSources.Add(_ => NamesOf<JobStatus>());
        _alarm.CompletionSources.Add(_ => NamesOf<Alarm>());
        _comment = command.Text("-C", "comment", "A comment to keep with the event.", "-c");
        _global = command.Text("-G", "name=value", "The global, for SET_GLOBAL; the value DELETE removes it.");
        _signals = command.Text("-k", "signals", "Signal numbers with commas between, for SEND_SIGNAL and KILLJOB.", "-K");
        _queuePriority = command.Text("-q", "priority", "The job's queue priority, for CHANGE_PRIORITY.");
        _machine = command.Text("-N", "machine", "The machine, for MACH_OFFLINE and MACH_ONLINE.", "-n");
        _reply = command.Text("-r", "text", "The reply, for REPLY_RESPONSE; or the step, for RESTARTJOB.");
        _stop = command.Text("-v", "ALL|FAILOVER|ROLE=APST", "What STOP_DEMON stops: P is the primary, and S the shadows.");
        _builds = command.Switch("-l", "For AGGREGATE, bring the statistics up to date.");
        _deletes = command.Switch("-d", "For AGGREGATE, delete the statistics.");
        Priority = command.Number(
            "-P", "priority", "The event's priority, from 1 (first) to 1000; 10 by default.", least: 1, most: 1000, "-p");
        Time = command.Text("-T", "time", "When: \"MM/DD/[YY]YY hh:mm\" or hh:mm in the instance's time zone, or ISO 8601.");
        Cancel = command.Switch("-u", "Cancel the future events that match the other flags.", "-U");
    }

    public JobFlags Jobs { get; }
    public Option<int?> Priority { get; }
    public Option<string> Time { get; }
    public Option<bool> Cancel { get; }

    public bool AsksForFailover(ParseResult parsed) => StopValue(parsed) == "FAILOVER";

    /// <summary>Whether -v names only the application server and the tie-breaker, which do not exist here.</summary>
    public bool StopsNothing(ParseResult parsed) => Roles(parsed)?.AsSpan().ContainsAny("PS") == false;

    /// <summary>With -B or -I, the event's job is only a placeholder.</summary>
    public SentEvent Read(ParseResult parsed)
    {
        if (parsed.Pattern(Jobs.Group)?.IsBlank == true || parsed.Pattern(Jobs.Application)?.IsBlank == true)
            throw Mistake("-B and -I need a name; a blank one would send the event to every job that has none");

        var sent = WithOwnFlags(parsed, ReadText(parsed));
        if (!parsed.Has(Cancel))
        {
            if (sent.ValidationError() is { } fault) throw Mistake(fault, NumberFor(sent));
            if (sent.Kind == EventKind.ReplyResponse && string.IsNullOrWhiteSpace(parsed.GetValue(_reply)))
                throw Mistake("REPLY_RESPONSE needs a reply (-r)", Messages.ReplyMissing);
            return sent.Kind == EventKind.Aggregate && parsed.Has(_builds) == parsed.Has(_deletes)
                ? throw Mistake("AGGREGATE needs either -l or -d", Messages.AggregateFlagMissing)
                : sent;
        }

        if (sent.Job is null && EventTable.Find(sent.Kind)?.Requires(EventArguments.Job) != false)
            throw Mistake($"cancelling {sent.Kind.AutoSysName()} needs a job (-J)", Messages.JobMissing);

        // A comment on a cancellation gives its reason, and need not repeat the event's.
        return sent.Kind == EventKind.Comment ? sent : sent with { Comment = null };
    }

    private static IEnumerable<CompletionItem> NamesOf<T>() where T : struct, Enum =>
        Enum.GetValues<T>().Select(code => new CompletionItem(code.AutoSysName()));

    private static CommandException Mistake(string cause, NumberedMessage? numbered = null) =>
        new(cause) { Numbered = numbered ?? Messages.InvalidParameters };

    private static NumberedMessage? NumberFor(SentEvent sent) => (sent, EventTable.Find(sent.Kind)) switch
    {
        (_, null) => Messages.InvalidEvent(sent.Kind.AutoSysName()) with { IsVague = true },
        ({ Kind: EventKind.ReplyResponse, Job: null }, _) => Messages.ReplyJobMissing,
        ({ Job: null }, var definition) when definition.Requires(EventArguments.Job) => Messages.JobMissing,
        ({ Kind: EventKind.ChangeStatus, Status: null }, _) => Messages.StatusMissing,
        ({ Kind: EventKind.ChangeStatus, Status: { } status }, _) when !SentEvent.CanBeSet(status) =>
            Messages.StatusNotSettable(status.AutoSysName()),
        ({ Kind: EventKind.Alarm, Alarm: null }, _) => Messages.AlarmMissing,
        ({ Kind: EventKind.SetGlobal, Global: null or "" }, _) => Messages.GlobalMissing,
        ({ Kind: EventKind.SendSignal, Signals: [] }, _) => Messages.SignalsMissing,
        ({ Machine: null or "" }, var definition) when definition.Requires(EventArguments.Machine) => Messages.MachineMissing,
        _ => null,
    };

    private SentEvent ReadText(ParseResult parsed)
    {
        var (kind, status, alarm) = (parsed.GetValue(_kind), parsed.GetValue(_status), parsed.GetValue(_alarm));
        try
        {
            return SentEventText.ReadUnchecked(
                kind, Jobs.Filters(parsed) ? NamePattern.All.Text : parsed.GetValue(Jobs.Name), status, alarm,
                parsed.GetValue(_comment), parsed.GetValue(_global), parsed.GetValue(_signals), parsed.GetValue(_queuePriority),
                parsed.GetValue(_machine));
        }
        catch (FormatException mistake)
        {
            throw Mistake(mistake.Message, kind is null ? null : Codes.Parse<EventKind>(kind) switch
            {
                null => Messages.InvalidEvent(kind),
                EventKind.ChangeStatus => Messages.InvalidStatus(status ?? ""),
                EventKind.Alarm => Messages.InvalidAlarm(alarm ?? ""),
                _ => null,
            });
        }
    }

    /// <summary>Adds what only this command can say of an event. These flags are refused on any other event.</summary>
    private SentEvent WithOwnFlags(ParseResult parsed, SentEvent sent)
    {
        OnlyFor(_stop, EventKind.StopDemon);
        OnlyFor(_builds, EventKind.Aggregate);
        OnlyFor(_deletes, EventKind.Aggregate);
        if (sent.Kind != EventKind.RestartJob) OnlyFor(_reply, EventKind.ReplyResponse);

        var roles = Roles(parsed);
        return sent with
        {
            Comment = (parsed.GetValue(_reply), sent.Comment) switch
            {
                ({ } reply, { Length: > 0 } comment) => $"{reply} ({comment})",
                var (reply, comment) => reply ?? comment,
            },
            DeletesStatistics = parsed.Has(_deletes) ? true : null,
            StopsPrimary = roles is null || roles.Contains('P') == roles.Contains('S') ? null : roles.Contains('P'),
        };

        void OnlyFor(Option flag, EventKind kind)
        {
            if (sent.Kind == kind || !parsed.Has(flag)) return;
            var name = kind.AutoSysName();
            throw Mistake($"{flag.Name} goes only with {name}", Messages.OnlyWithEvent(flag.Name, name));
        }
    }

    private string? StopValue(ParseResult parsed) => parsed.GetValue(_stop)?.ToUpperInvariant();

    /// <summary>The letters of the roles that -v names. Null is all of them.</summary>
    private string? Roles(ParseResult parsed) => StopValue(parsed) switch
    {
        null or "ALL" => null,
        "FAILOVER" => "P",
        ['R', 'O', 'L', 'E', '=', .. [_, ..] letters]
            when letters.All("APST".Contains) && letters.Distinct().Count() == letters.Length => letters,
        var other => throw Mistake(
            $"-v takes ALL, FAILOVER, or ROLE= and some of the letters APST, not {MessageText.Quote(other)}",
            Messages.InvalidStop(other)),
    };
}
