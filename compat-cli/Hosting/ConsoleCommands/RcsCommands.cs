using System.Diagnostics;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Hosting.Lifecycle;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

internal sealed class StartRcsCommand : CliCommand
{
    public StartRcsCommand()
        : base("start_rcs", "Start the web console in the background.", "start_rcs") => SetAction((_, _) => RunAsync());

    private static async Task<int> RunAsync()
    {
        using var stop = new StopSignal();
        var home = InstanceHome.FromEnvironment();
        if (ConsoleRecord.Read(home) is { } running)
        {
            await Console.Error.WriteLineAsync($"start_rcs: the console is already running at {running.Url}");
            return 0;
        }
        home.Create();
        return await BackgroundStart.StartAsync(
            home, ["console", ConsoleCommand.InBackground],
            id => id is not null && ProcessId.Parse(PrivateFile.ReadOrNull(Service.Console.PidFile(home))) == id, stop.Token);
    }
}

internal sealed class StopRcsCommand : CliCommand
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromMinutes(1);

    public StopRcsCommand()
        : base("stop_rcs", "Stop the web console. The rest of the instance goes on.", "stop_rcs") =>
        SetAction((_, _) => RunAsync());

    private static async Task RunAsync()
    {
        var home = InstanceHome.FromEnvironment();
        if (ConsoleRecord.Read(home) is not { } running)
        {
            Console.WriteLine($"No console was running in {home.Folder}.");
            return;
        }
        running.Process.Send(Signal.User);
        for (var waited = Stopwatch.StartNew(); ConsoleRecord.Read(home) == running; await Task.Delay(20))
        {
            if (waited.Elapsed > StopTimeout)
                throw new CommandException($"the console (pid {running.Process.Pid}) has not stopped");
        }
        Console.WriteLine($"Stopped the console at {running.Url}");
    }
}
