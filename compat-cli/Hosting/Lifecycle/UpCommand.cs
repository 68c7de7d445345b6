using System.CommandLine;
using Serilog.Core;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Hosting.Metrics;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

internal sealed class UpCommand : CliCommand
{
    private readonly Option<bool> _detach = new("--detach") { Description = "Run in the background; return once all is ready." };
    private readonly Option<bool> _noAgent = new("--no-agent") { Description = "Start no agent; run 'tjobs agent' instead." };
    private readonly Option<bool> _download = new("--download-temporal")
    {
        Description = "Fetch a pinned release of the temporal program from GitHub, unless it is here already.",
    };

    private readonly MetricsOption _metrics = new();
    private readonly ReleaseOption _release = new()
    {
        Description = $"The AutoSys release to behave as: {Releases.Choices}. It is saved as the setting {Releases.SettingKey}.",
    };

    private readonly Option<bool> _inBackground = new("--in-background") { Hidden = true };

    public UpCommand()
        : base("up", "Start a lasting instance: PostgreSQL, Temporal, the scheduler, an agent and the console.",
            "tjobs up --detach")
    {
        foreach (var option in (Option[])[_detach, _noAgent, _download, _metrics, _release, _inBackground])
            Add(option);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static void SaveRelease(InstanceHome home, AutoSysRelease release)
    {
        if (InstanceRecord.Read(home) is not null && ReleaseSetting.Configured() is var running && running != release)
            throw new CommandException($"the instance is running as release {running.AutoSysName()}; run 'tjobs down' first");
        if (ReleaseSetting.Save(home, release))
            Console.Error.WriteLine($"tjobs up: saved {Releases.SettingKey}={release.AutoSysName()} in {home.ConfigFile}");
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = new StopSignal();
        var home = InstanceHome.FromEnvironment();
        home.Create();
        if (parsed.GetValue(_release) is { } release) SaveRelease(home, release);
        if (!parsed.GetValue(_detach))
        {
            await ServeAsync(home, parsed, stop.Token);
            return 0;
        }

        if (InstanceRecord.Read(home)?.Name == home.Name && InstanceOwner.IsReady(home, InstanceOwner.Read(home)))
        {
            await Console.Error.WriteLineAsync($"tjobs up: instance {home.Name} is already running in {home.Folder}");
            return 0;
        }

        var flags = ((Option<bool>[])[_noAgent, _download]).Where(flag => parsed.GetValue(flag)).Select(flag => flag.Name);
        if (parsed.GetValue(_metrics) is { } address) flags = flags.Append($"{_metrics.Name}={address}");
        return await BackgroundStart.StartAsync(
            home, [Name, _inBackground.Name, .. flags], id => InstanceOwner.IsReady(home, id), stop.Token);
    }

    private async Task ServeAsync(InstanceHome home, ParseResult parsed, CancellationToken stop)
    {
        var console = new LoggingLevelSwitch();
        await using var log = InstanceLog.Open(home, Name, console);
        if (parsed.GetValue(_download))
            await TemporalProgram.FetchIfMissingAsync(log, stop);

        await using var instance = await EmbeddedInstance.StartAsync(
            home, withAgent: !parsed.GetValue(_noAgent), parsed.GetValue(_metrics), log, stop);
        if (parsed.GetValue(_inBackground))
            BackgroundStart.DetachFromTerminal(console);

        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        log.Information("Stopping instance {Instance}", home.Name);
    }
}
