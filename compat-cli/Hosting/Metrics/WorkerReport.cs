using Prometheus;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Store.Watchdog;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Cli.Hosting.Metrics;

/// <summary>A worker's readiness and metrics. For an agent <paramref name="database"/> is null.</summary>
internal sealed class WorkerReport(string instance, ITemporalClient temporal, Database? database)
{
    private static readonly TimeSpan CheckTimeout = TimeSpan.FromSeconds(3);

    private readonly InstanceMetrics? _ledger = database is null ? null : new(database);

    /// <summary>For an agent: whether a scheduler knows it.</summary>
    public Func<bool>? IsRegistered { get; init; }

    /// <summary>A line for each service, and one more for each other reason not to be ready.</summary>
    public async Task<(bool IsReady, string Text)> ReadinessAsync()
    {
        var services = await CheckAsync();
        List<string> faults = IsRegistered?.Invoke() == false ? ["scheduler: none knows this agent"] : [];
        if (database is not null && services["database"])
        {
            var stalls = Task.Run(() => database.Read(Stalls.Current));
            services["database"] = await SucceedsAsync(stalls.WaitAsync(CheckTimeout));
            if (services["database"] && (await stalls).Exists(stall => stall.Kind != StallKind.Webhook))
                faults.Add("work: late or stuck; see tjobs status");
        }

        var lines = services.Select(service => $"{service.Key}: {(service.Value ? "ok" : "unreachable")}").Concat(faults);
        return (!services.ContainsValue(false) && faults.Count == 0, string.Concat(lines.Select(line => $"{line}\n")));
    }

    /// <summary>Whether each service that the worker needs answers.</summary>
    private async Task<Dictionary<string, bool>> CheckAsync()
    {
        Dictionary<string, Task> checks = new()
        {
            ["temporal"] = temporal.WorkflowService.DescribeNamespaceAsync(
                new() { Namespace = temporal.Options.Namespace }, new() { Timeout = CheckTimeout }),
        };
        if (database is not null) checks["database"] = Task.Run(() => database.Use(History.LastPosition));
        var answers = await Task.WhenAll(checks.Values.Select(check => SucceedsAsync(check.WaitAsync(CheckTimeout))));
        return checks.Keys.Zip(answers).ToDictionary();
    }

    /// <summary>In Prometheus's text format. What cannot be read is left out, and never shown stale.</summary>
    public async Task<byte[]> MetricsAsync()
    {
        var registry = Prometheus.Metrics.NewCustomRegistry();
        registry.SetStaticLabels(new Dictionary<string, string> { ["autoserv"] = instance });
        var metrics = Prometheus.Metrics.WithCustomRegistry(registry);
        DotNetStats.Register(registry);

        var services = await CheckAsync();
        if (_ledger is not null && services["database"])
            services["database"] = await SucceedsAsync(Task.Run(() => _ledger.AddTo(metrics)));
        var reachable = metrics.CreateGauge("tjobs_reachable", "Whether a service that this process needs answers.", ["service"]);
        foreach (var (service, answers) in services) reachable.WithLabels(service).Set(answers ? 1 : 0);
        if (IsRegistered is not null)
            metrics.CreateGauge("tjobs_agent_registered", "Whether a scheduler knows this agent.").Set(IsRegistered() ? 1 : 0);

        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text);
        return text.ToArray();
    }

    private static async Task<bool> SucceedsAsync(Task check)
    {
        try
        {
            await check;
            return true;
        }
        catch (Exception error) when (error is RpcException or TimeoutException || DatabaseFailures.IsDatabaseError(error))
        {
            return false;
        }
    }
}
