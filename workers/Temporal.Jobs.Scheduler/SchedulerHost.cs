using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Scheduler.Services;
using Temporal.Jobs.Scheduler.Services.Agents;
using Temporal.Jobs.Scheduler.Services.Watchdog;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;
using Temporalio.Api.WorkflowService.V1;
using Temporalio.Client;

namespace Temporal.Jobs.Scheduler;

/// <summary>Runs one scheduler. Any number may serve an instance at once.</summary>
internal static class SchedulerHost
{
    /// <summary>Returns when <paramref name="stop"/> is cancelled, or on STOP_DEMON.</summary>
    public static async Task RunAsync(
        ITemporalClient client, Database database, SchedulerOptions options, ILogger log, Action ready, CancellationToken stop)
    {
        using var ledger = new Ledger(database) { CompactsHeap = true };
        using var presence = new SchedulerLiveness(ledger, log);
        await presence.JoinAsync(options.Engine, options.SetsTimeZone);

        // Makes the first key, and stops a scheduler whose login cannot read it.
        database.Use(new InstanceKeys().Current);

        var searchAttributes = new SearchAttributes(client, log);
        await searchAttributes.CheckAsync(CancellationToken.None);

        var settings = database.Use(InstanceRow.Read).Settings;
        var agentTimeout = TimeSpan.FromSeconds(settings.AgentPatienceSeconds);
        var health = new SchedulerHealth();
        using var webhookClient = options.Webhook is null ? null : new WebhookClient(options.Webhook, log);
        var webhook = webhookClient is null ? null : new AlarmWebhook(database, webhookClient);
        webhook?.Open();
        var watchdog = new StallWatchdog(database, health, TimeSpan.FromSeconds(settings.WatchdogLimitSeconds), webhookClient);
        if (database.Use(SchedulerLocks.Read) is { Primary: true, Shadows: 0 }) watchdog.AlarmIfOverdueAtStart();

        var supervisor = new LoopSupervisor(health, log);
        var workers = new SchedulerWorkers(client, ledger, options, log);
        var dispatcher = new SignalDispatcher(client, database, health, log) { IsPrimary = presence.IsPrimary };
        var sweeper = new WorkflowSweeper(client, ledger, health, log);
        var versions = new AgentVersionCheck(client, ledger);
        var databaseMonitor = new OutageMonitor(database, "the database", Alarm.DatabaseCommunication, health.Database, log);
        var temporalMonitor = new OutageMonitor(database, "Temporal", Alarm.TemporalCommunication, health.Temporal, log);
        List<(string Purpose, Func<CancellationToken, Task> RunAsync)> loops =
        [
            ("run workflows", end => workers.RunJobsAsync(searchAttributes, health, end)),
            ("run jobs' commands", workers.RunCommandsAsync),
            ("register agents", workers.RunHeartbeatsAsync),
            ("deliver events", end => dispatcher.RunAsync(ready, end)),
            ("answer logins' requests", new LoginRequestListener(database).RunAsync),
            ("look for lost workflows", end => sweeper.RunAsync(options.SweepInterval, end)),
            ("check the search attributes", end => searchAttributes.RunAsync(options.SweepInterval, RaiseAlarm, end)),
            ("list the calendars' dates", new CalendarUpkeep(ledger).RunAsync),
            ("show that it is up", presence.RunAsync),
            ("check the agents' versions", end => versions.RunAsync(10 * options.SweepInterval, end)),
            ("follow other instances", new InstanceFollowers(ledger, options.Instances, supervisor, log).RunAsync),
            ("look for missing agents", end => new MissingAgentAlarms(ledger, health, log).RunAsync(agentTimeout, end)),
            ("check the agents' polls", end => new PollerCheck(client, ledger, health).RunAsync(agentTimeout, end)),
            ("watch the bridge", end => new BridgeCheck(ledger, health).RunAsync(agentTimeout, end)),
            ("look for late work", watchdog.RunAsync),
            ("record the watchdog's alarms", new PendingAlarmRecorder(database, log).RunAsync),
            ("watch the database", end => databaseMonitor.RunAsync(() => QueryAsync(database), end)),
            ("watch Temporal", end => temporalMonitor.RunAsync(() => DescribeNamespaceAsync(client, end), end)),
        ];
        if (webhook is not null) loops.Add(("post alarms to the webhook", webhook.RunAsync));

        // Only the dispatcher ever returns by itself, on STOP_DEMON.
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var parts =
            loops.ConvertAll(loop => supervisor.RunAsync(loop.Purpose, () => loop.RunAsync(stopping.Token), stopping.Token));
        log.Information("The scheduler of {Instance} has started", database.Instance);
        await Task.WhenAny(parts);
        await stopping.CancelAsync();
        try
        {
            await Task.WhenAll(parts);
        }
        catch (OperationCanceledException)
        {
            log.Information("The scheduler of {Instance} has stopped", database.Instance);
        }

        void RaiseAlarm(string text) => PendingAlarms.Add(database, Alarm.EventHandlerError, text);
    }

    private static Task<long> QueryAsync(Database database) => Task.Run(() => database.Use(History.LastPosition));

    private static Task<DescribeNamespaceResponse> DescribeNamespaceAsync(ITemporalClient client, CancellationToken stop) =>
        client.WorkflowService.DescribeNamespaceAsync(
            new() { Namespace = client.Options.Namespace },
            new() { Retry = false, Timeout = TimeSpan.FromSeconds(10), CancellationToken = stop });
}
