using System.Net;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Metrics;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

internal sealed class SchedulerCommand : CliCommand
{
    public SchedulerCommand()
        : base("scheduler", "Run one scheduler in the foreground.",
            "TEMPORAL_ADDRESS=temporal:7233 TJOBS_DATABASE=postgresql://tjobs@db/tjobs tjobs scheduler")
    {
        var metrics = new MetricsOption();
        Add(metrics);
        SetAction((parsed, _) => RunAsync(parsed.GetValue(metrics)));
    }

    private async Task RunAsync(IPEndPoint? metrics)
    {
        using var stop = new StopSignal();
        var home = InstanceHome.FromEnvironment();
        var location = InstanceLocator.Locate();
        var temporal = TemporalConnector.Locate(home);
        var settings = InstanceSettings.Read(home);
        await using var log = InstanceLog.Open(home, Name);

        using var database = Database.Open(location.Database, location.Name);
        database.Migrate();
        if (database.Use(LoginRoles.CreateRoleWarning) is { } warning) log.Warning("{Warning:l}", warning);
        var client = await TemporalConnector.ConnectAsync(temporal, log, stop.Token);
        await using var server = await MetricsServer.StartAsync(metrics, () => new(location.Name, client, database));
        await stop.UntilStoppedAsync(new LocalScheduler(home, settings).RunAsync(client, database, log, Ready, stop.Token));

        void Ready() => log.Information("The scheduler of {Instance} is ready", location.Name);
    }
}
