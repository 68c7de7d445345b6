using Prometheus;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Cli.Metrics;

/// <summary>What a worker can say of itself. An agent has no database.</summary>
internal sealed class WorkerReport(string instance, ITemporalClient temporal, Database? database)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly InstanceMetrics? ledger = database is null ? null : new(database);

    /// <summary>Whether each service that the worker needs answers.</summary>
    public async Task<Dictionary<string, bool>> CheckAsync()
    {
        Dictionary<string, Task> questions = new()
        {
            ["temporal"] = temporal.WorkflowService.DescribeNamespaceAsync(
                new() { Namespace = temporal.Options.Namespace }, new() { Timeout = Patience }),
        };
        if (database is not null) questions["database"] = Task.Run(() => database.Use(History.LastPosition));
        var answers = await Task.WhenAll(questions.Values.Select(question => SucceedsAsync(question.WaitAsync(Patience))));
        return questions.Keys.Zip(answers).ToDictionary();
    }

    /// <summary>In Prometheus's text format. What cannot be read is left out, and never shown stale.</summary>
    public async Task<byte[]> MetricsAsync()
    {
        var registry = Prometheus.Metrics.NewCustomRegistry();
        registry.SetStaticLabels(new Dictionary<string, string> { ["autoserv"] = instance });
        var metrics = Prometheus.Metrics.WithCustomRegistry(registry);
        DotNetStats.Register(registry);

        var services = await CheckAsync();
        if (ledger is not null && services["database"])
            services["database"] = await SucceedsAsync(Task.Run(() => ledger.AddTo(metrics)));
        var reachable = metrics.CreateGauge("tjobs_reachable", "Whether a service that this process needs answers.", ["service"]);
        foreach (var (service, answers) in services) reachable.WithLabels(service).Set(answers ? 1 : 0);

        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text);
        return text.ToArray();
    }

    private static async Task<bool> SucceedsAsync(Task question)
    {
        try
        {
            await question;
            return true;
        }
        catch (Exception error) when (error is RpcException or TimeoutException || Faults.IsOfDatabase(error))
        {
            return false;
        }
    }
}
