using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Hosting.Run;

/// <summary>What <c>tjobs run</c> does with its instance: load, start, follow until nothing more can run, and report.</summary>
internal sealed class ThrowawayRun(Session session, Caller caller)
{
    private const int EventsPerRead = 1000;

    /// <summary>Some work, such as an answered kill, ends without an event, and so without a notification.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromMilliseconds(500);

    public async Task LoadAsync(OfflineEstate estate, CancellationToken cancel)
    {
        using (var ledger = new Ledger(session.Database))
        {
            await ledger.ChangeAsync(
                change =>
                {
                    change.ChangeSettings(WithShortDelays(change.Row.Settings));
                    foreach (var (name, value) in estate.Processor.Estate.Globals.Changes)
                        change.Processor.Estate.Globals[name] = value;
                },
                cancel);
        }

        if (estate.Calendars.Count > 0) await session.SaveCalendarsAsync(estate.Calendars);

        // An update of a job that the files lack was only a warning offline.
        var statements = estate.Results.Where(result => !result.IsRepeat).Select(result => result.Statement);
        var loaded = await session.LoadAsync([.. statements], verifyReferences: false, cancel);
        ProblemReport.StopOnErrors(
            loaded.SelectMany(each => each.Result.Problems).Where(problem => problem.Severity == Severity.Error));
        caller.Output.WriteLine($"Loaded {ProblemReport.Counted(estate.Jobs.Count, "job")}.");
    }

    /// <summary>Returns whether nothing failed or is stuck.</summary>
    public async Task<bool> RunAsync(List<SentEvent> starts, CancellationToken cancel)
    {
        if (starts.Count == 0)
            caller.Errors.WriteLine("Nothing starts, as each top-level job has a condition or is held; use --start.");
        cancel.ThrowIfCancellationRequested();
        session.Send(starts.ConvertAll(start => ($"run/{start.Job}", start)));
        var finished = await FollowAsync(cancel);

        var faults = Ledger.Inspect(session.Database, (processor, sql) =>
        {
            var report = new RunReport(sql, caller.Output);
            report.WriteText(report.Read(JobSelection.All.Tree(sql)), ReportLayout.Read(InstanceHome.FromEnvironment()));
            return RunExitStatus.Faults(processor.Estate);
        });
        caller.Output.Flush();
        if (!finished) faults.Add("STOP_DEMON stopped the scheduler");
        foreach (var fault in faults) caller.Errors.WriteLine(Printable.Line(fault));
        return faults.Count == 0;
    }

    /// <summary>Shortens the delays, since someone is watching, unless the user's own settings give them.</summary>
    private static EngineSettings WithShortDelays(EngineSettings settings)
    {
        var given = SettingsFile.Read(InstanceHome.FromEnvironment().ConfigFile).Settings
            .Select(setting => setting.Key).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return settings with
        {
            MaxRestartWait = given.Overlaps(["MaxRestartWait", "RestartConstant", "RestartFactor"]) ? settings.MaxRestartWait : 1,
            AgentPatienceSeconds = given.Contains("AgentPatience") ? settings.AgentPatienceSeconds : 5,
        };
    }

    private static string? Progress(LedgerEvent line)
    {
        var label = line switch
        {
            { IsStatusChange: true, Status: JobStatus.Activated or JobStatus.Starting } => null,
            { IsStatusChange: true, Status: { } status } => status.AutoSysName(),
            { Alarm: { } alarm } => $"[{alarm.AutoSysName()}]",
            _ => $"[{line.Kind.AutoSysName()}]",
        };
        string?[] parts =
        [
            line.Job, line.ExitCode is { } code and not 0 ? $"(exit {code})" : null, line.Text is null ? null : $"<{line.Text}>",
        ];
        return label is null ? null : Printable.Line($"{label,-12} {string.Join(' ', parts.OfType<string>())}");
    }

    /// <summary>Returns false if the scheduler was stopped.</summary>
    private async Task<bool> FollowAsync(CancellationToken cancel)
    {
        using var listener = new Listener(session.Database, session.Database.HistoryChannel);
        var zone = Zones.OfInstance(listener.Sql);
        var position = 0L;
        while (true)
        {
            // Checked before the events are read, so that the last of them are shown.
            var isBusy = PendingWork.Exists(listener.Sql, LocalAgent.LocalNames);
            var events = History.After(listener.Sql, position, EventsPerRead);
            foreach (var recorded in events)
            {
                position = recorded.Position;
                if (Progress(recorded.Line) is { } text)
                    caller.Output.WriteLine($"{ReportLayout.Time(recorded.Line.At, zone, "HH:mm:ss")} {text}");
            }
            caller.Output.Flush();
            if (events.Exists(recorded => recorded.Line.Kind == EventKind.StopDemon)) return false;
            if (events.Count == EventsPerRead) continue;
            if (!isBusy) return true;
            await listener.WaitAsync(MaxWait, cancel);
            cancel.ThrowIfCancellationRequested();
        }
    }
}
