using Serilog.Core;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Sandbox;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

/// <summary>
/// An instance as it runs in production: two schedulers, two agents and a durable PostgreSQL, with a link that can fail on
/// every connection between them.
/// </summary>
internal sealed class Cluster : IAsyncDisposable
{
    /// <summary>PostgreSQL's immediate shutdown, after which it has to recover from its log.</summary>
    private const Signal Quit = (Signal)3;

    private readonly ThrowawayHome _home;
    private readonly EmbeddedPostgres _postgres;
    private readonly string _temporal;
    private readonly List<FaultyLink> _links = [];
    private SandboxServer? _sandbox;

    private Cluster(ThrowawayHome home, EmbeddedPostgres postgres, SandboxServer? sandbox, string temporal)
    {
        (_home, _postgres, _sandbox, _temporal) = (home, postgres, sandbox, temporal);
        Database = Database.Open($"{postgres.Database().ConnectionString};Pooling=false", Name);
        Database.Migrate();
        Schedulers = [.. Enumerable.Range(0, 2).Select(_ => WorkerProcess.Scheduler(Name, LinkToTemporal(), LinkToDatabase()))];
        Agents = [.. MixedEstate.Machines.Select(machine => WorkerProcess.Agent(Database, LinkToTemporal(), machine))];
    }

    public string Name => _home.Home.Name;
    public string Folder => _home.Home.Folder;

    /// <summary>A direct connection, which no faulty link carries.</summary>
    public Database Database { get; }
    public IReadOnlyList<WorkerProcess> Schedulers { get; }
    public IReadOnlyList<WorkerProcess> Agents { get; }
    public IEnumerable<WorkerProcess> Workers => Schedulers.Concat(Agents);
    public IReadOnlyList<FaultyLink> Links => _links;
    public bool IsOnSandbox => _sandbox is not null;
    public bool CanRestartTemporal => IsOnSandbox || FaultSettings.RestartTemporal is not null;

    /// <summary>How often Temporal has come back empty.</summary>
    public int NamespacesLost { get; private set; }

    public static async Task<Cluster> CreateAsync()
    {
        var home = new ThrowawayHome(InstanceName.Unique());
        var postgres = await EmbeddedPostgres.StartAsync(home.Home, durable: true, Logger.None, CancellationToken.None);
        var sandbox = FaultSettings.Temporal is null ? await SandboxServer.StartAsync() : null;
        return new(home, postgres, sandbox, sandbox?.Address ?? FaultSettings.Temporal!);
    }

    public string LinkToTemporal() => LinkTo(_temporal);

    public string LinkToDatabase()
    {
        var address = $"127.0.0.1:{_postgres.Port}";
        return _postgres.Url().Replace(address, LinkTo(address), StringComparison.Ordinal);
    }

    /// <summary>The product's own supervision starts the server again.</summary>
    public async Task RestartPostgresAsync(bool immediate)
    {
        var server = _home.Home.Server(Service.Postgres);
        server.Send(immediate ? Quit : Signal.Interrupt);
        await Eventually.TrueAsync(() => !server.IsAlive && DatabaseAnswers());
    }

    public async Task RestartTemporalAsync()
    {
        if (_sandbox is null)
        {
            var (exitCode, output) = await Programs.RunAsync("/bin/sh", "-c", FaultSettings.RestartTemporal!);
            Assert.True(exitCode == 0, $"The command that restarts Temporal failed: {output}");
            return;
        }

        await _sandbox.DisposeAsync();
        NamespacesLost++;
        _sandbox = await SandboxServer.StartAsync(new Uri($"tcp://{_temporal}").Port);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var worker in Workers) await worker.DisposeAsync();
        _links.ForEach(link => link.Dispose());
        if (_sandbox is not null) await _sandbox.DisposeAsync();
        Database.Dispose();
        await _postgres.DisposeAsync();
        _home.Dispose();
    }

    private string LinkTo(string target)
    {
        _links.Add(new(target));
        return _links[^1].Address;
    }

    private bool DatabaseAnswers()
    {
        try
        {
            Database.Connect().Dispose();
            return true;
        }
        catch (StoreException)
        {
            return false;
        }
    }
}
