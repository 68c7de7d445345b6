using Temporal.Jobs.Cli.Tools.Bridge;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Integration.Tests.Tools.Bridge;

/// <summary>
/// The same, with the bridge, the cut-overs and the scheduler here as processes that are killed outright. The bridge reaches
/// AutoSys only through that instance's command links.
/// </summary>
internal sealed class ProcessSides : TwoSides
{
    private TjobsProcess? _bridge, _scheduler;

    public TestInstance Cli { get; } = new();

    /// <summary>The folder to give to <c>--autosys</c>.</summary>
    public string Folder => Path.Combine(Cli.Folder, "autosys");

    protected override string NameHere => Cli.Name;

    private string Countdown => Path.Combine(Cli.Folder, "countdown");

    /// <summary>Makes the links, each behind a script that sets its instance and that can kill the bridge.</summary>
    private async Task LinkAsync()
    {
        Cli.Variables["WRAPPER"] = $$"""
            #!/bin/sh
            export AUTOSERV={{AutoSys.Name}} TJOBS_HOME={{Cli.Folder}}/autosys-home TJOBS_DATABASE='{{AutoSys.Server.Url}}'
            if read -r left when pid 2>/dev/null <{{Countdown}}; then
              echo $((left - 1)) $when $pid >{{Countdown}}
              if [ $left = 1 ]; then kill -9 $pid; [ $when = after ] || exit 1; fi
            fi
            exec {{Cli.Folder}}/links/${0##*/} "$@"
            """;
        (await Cli.ShellAsync("""
            set -e; "$TJOBS" links links; mkdir autosys
            for name in autorep sendevent jil autocal_asc; do printf '%s\n' "$WRAPPER" >autosys/$name; done
            chmod +x autosys/*
            """)).Succeeded();
    }

    public override Task StartBridgeAsync() => StartBridgeAsync(["bridge", "--autosys", Folder, "--max-calls", "10000"]);

    public async Task StartBridgeAsync(string[] arguments)
    {
        if (!Directory.Exists(Folder)) await LinkAsync();
        _bridge = Cli.Start(arguments);
        await _bridge.LogsAsync("is ready");
    }

    public override async Task StopBridgeAsync()
    {
        if (_bridge is null) return;
        File.Delete(Countdown);
        _bridge.Dispose();
        _bridge = null;
        await Eventually.TrueAsync(() => Here.Database.Use(BridgeTable.Read)?.IsRunning != true);
    }

    /// <summary>After the kill, the command that the bridge had just begun goes on without it.</summary>
    public override void CrashAt(int call, bool afterIt, Func<AutoSysCall, bool>? counts = null) =>
        File.WriteAllText(Countdown, $"{call} {(afterIt ? "after" : "before")} {_bridge!.Id}\n");

    public override async Task RestartSchedulerAsync()
    {
        Cli.Variables["TJOBS_DATABASE"] = Here.Server.Url;
        Cli.Variables["TEMPORAL_ADDRESS"] = Here.Temporal.Connection.Options.TargetHost;
        await File.WriteAllTextAsync(Cli.Home.ConfigFile, "AutoSysRelease=12\nAgentPatience=60\nTimeZone=UTC\nSweepInterval=2\n");
        _scheduler?.Dispose();
        _scheduler = Cli.Start("scheduler");
        await _scheduler.LogsAsync("is ready");
    }

    public override async Task<CutoverResult> CutoverAsync(CutoverRequest request)
    {
        var result = await Cli.RunAsync(
        [
            "cutover", .. request.Names.SelectMany(name => new[] { "-J", name }),
            .. request.Applications.SelectMany(name => new[] { "-I", name }), .. request.Back ? ["--back"] : (string[])[],
        ]);
        return new() { Errors = result.ExitCode == 0 ? [] : [result.Stderr] };
    }

    public override async ValueTask DisposeAsync()
    {
        await StopBridgeAsync();
        await Cli.DisposeAsync();
        await base.DisposeAsync();
    }
}
