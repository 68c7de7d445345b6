using System.CommandLine;
using Serilog.Core;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Hosting.Lifecycle;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store.Access;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

internal sealed class ConsoleCommand : CliCommand
{
    public const string InBackground = "--in-background";

    private readonly (Option<string> Flag, string Key)[] _settings;
    private readonly Option<bool> _inBackground;

    public ConsoleCommand(Caller caller)
        : base(
            "console", "Run the web console in the foreground, or let people and scripts into it.",
            "tjobs console --address 0.0.0.0 --port 8080 --url https://jobs.example.com", "tjobs console link",
            "tjobs console token add deploy --user ci@build")
    {
        _settings =
        [
            (this.Text("--address", "IP", "Listen here; 127.0.0.1 by default."), ConsoleSettings.AddressKey),
            (this.Text("--port", "N", "By default, a free port that the home keeps."), ConsoleSettings.PortKey),
            (this.Text("--url", "URL", "Where browsers reach it."), ConsoleSettings.UrlKey),
            (this.Text("--hosts", "NAMES", "More names that it answers to, with commas between."), ConsoleSettings.HostsKey),
        ];
        _inBackground = this.With(new Option<bool>(InBackground) { Hidden = true });
        foreach (var command in new CredentialCommands(caller).All()) Add(command);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task RunAsync(ParseResult parsed)
    {
        using var stop = new StopSignal();
        var home = InstanceHome.FromEnvironment();
        InstanceSettings.Read(home);
        var options = ConsoleSettings.Read(home,
        [
            .. _settings.Where(each => parsed.Has(each.Flag))
                .Select(each => new Setting(each.Key, parsed.GetRequiredValue(each.Flag), each.Flag.Name)),
        ]);
        using var database = InstanceConnections.OpenDatabase();
        if (database.Use(LoginFunctions.SenderOf) is not null) throw CredentialCommands.NotTheOwner;
        database.Migrate();

        var terminal = new LoggingLevelSwitch();
        await using var log = InstanceLog.Open(home, Name, terminal);
        await using var console = await LocalConsole.StartAsync(home, database, options, log, stop.Token);
        if (parsed.Has(_inBackground))
        {
            BackgroundStart.DetachFromTerminal(terminal);
            PrivateFile.Write(Service.Console.PidFile(home), ProcessId.Current.ToString());
        }
        await stop.UntilStoppedAsync(console.Ended.WaitAsync(stop.Token));
    }
}
