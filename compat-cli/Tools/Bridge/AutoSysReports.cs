using System.Diagnostics;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>
/// Asks AutoSys for its statuses and globals, and reads the answers in the layouts of 4.5 and of later releases.
/// </summary>
internal sealed class AutoSysReports(AutoSysClient client, DateTimeZone zone, bool dayFirst)
{
    /// <summary>The global by which the bridge learns that AutoSys has processed all earlier events. It is not copied.</summary>
    public const string MarkGlobal = "TJOBS_BRIDGE";

    /// <summary>The lowest priority, so that the mark passes no event in AutoSys's queue.</summary>
    private const string Last = "1000";

    private static readonly TimeSpan MarkTimeout = TimeSpan.FromMinutes(1);

    private bool _cutsNames;
    private bool _hasMark;

    public static AutoSysCall AllStatuses { get; } = new("autorep", "-J", "ALL");
    public static AutoSysCall AllGlobals { get; } = new("autorep", "-G", "ALL");
    public static AutoSysCall ReadMark { get; } = new("autorep", "-G", MarkGlobal);

    /// <summary>The lines that could not be read, until the caller clears them.</summary>
    public List<string> Mistakes { get; } = [];

    public static AutoSysCall SetMark(string value) =>
        new("sendevent", "-E", "SET_GLOBAL", "-P", Last, "-G", $"{MarkGlobal}={value}");

    public List<JobRow> Statuses()
    {
        var rows = Rows(client.Run(Wide(AllStatuses)));
        if (_cutsNames || !rows.Exists(row => row.IsCoarse)) return rows;

        // The layout of 4.5 cuts long names unless it is asked not to.
        _cutsNames = true;
        return Statuses();
    }

    /// <summary>Null if the job has no run that far back.</summary>
    public JobRow? EarlierRun(string job, int runsBack) =>
        client.TryRun(Wide(new("autorep", "-J", job, "-L", "0", "-r", $"-{runsBack}"))) is { ExitCode: 0 } answer
            ? Rows(answer).Find(row => row.Job == job)
            : null;

    /// <summary>The job's row with the events of its latest run.</summary>
    public JobRow? Detail(string job) => Rows(DetailOf(job)).Find(row => row.Job == job);

    /// <summary>Whether an event with this comment is among those of the job's latest run, processed or not.</summary>
    public bool HasEvent(string job, string comment) => DetailOf(job).Text.Contains(comment, StringComparison.Ordinal);

    public List<RecordedGlobal> Globals() => Read(client.Run(AllGlobals)).Globals;

    /// <summary>Leaves AutoSys without the bridge's own global.</summary>
    public void RemoveMark()
    {
        if (_hasMark) _hasMark = client.TryRun(SetMark(SentEvent.DeleteGlobal)).ExitCode != 0;
    }

    /// <summary>Returns once AutoSys's scheduler has processed every event that it had when this was called.</summary>
    public void AwaitProcessed()
    {
        var (mark, began) = (Guid.NewGuid().ToString("N")[..12], Stopwatch.GetTimestamp());
        _hasMark = true;
        client.Run(SetMark(mark));
        for (var pause = TimeSpan.FromMilliseconds(250); !HasMark(); pause += pause / 2)
        {
            if (Stopwatch.GetElapsedTime(began) > MarkTimeout)
                throw new AutoSysException("AutoSys's scheduler has not processed an event that was sent a minute ago");
            client.Pause(pause);
        }

        bool HasMark() => client.TryRun(ReadMark).Text.Contains(mark, StringComparison.Ordinal);
    }

    /// <summary>
    /// A time in an hour that a clock change repeats is read as the first. Something that has just happened is in the second, if
    /// that has come.
    /// </summary>
    public Instant Latest(Instant read, Instant now) =>
        zone.MapLocal(read.InZone(zone).LocalDateTime) is { Count: 2 } both && both.Last().ToInstant() is var second
            && second <= now
            ? second
            : read;

    /// <summary>Empty if AutoSys no longer has the job, which only another report can tell from an outage.</summary>
    private AutoSysAnswer DetailOf(string job)
    {
        var call = Wide(new("autorep", "-J", job, "-L", "0", "-d"));
        if (client.TryRun(call) is { ExitCode: 0 } answer) return answer;
        return Statuses().Exists(row => row.Job == job) ? client.Run(call) : new(0, [], "");
    }

    private AutoSysCall Wide(AutoSysCall call) => _cutsNames ? call with { Arguments = [.. call.Arguments, "-w"] } : call;

    private List<JobRow> Rows(AutoSysAnswer answer) =>
        [.. Read(answer).Captures.SelectMany(rows => rows).DistinctBy(row => row.Job)];

    private Recording Read(AutoSysAnswer answer)
    {
        var (recording, text) = (new Recording(), answer.Text);
        if (string.IsNullOrWhiteSpace(text)) return recording;
        try
        {
            new AutorepCapture("autorep", text.Split('\n'), new(zone, dayFirst), new()) { OnMistake = Mistakes.Add }.ReadInto(
                recording);
            return recording;
        }
        catch (CommandException)
        {
            throw new AutoSysException(Printable.Line($"autorep printed no report, but: {Programs.LastOutput(text)}"));
        }
    }
}
