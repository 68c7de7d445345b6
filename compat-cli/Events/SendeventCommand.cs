using System.CommandLine;
using System.CommandLine.Completions;
using NodaTime;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Events;

internal sealed class SendeventCommand : CliCommand
{
    private readonly Caller caller;
    private readonly JobFlags jobs;
    private readonly Option<string> kind, status, alarm, comment, global, signals, queuePriority, machine, time, instance;
    private readonly Option<int?> priority, tries;
    private readonly Option<bool> cancel;

    public SendeventCommand(Caller caller)
        : base(
            "sendevent", "Start, kill, hold or release a job, set a global, or send any other event.",
            "sendevent -E STARTJOB -J nightly", "sendevent -E JOB_ON_HOLD -J nightly -T \"12/24/2030 18:00\"",
            "sendevent -E SET_GLOBAL -G \"Today=12/25\"")
    {
        this.caller = caller;
        kind = this.Text("-E", "event", $"{string.Join(", ", EventTable.All.Select(each => each.Kind.Word()))}.", "-e");
        jobs = new(this, "The job.");
        status = this.Text("-s", "status", "The status, for CHANGE_STATUS.");
        alarm = this.Text("-A", "alarm", "The alarm, for ALARM.");
        kind.CompletionSources.Add(_ => EventTable.All.Select(each => new CompletionItem(each.Kind.Word())));
        status.CompletionSources.Add(_ => WordsOf<JobStatus>());
        alarm.CompletionSources.Add(_ => WordsOf<Alarm>());
        comment = this.Text("-C", "comment", "A comment to keep with the event.", "-c");
        global = this.Text("-G", "name=value", "The global, for SET_GLOBAL; the value DELETE removes it.");
        signals = this.Text("-k", "signals", "Signal numbers with commas between, for SEND_SIGNAL and KILLJOB.", "-K");
        queuePriority = this.Text("-q", "priority", "The job's queue priority, for CHANGE_PRIORITY.");
        machine = this.Text("-N", "machine", "The machine, for MACH_OFFLINE and MACH_ONLINE.", "-n");
        priority =
            this.Number("-P", "priority", "The event's priority, from 1 (first) to 1000; 10 by default.", least: 1, most: 1000);
        time = this.Text("-T", "time", "When: \"MM/DD/[YY]YY hh:mm\" or hh:mm in the instance's time zone, or ISO 8601.");
        cancel = this.Switch("-u", "Cancel the future events that match the other flags.");
        tries = this.Number("-M", "tries", "How often to try to reach the database; 0, the default, is for ever.");
        instance = this.Instance();
        SetAction(Run);
    }

    private static IEnumerable<CompletionItem> WordsOf<T>() where T : struct, Enum =>
        Enum.GetValues<T>().Select(code => new CompletionItem(code.Word()));

    private int Run(ParseResult parsed)
    {
        var sent = ReadEvent(parsed);

        // One key for all tries: an event whose answer was lost still counts once.
        var key = caller.RepeatKey ?? Guid.NewGuid().ToString("N");
        var most = caller.RepeatKey is null ? parsed.GetValue(tries) ?? 0 : 1;
        return Caller.Persist(
            most,
            () => caller.Use(parsed.GetValue(instance), session => Send(session, parsed, sent, key)),
            most > 0 ? null : Warn);

        void Warn(Exception fault) =>
            caller.Errors.WriteLine($"sendevent: {Failure.Describe(fault)}; trying until it answers (-M sets a limit)");
    }

    private SentEvent ReadEvent(ParseResult parsed)
    {
        try
        {
            var sent = SentEventText.ReadUnchecked(
                parsed.GetValue(kind), jobs.Filters(parsed) ? NamePattern.All.Text : parsed.GetValue(jobs.Name),
                parsed.GetValue(status), parsed.GetValue(alarm), parsed.GetValue(comment), parsed.GetValue(global),
                parsed.GetValue(signals), parsed.GetValue(queuePriority), parsed.GetValue(machine));
            if (!parsed.Has(cancel)) return sent.Fault() is { } fault ? throw new FormatException(fault) : sent;
            if (sent.Job is null && EventTable.Find(sent.Kind)?.Requires(EventArguments.Job) != false)
                throw new FormatException($"cancelling {sent.Kind.Word()} needs a job (-J)");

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
        var at = parsed.GetValue(time) is { } text
            ? session.Ask(sql => ReadTime(sql, text, warn: !parsed.Has(cancel)))
            : (Instant?)null;
        var events = jobs.Filters(parsed)
            ? session.Ask(jobs.Selection(parsed).Names).ConvertAll(job => sent with { Job = job })
            : [sent];
        if (events.Count == 0) throw jobs.NoMatch(parsed);
        if (!parsed.Has(cancel))
        {
            session.Send(events.ConvertAll(each => ($"{key}/{each.Job}", each)), at, parsed.GetValue(priority));
            return 0;
        }

        var cancelled = session.Cancel(events, at);
        if (cancelled == 0) throw new CommandException($"no future {sent.Kind.Word()} event matches, so none was cancelled");
        caller.Output.WriteLine($"Cancelled {cancelled} {(cancelled == 1 ? "event" : "events")}.");
        return 0;
    }

    private Instant ReadTime(Sql sql, string text, bool warn)
    {
        var row = InstanceRow.Read(sql);
        var at = SentEventText.ReadTime(text, Zones.Named(sql, row.Settings.TimeZone), row.Now);
        if (warn && at < row.Now - Duration.FromMinutes(1))
            caller.Errors.WriteLine($"sendevent: {text} has passed in {row.Settings.TimeZone}, so the event takes effect now");
        return at;
    }
}
