using System.Globalization;
using Serilog.Core;
using Temporal.Jobs.Agent;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>A real, long job in a home's claim store, as an agent that has since stopped would have left it.</summary>
internal static class PlantedJob
{
    public static async Task<ProcessId> StartAsync(InstanceHome home, string machine, string job)
    {
        var folder = Path.Combine(home.AgentFolder, machine);
        await using var agent = new JobAgent(
            new() { Instance = home.Name, Machines = [machine], Folder = folder, AllowRoot = true }, Logger.None);
        var ticket = new TryTicket(job, job, 1, 1, machine, (await agent.ProbeAsync()).Store, DateTimeOffset.UtcNow);
        var pidFile = Path.Combine(home.Folder, $"{job}.pid");
        var order = new StartOrder(ticket) { Command = $"echo $AUTOPID >{pidFile}~; mv {pidFile}~ {pidFile}; sleep 300" };

        using var leave = new CancellationTokenSource();
        Task following = agent.RunAsync(order, (_, _) => Task.CompletedTask, leave.Token);
        await Eventually.TrueAsync(() => File.Exists(pidFile));
        await leave.CancelAsync();
        await following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Assert.IsType<ProcessId>(ProcessId.Of(int.Parse(File.ReadAllText(pidFile), CultureInfo.InvariantCulture)));
    }
}
