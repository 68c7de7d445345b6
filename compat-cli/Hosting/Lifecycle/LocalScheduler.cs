using Serilog;
using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Store;
using Temporalio.Client;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

/// <summary>A scheduler in a home, whichever command runs it.</summary>
internal sealed record LocalScheduler(InstanceHome Home, SchedulerOptions Settings)
{
    /// <summary>
    /// Takes the home's scheduler lock, or returns null if it is held already. Only <c>eventor</c> treats that as an error.
    /// </summary>
    public static HomeLock? TryLock(InstanceHome home) => HomeLock.TryTake(home, "scheduler.lock");

    public async Task RunAsync(ITemporalClient client, Database database, ILogger log, Action ready, CancellationToken stop)
    {
        using var schedulerLock = TryLock(Home);
        await SchedulerHost.RunAsync(
            client, database, Settings with { RunJobCommand = RelayedCommands.RunForJob }, log, ready, stop);
    }
}
