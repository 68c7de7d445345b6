using Serilog;
using Temporal.Jobs.Cli.AutoSys.EventLog;
using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Maintenance;
using Temporalio.Client;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

/// <summary>A scheduler in a home, whichever command runs it.</summary>
internal sealed record LocalScheduler(InstanceHome Home, SchedulerOptions Settings)
{
    private static readonly TimeSpan ViewsInterval = TimeSpan.FromMinutes(10);

    /// <summary>A throwaway instance in another's database must not take the name <c>aedbadmin</c>.</summary>
    public bool TakesAedbadmin { get; init; } = true;

    /// <summary>
    /// Takes the home's scheduler lock, or returns null if it is held already. Only <c>eventor</c> treats that as an error.
    /// </summary>
    public static HomeLock? TryLock(InstanceHome home) => HomeLock.TryTake(home, "scheduler.lock");

    public async Task RunAsync(ITemporalClient client, Database database, ILogger log, Action ready, CancellationToken stop)
    {
        Home.Create();
        using var schedulerLock = TryLock(Home);
        var writer = new EventLogWriter(Home, EventLogSettings.Read(Home));
        using (var connection = database.ConnectForTransactions()) writer.Begin(new(connection));
        if (TakesAedbadmin) Try("publish the schema aedbadmin", PublishAedbadmin);

        using var ended = new CancellationTokenSource();
        var eventLog = new EventLogService(writer, database, log);
        var logging = eventLog.RunAsync(ended.Token);
        await using var updates = new Timer(_ => UpdateViews(), null, ViewsInterval, ViewsInterval);
        try
        {
            await SchedulerHost.RunAsync(
                client, database, Settings with { RunJobCommand = RelayedCommands.RunForJob }, log, Ready, stop);
        }
        finally
        {
            await ended.CancelAsync();
            await logging;
        }

        void Ready()
        {
            UpdateViews();
            Try("note the start in the scheduler's log", eventLog.NoteStart);
            ready();
        }

        void UpdateViews()
        {
            Try("update ujo_alamode", sql => ViewSchema.SaveSchedulerFacts(sql, Home.AutoUserFolder));
            Try("name the columns of ujo_job for the release", ViewSchema.FollowRelease);
        }

        void PublishAedbadmin(Sql sql)
        {
            if (ViewSchema.PublishAedbadmin(sql) is { } reason)
                log.Warning("The schema aedbadmin does not show this instance's views: {Reason:l}", reason);
        }

        // Jobs must run without any of these.
        void Try(string purpose, Action<Sql> work)
        {
            try
            {
                using var connection = database.ConnectForTransactions();
                work(new(connection));
            }
            catch (Exception error) when (DatabaseFailures.IsDatabaseError(error))
            {
                log.Warning("Cannot {Purpose:l}: {Cause:l}", purpose, error.Message);
            }
        }
    }
}
