using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Events;

internal sealed class SendeventCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly SendeventFlags _flags;
    private readonly Option[] _ofOneEvent;
    private readonly Option<string> _file, _fileText, _instance;
    private readonly Option<int?> _tries;

    public SendeventCommand(Caller caller)
        : base(
            "sendevent", "Start, kill, hold or release a job, set a global, or send any other event.",
            "sendevent -E STARTJOB -J nightly", "sendevent -E JOB_ON_HOLD -J nightly -T \"12/24/2030 18:00\"",
            "sendevent -E SET_GLOBAL -G \"Today=12/25\"")
    {
        (_caller, _flags) = (caller, new(this));
        _ofOneEvent = [.. Options];
        _file = this.Text("-F", "file", "Send the events of this file, which has a line of flags for each; all or none.");
        _fileText = this.With(new Option<string>("--file-text") { Hidden = true });
        _tries = this.Number("-M", "tries", "How often to try to reach the database; 0, the default, is for ever.");
        _instance = this.Instance();
        SetAction(Run);
    }

    public override void Check(ParseResult parsed)
    {
        if (!parsed.Has(_file)) _flags.Read(parsed);
        else if (_ofOneEvent.FirstOrDefault(parsed.Has) is { } stray)
            throw new CommandException($"{stray.Name} does not go with -F") { Numbered = Messages.Exclusive(stray.Name, "-F") };
    }

    /// <summary>What a job's relayed command adds to its arguments, since the scheduler cannot read the job's files.</summary>
    public string[] FileArguments(ParseResult parsed) => parsed.Has(_file) ? [_fileText.Name, FileText(parsed)] : [];

    private static void CheckSupported(Sql sql, SentEvent sent)
    {
        if (sent.Kind is not (EventKind.RestartJob or EventKind.SuspendJob or EventKind.ResumeJob)) return;
        if (JobQueries.StatusOf(sql, sent.Job!) is null) throw JobsException.UndefinedJob(sent.Job!);
        throw new CommandException($"the type of {sent.Job} does not support {sent.Kind.AutoSysName()}, so it was not sent")
        {
            Numbered = Messages.NotSupported(sent.Kind.AutoSysName(), sent.Job!),
        };
    }

    private string FileText(ParseResult parsed) => parsed.GetValue(_fileText) ?? (_caller.Database is null
        ? InputFile.Read(parsed.GetRequiredValue(_file)).Text
        : throw new CommandException("-F reads a file, which is not possible from here"));

    private int Run(ParseResult parsed)
    {
        List<AskedEvent> asked = [];
        _caller.WithMessageNumbers(() =>
        {
            if (parsed.Has(_file)) Check(parsed);
            asked = parsed.Has(_file) ? EventFile.Read(FileText(parsed)) : [new(_flags, parsed, _flags.Read(parsed))];
        });

        // One idempotency key for all attempts, so that an event whose reply was lost still counts once.
        var key = _caller.RepeatKey ?? Guid.NewGuid().ToString("N");
        var maxTries = _caller.RepeatKey is null ? parsed.GetValue(_tries) ?? 0 : 1;
        return Caller.RetryWhileUnreachable(
            maxTries,
            () => _caller.Use(parsed.GetValue(_instance), session => parsed.Has(_flags.Cancel)
                ? Cancel(session, asked[0])
                : Send(session, asked, key)),
            maxTries > 0 ? null : Warn);

        void Warn(Exception fault) =>
            _caller.Errors.WriteLine($"sendevent: {ErrorText.Describe(fault)}; trying until it answers (-M sets a limit)");
    }

    private int Send(Session session, List<AskedEvent> asked, string key)
    {
        try
        {
            session.Send(session.Query(sql => asked.SelectMany(each => Outgoing(sql, each, key)).ToList()));
            return 0;
        }
        catch (Exception refusal)
            when (asked[0].Line is not null && refusal is CommandException or JobsException { IsTransient: false })
        {
            throw EventFile.Refusal(refusal.Message);
        }
    }

    private int Cancel(Session session, AskedEvent asked)
    {
        var like = session.Query(sql => Outgoing(sql, asked, key: ""));
        var cancelled = like.Count == 0 ? 0 : session.Cancel(like.ConvertAll(each => each.Event), like[0].At);
        if (cancelled == 0)
        {
            throw new CommandException($"no future {asked.Event.Kind.AutoSysName()} event matches, so none was cancelled")
            {
                Numbered = Messages.NothingToCancel,
            };
        }

        // Later releases print nothing, and their clients take any output for an error.
        if (!session.Query(Caller.ReleaseOf).Has(ReleaseDifference.MessageNumbers))
            _caller.Output.WriteLine($"Cancelled {cancelled} {(cancelled == 1 ? "event" : "events")}.");
        return 0;
    }

    /// <summary>An event for each job that the flags select.</summary>
    private List<OutgoingEvent> Outgoing(Sql sql, AskedEvent asked, string key)
    {
        var (flags, parsed, sent, line) = asked;
        var cancels = parsed.Has(flags.Cancel);
        if (flags.StopsNothing(parsed))
        {
            _caller.Errors.WriteLine("sendevent: there is no application server or tie-breaker here, so nothing was stopped");
            return [];
        }

        if (!cancels && flags.AsksForFailover(parsed) && SchedulerLocks.Read(sql).Shadows == 0)
            throw new CommandException("no shadow scheduler is running, so there is none to fail over to");

        flags.Jobs.CheckExclusive(parsed, difference => Caller.ReleaseOf(sql).Has(difference));
        var at = parsed.GetValue(flags.Time) is { } text ? ReadTime(sql, text, warn: !cancels) : (Instant?)null;
        var events = flags.Jobs.Filters(parsed)
            ? flags.Jobs.Selection(parsed).Names(sql).ConvertAll(job => sent with { Job = job })
            : [sent];
        if (events.Count == 0) throw flags.Jobs.NoMatch(parsed);
        if (!cancels) CheckSupported(sql, events[0]);
        var prefix = line is null ? key : $"{key}/{line}";
        return events.ConvertAll(each => new OutgoingEvent($"{prefix}/{each.Job}", each, at, parsed.GetValue(flags.Priority)));
    }

    private Instant ReadTime(Sql sql, string text, bool warn)
    {
        var row = InstanceRow.Read(sql);
        try
        {
            var zoneName = row.Settings.TimeZone;
            var at = SentEventText.ReadTime(text, Zones.Named(sql, zoneName), row.Now, DateFormat.Of(row.Settings));
            if (warn && at < row.Now - Duration.FromMinutes(1))
                _caller.Errors.WriteLine($"sendevent: {text} has passed in {zoneName}, so the event takes effect now");
            return at;
        }
        catch (FormatException mistake)
        {
            throw new CommandException(mistake.Message) { Numbered = Messages.InvalidTime(text) };
        }
    }
}
