using Serilog;
using Serilog.Extensions.Logging;
using Temporal.Jobs.Cli.CommandLine;
using Temporalio.Client;
using Temporalio.Common.EnvConfig;
using Temporalio.Exceptions;
using Temporalio.Runtime;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>Connects to a Temporal Service.</summary>
internal static class TemporalConnector
{
    /// <summary>Temporal's standard variables: address, namespace, TLS, API key, or a profile that holds them.</summary>
    public static TemporalClientConnectOptions FromEnvironment()
    {
        try
        {
            return ClientEnvConfig.LoadClientConnectOptions();
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException)
        {
            throw new CommandException($"Temporal's settings (TEMPORAL_*) are wrong: {failure.Message}");
        }
    }

    /// <summary>The service that the environment names, or else the running instance's.</summary>
    public static TemporalClientConnectOptions Locate(InstanceHome home)
    {
        if (EnvironmentVariables.HasTemporalSettings)
            return FromEnvironment();

        var running = InstanceRecord.Read(home) ?? throw InstanceLocator.NotRunning(home, "TEMPORAL_ADDRESS");
        if (running.TemporalNamespace is null)
            return new(running.TemporalAddress);

        var options = FromEnvironment();
        (options.TargetHost, options.Namespace) = (running.TemporalAddress, running.TemporalNamespace);
        return options;
    }

    public static async Task<TemporalClient> ConnectAsync(
        TemporalClientConnectOptions options, ILogger log, CancellationToken cancel)
    {
        options = (TemporalClientConnectOptions)options.Clone();
        options.LoggerFactory = new SerilogLoggerFactory(log);
        options.DataConverter = options.DataConverter with { PayloadCodec = PayloadCipher.Of(InstanceHome.FromEnvironment()) };

        // By default the SDK's native core would print its warnings among a command's results.
        var forwarding = new LogForwardingOptions(options.LoggerFactory.CreateLogger("Temporalio.Core"));
        options.Runtime = new(new TemporalRuntimeOptions(new TelemetryOptions { Logging = new() { Forwarding = forwarding } }));
        try
        {
            return await ConnectToNamespaceAsync(options).WaitAsync(cancel);
        }
        catch (RpcException failure)
        {
            throw new CommandException($"Temporal at {options.TargetHost}: {failure.Message}");
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException or IOException)
        {
            throw new CommandException($"cannot reach Temporal at {options.TargetHost}: {Cause(failure.Message)}");
        }
    }

    /// <summary>
    /// Checks the namespace at once. A wrong namespace or API key would otherwise show only later, as a worker's error.
    /// </summary>
    public static async Task<TemporalClient> ConnectToNamespaceAsync(TemporalClientConnectOptions options)
    {
        var client = await TemporalClient.ConnectAsync(options);
        await client.WorkflowService.DescribeNamespaceAsync(new() { Namespace = options.Namespace });
        return client;
    }

    /// <summary>
    /// Extracts the cause from the native core's nested error text: a server's message, or else the innermost quoted text, which
    /// is the operating system's.
    /// </summary>
    private static string Cause(string message) =>
        message.Split("message: \"") is [_, .., var said] ? said.Split('"')[0]
        : message.Split('"') is [_, .., var innermost, _] ? innermost
        : message;
}
