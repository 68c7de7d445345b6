using System.CommandLine;
using System.IO.Compression;
using Temporal.Jobs.Agent.Relay;
using Temporal.Jobs.Cli.AutoSys.Events;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>
/// The commands that a job without database access runs through its agent. This has both the job's side and the scheduler's.
/// </summary>
internal static class RelayedCommands
{
    private static readonly TimeSpan WarningDelay = TimeSpan.FromSeconds(15);

    /// <summary>
    /// Creates the command for this process. Even when it is relayed, help and errors in the flags are handled locally.
    /// </summary>
    public static Command ForProcess(string name)
    {
        var command = Create(name, Caller.OfProcess())!;
        if (Environment.GetEnvironmentVariable(RelayProtocol.SocketVariable) is { Length: > 0 } socket && !ReachesDatabase())
            command.SetAction((parsed, cancel) => CallAgentAsync(socket, command, parsed, cancel));
        return command;
    }

    public static int RunForJob(JobCommand request, Database database, TextWriter output, TextWriter errors)
    {
        var name = request.Arguments[0];
        try
        {
            using var files = request.Arguments is [_, RelayedFiles.Flag, ..] ? new RelayedFiles() : null;
            var caller = new Caller(request.User, files?.Output ?? output, errors)
            {
                SaveFile = files is null ? null : files.Add,
                Database = database,
                IsJob = true,
                IsTerminal = request.IsTerminal,
                RepeatKey = request.Key,
            };
            var command = Create(name, caller) ?? throw new CommandException("this command cannot be run through an agent");
            var parsed = CommandRunner.Parse(command, [.. request.Arguments.Skip(files is null ? 1 : 2)]);
            var exitCode = CommandRunner.Invoke(parsed, caller.Output);
            files?.Pack(output);
            return exitCode;
        }
        catch (Exception failure) when (!DatabaseFailures.IsTransient(failure))
        {
            return ErrorText.Report(name, failure, errors);
        }
    }

    private static Command? Create(string name, Caller caller) => name switch
    {
        "sendevent" => new SendeventCommand(caller),
        "autostatus" => new AutostatusCommand(caller),
        "autorep" => new AutorepCommand(caller),
        _ => null,
    };

    private static bool ReachesDatabase()
    {
        try
        {
            return EnvironmentVariables.Database is not null || InstanceRecord.Read(InstanceHome.FromEnvironment()) is not null;
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or CommandException)
        {
            return false;
        }
    }

    private static async Task<int> CallAgentAsync(string socket, Command command, ParseResult parsed, CancellationToken cancel)
    {
        var name = command.Name;
        var typed = Environment.GetCommandLineArgs()[(ThisProgram.InvokedAs() == name ? 1 : 2)..];
        var folder = (command as AutorepCommand)?.SavesTo(parsed);
        string[] arguments =
        [
            name, .. folder is null ? [] : new[] { RelayedFiles.Flag }, .. CommonFlags.WithoutLogin(command, typed),
            .. (command as SendeventCommand)?.FileArguments(parsed) ?? [],
        ];
        var tryId = Environment.GetEnvironmentVariable(RelayProtocol.TryVariable) ?? "";
        var call = RelayClient.CallAsync(
            socket,
            new(EnvironmentVariables.Name, tryId, Guid.NewGuid(), arguments, IsTerminal: !Console.IsOutputRedirected),
            cancel);
        if (await Task.WhenAny(call, Task.Delay(WarningDelay, cancel)) != call)
            await Console.Error.WriteLineAsync($"{name}: still waiting for this machine's agent, or for a scheduler");

        var reply = await call;
        await using var output = Console.OpenStandardOutput();
        await using var unpacked = new GZipStream(new MemoryStream(reply.Output), CompressionMode.Decompress);
        if (folder is not null && reply.ExitCode == 0) RelayedFiles.Unpack(unpacked, folder, output);
        else await unpacked.CopyToAsync(output, cancel);
        await Console.Error.WriteAsync(reply.Errors);
        return reply.ExitCode;
    }
}
