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
    /// <summary>Null if the home has a scheduler already, which only <c>eventor</c> minds.</summary>
    public static HomeLock? TryMark(InstanceHome home) => HomeLock.TryTake(home, "scheduler.lock");

    public async Task RunAsync(ITemporalClient client, Database database, ILogger log, Action ready, CancellationToken stop)
    {
        using var mark = TryMark(Home);
        await SchedulerHost.RunAsync(
            client, database, Settings with { RunJobCommand = RelayedCommands.RunForJob }, log, ready, stop);
    }
}
