using System.Net;
using Serilog;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporalio.Client;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>How a throwaway instance treats its jobs, as the engine's settings of the same names describe.</summary>
internal sealed record ThrowawayOptions(bool LocalOnly = false, bool Rehearse = false)
{
    /// <summary>The database to use, or null to start a private PostgreSQL.</summary>
    public string? Database { get; init; } = EnvironmentVariables.Database;

    /// <summary>Null for the release of the user's own settings.</summary>
    public AutoSysRelease? Release { get; init; }
}

/// <summary>A whole instance in this process: PostgreSQL, Temporal, scheduler and agent. Disposing of it stops them.</summary>
internal sealed class EmbeddedInstance(InstanceHome home, Database database, ITemporalClient client, Teardown teardown)
    : IAsyncDisposable
{
    public InstanceHome Home => home;

    public Database Database => database;

    public ITemporalClient Client => client;

    /// <summary>Starts the home's persistent instance, and returns once all is ready.</summary>
    public static Task<EmbeddedInstance> StartAsync(
        InstanceHome home, bool withAgent, IPEndPoint? metrics, ILogger log, CancellationToken cancel) =>
        StartOrUndoAsync(teardown =>
        {
            var agent = new LocalAgent(home, withAgent ? LocalAgent.LocalNames : []);
            return new InstanceStartup(home, InstanceSettings.Read(home), agent, teardown, log) { MetricsAddress = metrics }
                .RunAsync(EnvironmentVariables.Database, cancel);
        });

    /// <summary>
    /// Starts an instance in a temporary home, with the user's settings for the engine but no mail and no other instances.
    /// Disposing of it also kills its jobs and removes all that it made.
    /// </summary>
    public static Task<EmbeddedInstance> StartThrowawayAsync(ThrowawayOptions options, ILogger log, CancellationToken cancel) =>
        StartOrUndoAsync(teardown =>
        {
            var usual = InstanceHome.FromEnvironment();
            var configured = InstanceSettings.Read(usual).Engine;
            var engine = configured with
            {
                Release = options.Release ?? configured.Release,
                LocalOnly = options.LocalOnly || options.Rehearse,
                Rehearse = options.Rehearse,
                IgnoreClock = true,
                GlobalAutoHold = false,
            };
            var sharesServers = options.Database is not null || EnvironmentVariables.HasTemporalSettings;
            var throwaway = new ThrowawayHome(sharesServers ? InstanceName.Unique() : usual.Name);
            teardown.Add(throwaway.Dispose);

            var home = throwaway.Home;
            var agent = new LocalAgent(home, LocalAgent.LocalNames)
            {
                RunAllAsSelf = engine.LocalOnly,
                Rehearse = engine.Rehearse,
                SendsHeartbeats = false,
            };
            return new InstanceStartup(home, new() { Engine = engine }, agent, teardown, log) { IsThrowaway = true }
                .RunAsync(options.Database, cancel);
        });

    /// <summary>Stops the servers of an instance that was killed. The caller holds the <see cref="HomeLock"/>.</summary>
    public static async Task ClearLeftoversAsync(InstanceHome home)
    {
        InstanceRecord.Delete(home);
        InstanceOwner.Release(home);
        await Task.WhenAll(Service.Eventor.StopAsync(home), Service.Console.StopAsync(home));
        await Task.WhenAll(Service.Temporal.StopAsync(home), Service.Postgres.StopAsync(home));
    }

    public ValueTask DisposeAsync() => teardown.DisposeAsync();

    private static async Task<EmbeddedInstance> StartOrUndoAsync(Func<Teardown, Task<EmbeddedInstance>> start)
    {
        var teardown = new Teardown();
        try
        {
            return await start(teardown);
        }
        catch
        {
            // Why the start failed matters more than a fault in undoing it.
            await teardown.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }
}
