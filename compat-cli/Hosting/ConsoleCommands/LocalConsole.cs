using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Serilog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.WebConsole;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

/// <summary>
/// A home's console, whichever command runs it. <c>stop_rcs</c> stops it with a signal, and the rest of its process goes on.
/// </summary>
internal sealed class LocalConsole : IAsyncDisposable
{
    private readonly TaskCompletionSource _stopRequested = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Teardown _teardown = new();
    private readonly PosixSignalRegistration _signal;

    private LocalConsole(ILogger log)
    {
        // Held until the end, since the signal would otherwise end the process.
        _signal = PosixSignalRegistration.Create((PosixSignal)Signal.User, signal =>
        {
            signal.Cancel = true;
            if (_stopRequested.TrySetResult()) log.Information("Stopping the console; 'start_rcs' starts one");
        });
        Ended = StopOnRequestAsync();
    }

    public Task Ended { get; }

    public static async Task<LocalConsole> StartAsync(
        InstanceHome home, Database database, ConsoleOptions options, ILogger log, CancellationToken cancel)
    {
        var console = new LocalConsole(log);
        try
        {
            await console.ServeAsync(home, database, options, log, cancel);
            return console;
        }
        catch
        {
            await console.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        _stopRequested.TrySetResult();
        await Ended;
        await _teardown.DisposeAsync();
        _signal.Dispose();
    }

    /// <summary>
    /// Whoever uses the sign-in link first becomes the administrator, so it is kept out of logs that others may read.
    /// </summary>
    private static void ShowLink(Database database, ConsoleOptions options, Uri url)
    {
        var isPrivate = !Console.IsErrorRedirected
            || (IPAddress.IsLoopback(options.Address) && Environment.GetEnvironmentVariable("JOURNAL_STREAM") is null);
        Console.Error.WriteLine(isPrivate
            ? $"Sign in once with {NewLink()}"
            : "'tjobs console link' prints a link that signs you in.");

        string NewLink() => new Credentials(database).NewLink(new(Session.CurrentUser, SenderKind.Administrator), $"{url}", "");
    }

    private static Uri? DevServerUi(InstanceHome home) =>
        File.Exists(Service.Temporal.PidFile(home)) && Ports.Kept(home, TemporalService.UiName) is { } port
            ? new($"http://{IPAddress.Loopback}:{port}/namespaces/default")
            : null;

    private static string[] LogFolders(InstanceHome home)
    {
        try
        {
            return [.. ConsoleSettings.Read(home).LogFolders()];
        }
        catch (CommandException mistake)
        {
            throw new AgentException(mistake.Message);
        }
    }

    private static async Task<Temporalio.Client.ITemporalClient> ConnectAsync(
        InstanceHome home, ILogger log, CancellationToken cancel)
    {
        try
        {
            return await TemporalConnector.ConnectAsync(TemporalConnector.Locate(home), log, cancel);
        }
        catch (CommandException failure)
        {
            throw new AgentException(failure.Message);
        }
    }

    private async Task StopOnRequestAsync()
    {
        await _stopRequested.Task;
        await _teardown.DisposeAsync();
    }

    private async Task ServeAsync(
        InstanceHome home, Database shared, ConsoleOptions options, ILogger log, CancellationToken cancel)
    {
        var held = HomeLock.TryTake(home, "console.lock")
            ?? throw new CommandException($"a console is already running in {home.Folder}");
        _teardown.Add(held.Dispose);
        _teardown.Add(() => ConsoleRecord.Delete(home));

        // A connection pool of its own, so that many browsers cannot keep a scheduler waiting for a connection.
        var database = shared.OpenOtherInstance(shared.Instance);
        _teardown.Add(database.Dispose);
        options = options with
        {
            LogFolders = () => LogFolders(home),
            TemporalUi = options.TemporalUi ?? DevServerUi(home),
            Commands = new ConsoleCommandRunner(),
        };
        var server = _teardown.Own(
            options.Port == 0 ? await Ports.ListenAsync(home, Service.Console.Name, Listen) : await Listen(options.Port));

        var url = options.Url ?? server.Address;
        log.Information("The console is at {Url:l}", url.AbsoluteUri);
        if (!IPAddress.IsLoopback(options.Address) && url.Scheme != Uri.UriSchemeHttps)
            log.Warning("The console's sign-ins cross the network in clear; give it a certificate, or a proxy and ConsoleUrl");
        ShowLink(database, options, url);
        ConsoleRecord.Write(home, url);

        async Task<ConsoleServer> Listen(int port)
        {
            try
            {
                return await ConsoleServer.StartAsync(
                    database, options with { Port = port }, stop => ConnectAsync(home, log, stop), log, cancel);
            }
            catch (Exception failure) when (failure is IOException or SocketException or CryptographicException)
            {
                throw new CommandException(
                    $"the console cannot listen on {options.Address}:{port}: {failure.GetBaseException().Message}");
            }
        }
    }
}
