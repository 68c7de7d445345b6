using System.Diagnostics;
using Serilog.Core;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporalio.Client;

namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>An instance as in production: a real Temporal, a durable PostgreSQL, and each worker in its own process.</summary>
internal sealed class LiveBenchmarkInstance : IAsyncDisposable
{
    private const string Busy =
        "lane union all select from work_order union all select from sent_event where state = 0";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25), Timeout = TimeSpan.FromMinutes(15);

    private readonly BenchmarkInstance _instance;
    private readonly EmbeddedPostgres? _postgres;
    private readonly List<WorkerProcess> _schedulers = [];

    private LiveBenchmarkInstance(BenchmarkInstance instance, EmbeddedPostgres? postgres, TemporalClient temporal)
    {
        (_instance, _postgres, Temporal) = (instance, postgres, temporal);
        DatabaseUrl = postgres?.Url() ?? EnvironmentVariables.Database!;
        Database = Database.Open(DatabaseUrl, instance.Home.Name);
        Database.Migrate();
        Agent = WorkerProcess.Start(instance, DatabaseUrl, "agent", "--machine", Shapes.Machine);
    }

    public TemporalClient Temporal { get; }
    public string DatabaseUrl { get; }
    public Database Database { get; }
    public WorkerProcess Agent { get; }
    public IReadOnlyList<WorkerProcess> Schedulers => _schedulers;
    public string Folder => _instance.Home.Folder;

    /// <summary>Returns once a short chain has warmed both workers up.</summary>
    public static async Task<LiveBenchmarkInstance> StartAsync(params string[] jil)
    {
        var address = Environment.GetEnvironmentVariable("TEMPORAL_ADDRESS") is { Length: > 0 } given
            ? given
            : throw new CommandException("set TEMPORAL_ADDRESS to a real Temporal server, without TLS");
        var (temporal, instance) = (await TemporalClient.ConnectAsync(new(address)), new BenchmarkInstance());
        var postgres = EnvironmentVariables.Database is null
            ? await EmbeddedPostgres.StartAsync(instance.Home, durable: true, Logger.None, CancellationToken.None)
            : null;
        var live = new LiveBenchmarkInstance(instance, postgres, temporal);
        try
        {
            await live.LoadAsync(string.Concat(jil) + Shapes.BoxedChain("warm", Shapes.WarmUp));
            await live.AddSchedulerAsync();
            await live.RunAsync(Shapes.WarmUp, "warm");
            return live;
        }
        catch
        {
            await live.DisposeAsync();
            throw;
        }
    }

    public static async Task UntilAsync(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(PollInterval))
        {
            if (waited.Elapsed > Timeout) throw new CommandException($"no end after {Timeout.TotalMinutes} minutes");
        }
    }

    public async Task AddSchedulerAsync()
    {
        _schedulers.Add(WorkerProcess.Start(_instance, DatabaseUrl, "scheduler"));
        await UntilAsync(() => _schedulers[^1].LinesWith("is ready") > 0);
    }

    public Task LoadAsync(string jil)
    {
        var start = _instance.Command(BenchmarkInstance.Tjobs, "jil");
        start.Environment["TJOBS_DATABASE"] = DatabaseUrl;
        return Measurement.TakeAsync(start, jil);
    }

    public void Send(EventKind kind, string job) => Database.Use(sql =>
        Inbox.Add(sql, new($"{Guid.NewGuid()}", "benchmark", new(kind) { Job = job }), Database.WorkChannel));

    public T Read<T>(string query) => Database.Use(sql => sql.Single(query, row => row.GetFieldValue<T>(0)))!;

    public long Count(string rows) => Read<long>($"select count(*) from {rows}");

    /// <summary>Times from the first event until nothing is left to do, and checks that so many processes succeeded.</summary>
    public async Task<TimeSpan> RunAsync(int processes, params string[] jobs)
    {
        var (before, clock) = (Successes(), Stopwatch.StartNew());
        foreach (var job in jobs) Send(EventKind.StartJob, job);
        await IdleAsync();
        var time = clock.Elapsed;
        return Successes() - before is var ran && ran == processes
            ? time
            : throw new CommandException($"{ran} processes of {jobs[0]} succeeded, and not {processes}");
    }

    public long Successes() => Count($"job_run where pid is not null and status = {(int)JobStatus.Success}");

    public Task IdleAsync() => UntilAsync(() => !Read<bool>($"select exists (select from {Busy})"));

    public async Task<long> OpenWorkflowsAsync() => (await Temporal.CountWorkflowsAsync(
        $"TaskQueue = '{Names.SchedulerQueue(Database.Instance)}' AND ExecutionStatus = 'Running'")).Count;

    public async ValueTask DisposeAsync()
    {
        foreach (var worker in _schedulers.Append(Agent)) worker.Dispose();
        if (_postgres is null) Database.DropSchemas();
        Database.Dispose();
        if (_postgres is not null) await _postgres.DisposeAsync();
        await _instance.DisposeAsync();
    }
}
