using Temporal.Jobs.Cli.Tools.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Integration.Tests.Tools.Bridge;

/// <summary>An instance that plays AutoSys 12, another that takes its jobs over, and a bridge between them.</summary>
internal class TwoSides : IAsyncDisposable
{
    private RunningWorker? _bridge;

    public LiveInstance AutoSys { get; private set; } = null!;
    public LiveInstance Here { get; private set; } = null!;
    public InProcessCommands Commands { get; private set; } = null!;

    public BridgeOptions Options { get; set; } = new("commands")
    {
        StatusInterval = TimeSpan.FromMilliseconds(200),
        DefinitionInterval = TimeSpan.FromSeconds(1),
        MaxCallsPerMinute = 100_000,
    };

    protected RunningWorker? Scheduler { get; set; }

    /// <summary>A command job with an owner whom the agents can be.</summary>
    public static string Job(string name, string attributes = "", string command = "MARK") =>
        LiveInstance.Command(name, $"owner: {Environment.UserName}\n{attributes}", command);

    public static async Task<TwoSides> StartAsync(string jil)
    {
        var sides = new TwoSides();
        await sides.CreateAsync(jil);
        await sides.StartBridgeAsync();
        return sides;
    }

    public async Task CreateAsync(string jil, AutoSysRelease release = AutoSysRelease.R12)
    {
        var database = await TestPostgres.NewDatabaseAsync();
        AutoSys = await LiveInstance.CreateAsync(database);
        Here = await LiveInstance.CreateAsync(database, AutoSys.Temporal.Connection.Options.TargetHost, NameHere);
        AutoSys.Configure(settings => settings with { Release = release });
        Here.Configure(settings => settings with { Release = release });
        Commands = new(AutoSys.Database);
        await AutoSys.StartWorkersAsync(jil);
        await RestartSchedulerAsync();
        Here.StartAgent();
    }

    /// <summary>Returns once the bridge has looked, and has finished any move that it found begun.</summary>
    public virtual async Task StartBridgeAsync()
    {
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var worker = new BridgeWorker(Here.Database, Options, Commands, LiveInstance.Log);
        _bridge = new(stop => worker.RunAsync(() => ready.TrySetResult(), stop));
        await await Task.WhenAny(ready.Task, _bridge.Finished).WaitAsync(Eventually.Limit);
    }

    public virtual async Task StopBridgeAsync()
    {
        Commands.Intercept = null;
        var stopping = _bridge?.StopAsync() ?? Task.CompletedTask;
        await stopping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Assert.False(stopping.IsFaulted, $"{stopping.Exception}");
    }

    /// <summary>Ends the bridge, with nothing more stored, just before or just after it has given that many commands.</summary>
    public virtual void CrashAt(int call, bool afterIt, Func<AutoSysCall, bool>? counts = null) =>
        Commands.Intercept = (given, run) =>
        {
            if (counts?.Invoke(given) == false || --call > 0) return run();
            if (afterIt) run();
            throw new OperationCanceledException();
        };

    public virtual async Task RestartSchedulerAsync()
    {
        if (Scheduler is not null) await Scheduler.StopAsync();
        Scheduler = await Here.StartSchedulerAsync();
    }

    public Task<CutoverResult> CutoverAsync(string job, bool back = false, bool dryRun = false) =>
        CutoverAsync(new([job], [], []) { Back = back, DryRun = dryRun });

    public virtual Task<CutoverResult> CutoverAsync(CutoverRequest request) =>
        new CutoverClient(Here.Database, "ann@desk", _ => Task.FromResult(Here.Agents(timeoutSeconds: 20)))
            .RunAsync(request, CancellationToken.None).WaitAsync(Eventually.Limit);

    public async Task MoveAsync(string job, bool back = false)
    {
        var result = await CutoverAsync(job, back);
        Assert.True(result.Errors.Count == 0, string.Join('\n', result.Errors));
    }

    /// <summary>Returns once AutoSys has all that it is owed, and the bridge has looked at it since.</summary>
    public async Task CaughtUpAsync()
    {
        await Here.EventsAppliedAsync();
        await Eventually.TrueAsync(() => Here.Count("bridge_outbox") == 0);
        await AutoSys.EventsAppliedAsync();
        var now = Here.Database.Use(InstanceRow.Read).Now;
        await Eventually.TrueAsync(() => Here.Database.Use(BridgeTable.Read)!.LookedAt > now);
    }

    public string Export() => Commands.RunDirectly(AutoSysExport.Call).Text;

    public virtual async ValueTask DisposeAsync()
    {
        await StopBridgeAsync();
        Commands.Dispose();
        await Here.DisposeAsync();
        await AutoSys.DisposeAsync();
    }

    protected virtual string? NameHere => null;
}
