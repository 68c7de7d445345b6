using System.Net;
using Serilog;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Sandbox;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>An instance's Temporal: the one that the environment names, else the dev server, else the Sandbox.</summary>
internal sealed class TemporalService(TemporalClientConnectOptions options, IAsyncDisposable? server) : IAsyncDisposable
{
    public const string UiName = "temporal-ui";

    public TemporalClientConnectOptions Options => options;

    /// <summary>Someone else runs it, so other instances may use it too.</summary>
    public bool IsShared => server is null;

    public static async Task<TemporalService> StartAsync(InstanceHome home, ILogger log, CancellationToken cancel)
    {
        // After eval "$(tjobs env)" and down, the variable names this home's own stopped server.
        var isOwn = Ports.Kept(home, Service.Temporal.Name) is { } kept && EnvironmentVariables.TemporalAddress == Address(kept);
        if (EnvironmentVariables.HasTemporalSettings && !isOwn)
        {
            var named = TemporalConnector.FromEnvironment();
            log.Information("Temporal: {Address}, namespace {Namespace}", named.TargetHost, named.Namespace);
            return new(named, null);
        }

        var program = TemporalProgram.Find();
        return await Ports.ListenAsync(home, Service.Temporal.Name,
            port => program is null ? StartSandboxAsync(port, log) : StartDevServerAsync(program, port, home, log, cancel));
    }

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static string Address(int port) => $"{IPAddress.Loopback}:{port}";

    private static async Task<TemporalService> StartSandboxAsync(int port, ILogger log)
    {
        var sandbox = await SandboxServer.StartAsync(port);
        log.Warning("Temporal: using the Sandbox, an in-memory stand-in; for the real one set TEMPORAL_ADDRESS,"
            + " or run 'tjobs up --download-temporal'");
        return new(new(sandbox.Address), sandbox);
    }

    private static async Task<TemporalService> StartDevServerAsync(
        string program, int port, InstanceHome home, ILogger log, CancellationToken cancel)
    {
        Directory.CreateDirectory(home.TemporalFolder, InstanceHome.OwnerOnly);
        var uiPort = Ports.Choose(home, UiName);

        // The version check is off, or the server would ask temporal.io for new releases.
        string[] command =
        [
            "env", "-i", $"PATH={Environment.GetEnvironmentVariable("PATH")}", $"HOME={home.TemporalFolder}",
            "TEMPORAL_VERSION_CHECK_DISABLED=1", program, "server", "start-dev", "--log-level", "warn",
            "--ip", "127.0.0.1", "--port", $"{port}", "--ui-ip", "127.0.0.1", "--ui-port", $"{uiPort}",
            "--db-filename", Path.Combine(home.TemporalFolder, "temporal.db"),

            // As in docker/temporal/dynamicconfig.yaml.
            "--dynamic-config-value", "history.transferProcessorMaxPollRPS=1000",
        ];
        var options = new TemporalClientConnectOptions(Address(port));
        var server = await ServiceProcess.StartAsync(home, Service.Temporal, command, _ => AnswersAsync(options), log, cancel);
        log.Information("Temporal: dev server at {Address}, its UI at http://{Ui}", options.TargetHost, Address(uiPort));
        return new(options, server);
    }

    private static async Task<bool> AnswersAsync(TemporalClientConnectOptions options)
    {
        try
        {
            await TemporalConnector.ConnectToNamespaceAsync(options);
            return true;
        }
        catch (Exception failure) when (failure is InvalidOperationException or RpcException)
        {
            return false;
        }
    }
}
