using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

internal sealed class DownCommand : CliCommand
{
    public DownCommand()
        : base("down", "Stop the instance, and end the jobs that its agent is running.", "tjobs down", "tjobs down --keep-jobs")
    {
        var keepJobs = new Option<bool>("--keep-jobs") { Description = "Leave jobs running, for the next 'tjobs up'." };
        Add(keepJobs);
        SetAction((parsed, _) => StopAsync(InstanceHome.FromEnvironment(), parsed.GetValue(keepJobs)));
    }

    private static async Task StopAsync(InstanceHome home, bool keepJobs)
    {
        if (!Directory.Exists(home.RunFolder))
        {
            Console.WriteLine($"No instance was running in {home.Folder}.");
            return;
        }

        var wasRunning = InstanceOwner.Read(home) is not null;
        using var held = await TakeOverAsync(home);
        await EmbeddedInstance.ClearLeftoversAsync(home);

        // Jobs are ended here, not by the instance, so that it also happens after a crash and can be reported to the caller.
        var agent = LocalAgent.OfInstance(home);
        var background = agent.BackgroundProcesses();
        foreach (var job in keepJobs ? agent.RunningJobs() : await agent.KillJobsAsync())
            Console.WriteLine(keepJobs ? $"Left running: {job}" : $"Ended: {job}");
        foreach (var (job, pid, command) in background)
            Console.WriteLine($"{(keepJobs ? "Left" : "Ended")} a background process of {job}: pid {pid}, {command}");
        Console.WriteLine(wasRunning ? $"Stopped the instance in {home.Folder}." : $"No instance was running in {home.Folder}.");
    }

    private static async Task<HomeLock> TakeOverAsync(InstanceHome home)
    {
        var timeout = TimeSpan.FromMinutes(2);
        for (var deadline = DateTime.UtcNow + timeout * 2; DateTime.UtcNow < deadline; await Task.Delay(20))
        {
            if (InstanceOwner.Read(home) is { } owner)
            {
                InstanceOwner.AskToLeaveJobs(home, owner);
                await owner.StopAsync(Signal.Terminate, timeout);
            }

            if (HomeLock.TryTake(home) is { } held)
                return held;
        }

        throw new CommandException($"another process holds {home.Folder}, and could not be stopped from here");
    }
}
