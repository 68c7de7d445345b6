using System.Diagnostics;
using Serilog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>A server that an instance runs. The name is that of its pid file and its log.</summary>
internal sealed record Service(string Name, Signal StopSignal)
{
    public static Service Postgres { get; } = new("postgres", Signal.Interrupt);

    public static Service Temporal { get; } = new("temporal", Signal.Terminate);

    /// <summary>A scheduler that <c>eventor</c> started.</summary>
    public static Service Eventor { get; } = new("eventor", Signal.Terminate);

    /// <summary>A console that <c>start_rcs</c> started.</summary>
    public static Service Console { get; } = new("console", Signal.Terminate);

    public string PidFile(InstanceHome home) => home.RunFile($"{Name}.pid");

    public string LogFile(InstanceHome home) => Path.Combine(home.LogsFolder, $"{Name}.log");

    /// <summary>Uses the pid file, so it also stops a server whose parent was killed.</summary>
    public async Task StopAsync(InstanceHome home)
    {
        if (ProcessId.Parse(PrivateFile.ReadOrNull(PidFile(home))) is not { } process)
            return;
        if (!await process.StopAsync(StopSignal, TimeSpan.FromSeconds(60)))
            throw new CommandException($"{Name} (pid {process.Pid}) could not be stopped");
        File.Delete(PidFile(home));
    }
}

/// <summary>Keeps a server running, as a child in its own session, until it is disposed.</summary>
internal sealed class ServiceProcess : IAsyncDisposable
{
    // The script waits for a line on stdin, which is sent once the pid file is written, so no crash can leave an unknown server.
    private const string Script = """log=$1; shift; exec >>"$log" 2>&1; read -r go && exec "$@" </dev/null""";

    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(5);

    private readonly CancellationTokenSource _stopping = new();
    private readonly InstanceHome _home;
    private readonly Service _service;
    private readonly string[] _command;
    private Task _supervision = Task.CompletedTask;

    private ServiceProcess(InstanceHome home, Service service, string[] command) =>
        (_home, _service, _command) = (home, service, command);

    /// <summary>Returns once <paramref name="isReady"/>, which is given the server's pid, says so.</summary>
    public static async Task<ServiceProcess> StartAsync(
        InstanceHome home,
        Service service,
        string[] command,
        Func<int, Task<bool>> isReady,
        ILogger log,
        CancellationToken cancel)
    {
        var server = new ServiceProcess(home, service, command);
        Process? process = null;
        try
        {
            if (File.Exists(service.LogFile(home)))
                File.Move(service.LogFile(home), $"{service.LogFile(home)}.1", overwrite: true);

            process = server.Launch();
            await server.WaitUntilReadyAsync(process, isReady, cancel);
            server._supervision = server.SuperviseAsync(process, log);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            process?.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _supervision.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _service.StopAsync(_home);
        _stopping.Dispose();
    }

    private Process Launch()
    {
        var start = Programs.Session(Script, [_service.LogFile(_home), .. _command]);
        start.RedirectStandardInput = true;
        var process = Process.Start(start)!;
        using var input = process.StandardInput;
        if (ProcessId.Of(process.Id) is { } id)
        {
            PrivateFile.Write(_service.PidFile(_home), id.ToString());
            input.WriteLine();
        }

        return process;
    }

    private async Task WaitUntilReadyAsync(Process process, Func<int, Task<bool>> isReady, CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();
        while (!await isReady(process.Id))
        {
            if (process.HasExited || waited.Elapsed > StartTimeout)
            {
                var cause = Programs.LastOutput(PrivateFile.ReadOrNull(_service.LogFile(_home)) ?? "");
                throw new CommandException($"{_service.Name} did not start: {cause}");
            }

            await Task.Delay(10, cancel);
        }
    }

    private async Task SuperviseAsync(Process first, ILogger log)
    {
        for (var process = first; ; process = Launch())
        {
            using (process)
            {
                await process.WaitForExitAsync(_stopping.Token);
                log.Warning("{Service} ended with code {Code}, and is started again; see {Log}",
                    _service.Name, process.ExitCode, _service.LogFile(_home));
            }

            await Task.Delay(TimeSpan.FromSeconds(2), _stopping.Token);
        }
    }
}
