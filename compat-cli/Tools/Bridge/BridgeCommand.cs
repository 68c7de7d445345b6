using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Cli.Tools.Bridge;

internal sealed class BridgeCommand : CliCommand
{
    private readonly Option<string> _folder, _instance, _zone, _map, _tolerance;
    private readonly Option<int?> _interval, _definitions, _calls;
    private readonly Option<bool> _dayFirst, _retire;

    public BridgeCommand(Caller caller)
        : base(
            "bridge", "Run beside AutoSys: follow its jobs, judge its starts, and carry out cut-overs. Runs in the foreground.",
            "tjobs bridge --autosys $AUTOSYS/bin --autosys-instance PRD", "tjobs bridge --retire")
    {
        var usual = new BridgeOptions("");
        _folder = this.Text("--autosys", "DIR", "The folder of AutoSys's autorep, sendevent, jil and autocal_asc.");
        _instance = this.Text("--autosys-instance", "NAME", "AUTOSERV for those commands, if it is not this instance's name.");
        _zone = this.Text("--timezone", "ZONE", "The zone of AutoSys's reports; the instance's by default.");
        _dayFirst = this.With(HistoryFiles.DayFirstOption());
        _map = NameMap.Option(this);
        _interval = this.Number(
            "--interval", "SECONDS", $"The least time between looks at statuses; {usual.StatusInterval.TotalSeconds} by default.",
            1, 600);
        _definitions = this.Number(
            "--definitions-interval", "SECONDS", $"The same for definitions; {usual.DefinitionInterval.TotalSeconds} by default.",
            1);
        _calls = this.Number(
            "--max-calls", "COUNT", $"The most commands given to AutoSys in a minute; {usual.MaxCallsPerMinute} by default.",
            least: 2);
        _tolerance = this.Text(
            "--tolerance", "DURATION", $"How long a start may lag behind its cause; {usual.Tolerance.ToText()} by default.");
        _retire =
            this.Switch("--retire", "End the migration: moved jobs become ordinary ones, and no bridge is expected any more.");
        SetAction((parsed, _) => parsed.Has(_retire) ? RetireAsync(parsed, caller) : RunAsync(Read(parsed)));
    }

    private static async Task RunAsync(BridgeOptions options)
    {
        using var stop = new StopSignal();
        var home = InstanceHome.FromEnvironment();
        using var database = InstanceConnections.OpenDatabase();
        if (database.Use(LoginFunctions.SenderOf) is not null)
            throw new CommandException("the bridge needs the database owner's credentials");
        database.Migrate();
        await using var log = InstanceLog.Open(home, "bridge");

        var isReady = false;
        var worker = new BridgeWorker(database, options, new AutoSysProcesses(options, Path.Combine(home.Folder, "bridge")), log);
        await stop.UntilStoppedAsync(worker.RunAsync(Ready, stop.Token));

        void Ready()
        {
            if (!isReady) log.Information("The bridge of {Instance} is ready", database.Instance);
            isReady = true;
        }
    }

    private async Task RetireAsync(ParseResult parsed, Caller caller)
    {
        if (parsed.Has(_folder)) throw new CommandException("--retire does not go with --autosys");
        using var database = InstanceConnections.OpenDatabase();
        CutoverClient.RequirePermission(new(database, caller.User));
        using var ledger = new Ledger(database) { User = caller.User };
        await ledger.ChangeAsync(change =>
        {
            var bridge = BridgeTable.Read(change.Sql) ?? throw new CommandException("this instance has no bridge");
            if (bridge.IsRunning) throw new CommandException($"the bridge is running on {bridge.Host}; stop it first");
            if (BridgeTable.TopLevelNames(change.Sql, Side.Neither) is [_, ..] moving)
                throw new CommandException($"a cut-over of {JobNames.Summarize(moving)} is not finished");
            if (BridgeRetirement.Apply(change.Processor) is { } objection) throw new CommandException(objection);
            BridgeTable.Retire(change.Sql);
        });
        caller.Output.WriteLine("The bridge is retired. The copies of AutoSys's remaining jobs are deleted.");
    }

    private BridgeOptions Read(ParseResult parsed)
    {
        var folder =
            Path.GetFullPath(parsed.GetValue(_folder) ?? throw new CommandException("--autosys must name AutoSys's commands"));
        if (AutoSysProcesses.Required.FirstOrDefault(name => !File.Exists(Path.Combine(folder, name))) is { } missing)
            throw new CommandException($"there is no {missing} in {folder}");

        var usual = new BridgeOptions(folder);
        return usual with
        {
            Instance = parsed.GetValue(_instance),
            Zone = parsed.GetValue(_zone) is { } zone ? OfflineEstate.ZoneNamed(zone) : null,
            DayFirst = parsed.GetValue(_dayFirst),
            Map = NameMap.Read(parsed.GetValue(_map)),
            StatusInterval = Seconds(_interval) ?? usual.StatusInterval,
            DefinitionInterval = Seconds(_definitions) ?? usual.DefinitionInterval,
            MaxCallsPerMinute = parsed.GetValue(_calls) ?? usual.MaxCallsPerMinute,
            Tolerance = parsed.GetValue(_tolerance) is { } text
                ? SimulationOptions.Value(_tolerance, () => SimulationTime.ReadDuration(text))
                : usual.Tolerance,
        };

        TimeSpan? Seconds(Option<int?> option) => parsed.GetValue(option) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
    }
}
