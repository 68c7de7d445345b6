using System.CommandLine;
using Serilog;
using Serilog.Core;
using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

internal sealed class EventorCommand : CliCommand
{
    private const string ReadyFile = "eventor.ready";

    private readonly Option<bool> _foreground, _noChase, _quiet, _autoHold, _inBackground;
    private readonly Option<string> _shadow;

    public EventorCommand()
        : base("eventor", "Start a scheduler in the background, and follow its events.", "eventor", "eventor -G -q")
    {
        _foreground = this.Switch("-f", "Run in the foreground.");
        _noChase = this.Switch("-n", "Do not run 'chase -A' at the start.");
        _quiet = this.Switch("-q", "Return once it is up, without following the events.");
        _autoHold = this.Switch("-G", "Global AutoHold: every job that would start by itself goes ON_HOLD instead.");
        _shadow = this.Text("-M", "machine", "Starts nothing there: run eventor on that machine, and it becomes the shadow.");
        _inBackground = this.With(new Option<bool>("--in-background") { Hidden = true });
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = new StopSignal();
        var home = InstanceHome.FromEnvironment();
        using var database = InstanceConnections.OpenDatabase();
        home.Create();
        if (parsed.Has(_foreground))
        {
            await stop.UntilStoppedAsync(ServeAsync(home, database, parsed, stop.Token));
            return 0;
        }

        var flags = new[] { _noChase, _autoHold }.Where(parsed.Has).Select(flag => flag.Name);
        var exitCode = await BackgroundStart.StartAsync(
            home, [Name, _foreground.Name, _inBackground.Name, .. flags], id => id is not null && IsReady(id), stop.Token);
        if (exitCode != 0) return exitCode;
        ExplainShadow(parsed);
        if (!parsed.Has(_quiet)) await stop.UntilStoppedAsync(new EventLines(database).ShowAsync(stop.Token));
        return 0;

        bool IsReady(ProcessId id) => ProcessId.Parse(PrivateFile.ReadOrNull(home.RunFile(ReadyFile))) == id;
    }

    private void ExplainShadow(ParseResult parsed)
    {
        if (parsed.GetValue(_shadow) is { } machine)
            Console.Error.WriteLine(
                $"eventor: -M starts nothing on {Printable.Line(machine)}; run eventor there, and it becomes the shadow");
    }

    private SchedulerOptions SettingsFor(InstanceHome home, Database database, ParseResult parsed)
    {
        var settings = InstanceSettings.Read(home);
        if (!parsed.Has(_autoHold)) return settings;
        return database.Use(sql => SchedulerLocks.Read(sql).IsEmpty || InstanceRow.Read(sql).Settings.GlobalAutoHold)
            ? settings with { Engine = settings.Engine with { GlobalAutoHold = true } }
            : throw new CommandException(
                "another scheduler is running without Global AutoHold; send STOP_DEMON first, or leave out -G");
    }

    private async Task ServeAsync(InstanceHome home, Database database, ParseResult parsed, CancellationToken stop)
    {
        using var schedulerLock = LocalScheduler.TryLock(home)
            ?? throw new CommandException($"a scheduler is already running in {home.Folder}");
        database.Migrate();
        var scheduler = new LocalScheduler(home, SettingsFor(home, database, parsed));
        var console = new LoggingLevelSwitch();
        await using var log = InstanceLog.Open(home, "scheduler", console);
        var client = await TemporalConnector.ConnectAsync(TemporalConnector.Locate(home), log, stop);
        PrivateFile.Write(Service.Eventor.PidFile(home), ProcessId.Current.ToString());
        ExplainShadow(parsed);

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var running = scheduler.RunAsync(client, database, log, ready.SetResult, ending.Token);
        var startupTasks = Task.Run(
            async () =>
            {
                await ready.Task.WaitAsync(ending.Token);
                await OutageRetry.RunAsync(
                    "note the start", () => AnnounceAsync(database, log, ending.Token), log, ending.Token);
                if (parsed.Has(_inBackground)) BackgroundStart.DetachFromTerminal(console);
                PrivateFile.Write(home.RunFile(ReadyFile), ProcessId.Current.ToString());
                if (!parsed.Has(_noChase))
                    await OutageRetry.RunAsync(
                        "chase", () => ChaseAsync(client, database, log, ending.Token), log, ending.Token);
            },
            ending.Token);
        try
        {
            await await Task.WhenAny(running, startupTasks);
            await running;
        }
        finally
        {
            await ending.CancelAsync();
            await Task.WhenAll(running, startupTasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task AnnounceAsync(Database database, ILogger log, CancellationToken stop)
    {
        using var ledger = new Ledger(database);
        await ledger.ChangeAsync(
            change =>
            {
                var hold = change.Row.Settings.GlobalAutoHold ? " Global AutoHold is on." : "";
                var text = $"eventor has started a scheduler on {Environment.MachineName}.{hold}";
                change.Processor.Estate.Events.Add(new(EventKind.Comment, change.Row.Now) { Text = text });
                log.Information("{Text:l}", text);
            },
            stop);
    }

    /// <summary>Runs <c>chase</c> without <c>-E</c>: a start-up must not rerun a job that may have done its work.</summary>
    private static async Task ChaseAsync(
        Temporalio.Client.ITemporalClient client, Database database, ILogger log, CancellationToken stop)
    {
        await using var agents = InstanceConnections.Agents(client, database);
        var findings = await new Chase(database, agents).RunAsync(raisesAlarms: true, failsLostJobs: false, stop);
        foreach (var finding in findings.Where(finding => finding.IsProblem))
            log.Warning("chase: {Finding:l}", ChaseCommand.Describe(finding));
        log.Information("chase has checked {Count} jobs", findings.Count);
    }
}
