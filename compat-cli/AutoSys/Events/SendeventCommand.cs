using System.CommandLine;
using System.CommandLine.Completions;
using NodaTime;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Events;

internal sealed class SendeventCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly JobFlags _jobs;
    private readonly Option<string> _kind, _status, _alarm, _comment, _global, _signals, _queuePriority, _machine;
    private readonly Option<string> _time, _instance;
    private readonly Option<int?> _priority, _tries;
    private readonly Option<bool> _cancel;

    public SendeventCommand(Caller caller)
        : base(
            "sendevent", "Start, kill, hold or release a job, set a global, or send any other event.",
            "sendevent -E STARTJOB -J nightly", "sendevent -E JOB_ON_HOLD -J nightly -T \"12/24/2030 18:00\"",
            "sendevent -E SET_GLOBAL -G \"Today=12/25\"")
    {
        _caller = caller;
        _kind = this.Text("-E", "event", $"{string.Join(", ", EventTable.All.Select(each => each.Kind.AutoSysName()))}.", "-e");
        _jobs = new(this, "The job.");
        _status = this.Text("-s", "status", "The status, for CHANGE_STATUS.");
        _alarm = this.Text("-A", "alarm", "The alarm, for ALARM.");
        _kind.CompletionSources.Add(_ => EventTable.All.Select(each => new CompletionItem(each.Kind.AutoSysName())));
        _status.CompletionSources.Add(_ => NamesOf<JobStatus>());
        _alarm.CompletionSources.Add(_ => NamesOf<Alarm>());
        _comment = this.Text("-C", "comment", "A comment to keep with the event.", "-c");
        _global = this.Text("-G", "name=value", "The global, for SET_GLOBAL; the value DELETE removes it.");
        _signals = this.Text("-k", "signals", "Signal numbers with commas between, for SEND_SIGNAL and KILLJOB.", "-K");
        _queuePriority = this.Text("-q", "priority", "The job's queue priority, for CHANGE_PRIORITY.");
        _machine = this.Text("-N", "machine", "The machine, for MACH_OFFLINE and MACH_ONLINE.", "-n");
        _priority =
            this.Number("-P", "priority", "The event's priority, from 1 (first) to 1000; 10 by default.", least: 1, most: 1000);
        _time = this.Text("-T", "time", "When: \"MM/DD/[YY]YY hh:mm\" or hh:mm in the instance's time zone, or ISO 8601.");
        _cancel = this.Switch("-u", "Cancel the future events that match the other flags.");
        _tries = this.Number("-M", "tries", "How often to try to reach the database; 0, the default, is for ever.");
        _instance = this.Instance();
        SetAction(Run);
    }

    private static IEnumerable<CompletionItem> NamesOf<T>() where T : struct, Enum =>
        Enum.GetValues<T>().Select(code => new CompletionItem(code.AutoSysName()));

    private int Run(ParseResult parsed)
    {
        var sent = ReadEvent(parsed);

        // One idempotency key for all attempts, so that an event whose reply was lost still counts once.
        var key = _caller.RepeatKey ?? Guid.NewGuid().ToString("N");
        var maxTries = _caller.RepeatKey is null ? parsed.GetValue(_tries) ?? 0 : 1;
        return Caller.RetryWhileUnreachable(
            maxTries,
            () => _caller.Use(parsed.GetValue(_instance), session => Send(session, parsed, sent, key)),
            maxTries > 0 ? null : Warn);

        void Warn(Exception fault) =>
            _caller.Errors.WriteLine($"sendevent: {ErrorText.Describe(fault)}; trying until it answers (-M sets a limit)");
    }

    private SentEvent ReadEvent(ParseResult parsed)
    {
        try
        {
            var sent = SentEventText.ReadUnchecked(
                parsed.GetValue(_kind), _jobs.Filters(parsed) ? NamePattern.All.Text : parsed.GetValue(_jobs.Name),
                parsed.GetValue(_status), parsed.GetValue(_alarm), parsed.GetValue(_comment), parsed.GetValue(_global),
                parsed.GetValue(_signals), parsed.GetValue(_queuePriority), parsed.GetValue(_machine));
            if (!parsed.Has(_cancel)) return sent.ValidationError() is { } fault ? throw new FormatException(fault) : sent;
            if (sent.Job is null && EventTable.Find(sent.Kind)?.Requires(EventArguments.Job) != false)
                throw new FormatException($"cancelling {sent.Kind.AutoSysName()} needs a job (-J)");

            // A comment on a cancellation gives its reason, and need not repeat the event's.
            return sent.Kind == EventKind.Comment ? sent : sent with { Comment = null };
        }
        catch (FormatException mistake)
        {
            throw new CommandException(mistake.Message);
        }
    }

    private int Send(Session session, ParseResult parsed, SentEvent sent, string key)
    {
        var at = parsed.GetValue(_time) is { } text
            ? session.Query(sql => ReadTime(sql, text, warn: !parsed.Has(_cancel)))
            : (Instant?)null;
        var events = _jobs.Filters(parsed)
            ? session.Query(_jobs.Selection(parsed).Names).ConvertAll(job => sent with { Job = job })
            : [sent];
        if (events.Count == 0) throw _jobs.NoMatch(parsed);
        if (!parsed.Has(_cancel))
        {
            session.Send(events.ConvertAll(each => ($"{key}/{each.Job}", each)), at, parsed.GetValue(_priority));
            return 0;
        }

        var cancelled = session.Cancel(events, at);
        if (cancelled == 0)
            throw new CommandException($"no future {sent.Kind.AutoSysName()} event matches, so none was cancelled");
        _caller.Output.WriteLine($"Cancelled {cancelled} {(cancelled == 1 ? "event" : "events")}.");
        return 0;
    }

    private Instant ReadTime(Sql sql, string text, bool warn)
    {
        var row = InstanceRow.Read(sql);
        var at = SentEventText.ReadTime(text, Zones.Named(sql, row.Settings.TimeZone), row.Now);
        if (warn && at < row.Now - Duration.FromMinutes(1))
            _caller.Errors.WriteLine($"sendevent: {text} has passed in {row.Settings.TimeZone}, so the event takes effect now");
        return at;
    }
}
