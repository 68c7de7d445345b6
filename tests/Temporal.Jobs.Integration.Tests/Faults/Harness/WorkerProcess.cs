using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

/// <summary>A real <c>tjobs scheduler</c> or <c>tjobs agent</c>, with a home of its own.</summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    /// <summary>Short enough that the faults make many starts late.</summary>
    public const int WatchdogLimitSeconds = 3;

    private static readonly string Settings =
        $"AgentPatience=2\nSweepInterval=1\nMaxRestartWait=1\nTimeZone=UTC\nWatchdogLimit={WatchdogLimitSeconds}\n";

    private readonly TestInstance _tjobs = new();
    private readonly string[] _arguments;
    private readonly string _readyText;
    private TjobsProcess? _process;

    private WorkerProcess(string instance, string temporal, string? database, string readyText, params string[] arguments)
    {
        (_arguments, _readyText) = (arguments, readyText);
        _tjobs.Variables["AUTOSERV"] = instance;
        _tjobs.Variables["TEMPORAL_ADDRESS"] = temporal;
        _tjobs.Variables["TJOBS_DATABASE"] = database;
        File.WriteAllText(Home.ConfigFile, Settings);
    }

    public InstanceHome Home => _tjobs.Home;

    public bool IsUp => _process is { HasExited: false } && Log.Contains(_readyText, StringComparison.Ordinal);

    /// <summary>What the worker has logged since its latest start.</summary>
    public string Log => _process?.Stderr ?? "";

    public static WorkerProcess Scheduler(string instance, string temporal, string database) =>
        new(instance, temporal, database, "is ready", "scheduler");

    /// <summary>It gets the instance's key, and no access to the database.</summary>
    public static WorkerProcess Agent(Database instance, string temporal, string machine)
    {
        var agent = new WorkerProcess(instance.Instance, temporal, null, "claim store", "agent", "--machine", machine);
        agent._tjobs.Variables[TrustedKeys.Variable] = TrustedKeys.Text(InstanceKeys.ForAgents(instance));
        return agent;
    }

    /// <summary>Restarts it as a service manager would, since a worker exits if it cannot reach a server at start-up.</summary>
    public void StartIfDown()
    {
        if (_process is not { HasExited: false }) _process = _tjobs.Start(_arguments);
    }

    public Task StartAsync() => Eventually.TrueAsync(() =>
    {
        StartIfDown();
        return IsUp;
    });

    /// <summary>Kills the worker with SIGKILL.</summary>
    public void Kill() => _process?.Dispose();

    public ValueTask DisposeAsync() => _tjobs.DisposeAsync();
}
