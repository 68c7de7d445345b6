using System.CommandLine;
using Serilog.Core;
using Temporal.Jobs.Cli.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Metrics;
using Temporal.Jobs.Cli.Shell;

namespace Temporal.Jobs.Cli.Lifecycle;

internal sealed class UpCommand : CliCommand
{
    private readonly Option<bool> detach = new("--detach") { Description = "Run in the background; return once all is ready." };
    private readonly Option<bool> noAgent = new("--no-agent") { Description = "Start no agent; run 'tjobs agent' instead." };
    private readonly Option<bool> download = new("--download-temporal")
    {
        Description = "Fetch a pinned release of the temporal program from GitHub, unless it is here already.",
    };

    private readonly MetricsOption metrics = new();
    private readonly Option<bool> inBackground = new("--in-background") { Hidden = true };

    public UpCommand()
        : base("up", "Start a lasting instance: PostgreSQL, Temporal, the scheduler, an agent and the console.",
            "tjobs up --detach")
    {
        foreach (var option in (Option[])[detach, noAgent, download, metrics, inBackground])
            Add(option);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = new StopSignal();
        var home = InstanceHome.FromEnvironment();
        home.Create();
        if (!parsed.GetValue(detach))
        {
            await ServeAsync(home, parsed, stop.Token);
            return 0;
        }

        if (InstanceRecord.Read(home)?.Name == home.Name && InstanceOwner.IsReady(home, InstanceOwner.Read(home)))
        {
            await Console.Error.WriteLineAsync($"tjobs up: instance {home.Name} is already running in {home.Folder}");
            return 0;
        }

        var flags = ((Option<bool>[])[noAgent, download]).Where(flag => parsed.GetValue(flag)).Select(flag => flag.Name);
        if (parsed.GetValue(metrics) is { } address) flags = flags.Append($"{metrics.Name}={address}");
        return await Background.StartAsync(
            home, [Name, inBackground.Name, .. flags], id => InstanceOwner.IsReady(home, id), stop.Token);
    }

    private async Task ServeAsync(InstanceHome home, ParseResult parsed, CancellationToken stop)
    {
        var console = new LoggingLevelSwitch();
        await using var log = InstanceLog.Open(home, Name, console);
        if (parsed.GetValue(download))
            await TemporalProgram.FetchIfMissingAsync(log, stop);

        await using var instance = await EmbeddedInstance.StartAsync(
            home, withAgent: !parsed.GetValue(noAgent), parsed.GetValue(metrics), log, stop);
        if (parsed.GetValue(inBackground))
            Background.LetGo(console);

        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        log.Information("Stopping instance {Instance}", home.Name);
    }
}
