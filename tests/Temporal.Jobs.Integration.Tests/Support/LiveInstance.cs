using System.Collections.Concurrent;
using NodaTime;
using Serilog;
using Temporal.Jobs.Agent;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Sandbox;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Client;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>
/// An instance whose workers run in the test's process, where each can be stopped and started at will. It uses the Temporal
/// server that TEMPORAL_ADDRESS names, or else a Sandbox. In JIL, <c>MARK</c> is a command that records the job's start.
/// </summary>
internal sealed class LiveInstance : IAsyncDisposable
{
    public static readonly ILogger Log =
        new LoggerConfiguration().MinimumLevel.Error().WriteTo.Console(formatProvider: null).CreateLogger();

    private readonly ConcurrentBag<RunningWorker> _workers = [];
    private readonly SandboxServer? _sandbox;

    private LiveInstance(string name, TestDatabase server, SandboxServer? sandbox, TemporalClient client)
    {
        (Name, Server, _sandbox, Temporal) = (name, server, sandbox, client);
        Database = Database.Open(server.Url, Name);
        Ledger = new(Database);
    }

    public string Name { get; }
    public string Folder { get; } = Directory.CreateTempSubdirectory("tjobs-live-").FullName;
    public TestDatabase Server { get; }
    public TemporalClient Temporal { get; }
    public Database Database { get; }
    public Ledger Ledger { get; }

    public SchedulerOptions Options { get; set; } = new()
    {
        Engine = new() { RestartConstant = 0, RestartFactor = 0, AgentPatienceSeconds = 60 },
        SweepInterval = TimeSpan.FromSeconds(1),
    };

    /// <summary>The jobs whose processes have run <c>MARK</c>, in order.</summary>
    public string[] Marks => File.Exists(PathOf("marks")) ? File.ReadAllLines(PathOf("marks")) : [];

    /// <summary>Creates an instance in which no worker runs yet.</summary>
    public static async Task<LiveInstance> CreateAsync(TestDatabase? server = null, string? temporal = null, string? name = null)
    {
        var address = temporal ?? Environment.GetEnvironmentVariable("TEMPORAL_ADDRESS");
        var sandbox = string.IsNullOrEmpty(address) ? await SandboxServer.StartAsync() : null;
        var client = await TemporalClient.ConnectAsync(new(sandbox?.Address ?? address!));
        server ??= await TestPostgres.NewDatabaseAsync();
        var instance = new LiveInstance(name ?? InstanceName.Unique(), server, sandbox, client);
        instance.Database.Migrate();
        return instance;
    }

    /// <summary>Creates an instance that runs one scheduler and an agent for <c>m1</c>, and loads the JIL.</summary>
    public static async Task<LiveInstance> StartAsync(string jil, Func<EngineSettings, EngineSettings>? settings = null)
    {
        var instance = await CreateAsync();
        if (settings is not null) instance.Configure(settings);
        await instance.StartWorkersAsync(jil);
        return instance;
    }

    /// <summary>A command job on <c>m1</c>.</summary>
    public static string Command(string name, string attributes = "", string command = "MARK") =>
        $"insert_job: {name}\nmachine: m1\ncommand: {command}\n{attributes}\n";

    public static string Box(string name, string attributes = "") => $"insert_job: {name}\njob_type: b\n{attributes}\n";

    public void Configure(Func<EngineSettings, EngineSettings> settings) =>
        Options = Options with { Engine = settings(Options.Engine) };

    public string PathOf(string file) => Path.Combine(Folder, file);

    /// <summary>Lets the commands that wait with <c>AWAIT name</c> go on.</summary>
    public void Open(string gate) => File.WriteAllText(PathOf(gate), "");

    /// <summary>The text of a file that a job wrote, or "" if there is none yet.</summary>
    public string ReadFile(string file) => File.Exists(PathOf(file)) ? File.ReadAllText(PathOf(file)) : "";

    /// <summary>Starts one scheduler and an agent for <c>m1</c>, and loads the JIL, if any.</summary>
    public async Task<(RunningWorker Scheduler, RunningWorker Agent)> StartWorkersAsync(string? jil = null)
    {
        var workers = (await StartSchedulerAsync(), StartAgent());
        if (jil is not null) await LoadAsync(jil);
        return workers;
    }

    public async Task<RunningWorker> StartSchedulerAsync(string? temporal = null, Database? database = null)
    {
        var ready = new TaskCompletionSource();
        var scheduler = Keep(new(async stop =>
            await SchedulerHost.RunAsync(
                await ConnectAgainAsync(temporal), database ?? Database, Options, Log, ready.SetResult, stop)));
        await await Task.WhenAny(ready.Task, scheduler.Finished);
        return scheduler;
    }

    public RunningWorker StartAgent(
        string machine = "m1", string? store = null, string? trustedKey = null, bool rehearses = false)
    {
        File.WriteAllText(PathOf("profile"), $$"""
            cd {{Folder}}
            MARK() { echo "$AUTO_JOB_NAME" >> marks; }
            AWAIT() { until [ -e "$1" ]; do sleep 0.05; done; }
            """);
        var options = new AgentOptions
        {
            Instance = Name,
            Machines = [machine],
            Folder = PathOf($"agent-{store ?? machine}"),
            InstanceKeys = trustedKey is null ? InstanceKeys.ForAgents(Database) : [new(trustedKey)],
            AllowRoot = true,
            Rehearse = rehearses,
            DefaultProfile = PathOf("profile"),
            JobEnvironment = new Dictionary<string, string> { ["AGENT"] = store ?? machine },
        };
        return Keep(new(async stop => await AgentHost.RunAsync(await ConnectAgainAsync(), options, Log, stop)));
    }

    /// <summary>Commits a step as a workflow would.</summary>
    public async Task<StepResult> StepAsync(WorkflowKey key, StepRequest request) =>
        (await new StepCommitter(Ledger, new(Temporal, Log), Log).CommitAsync([new(key, "run", request)]))[0];

    public SigningKey KeyOfAgent(string store = "m1") => new ClaimStore(PathOf($"agent-{store}")).ReadKey();

    public AgentRequests Agents(double timeoutSeconds = 60) => new(Temporal, Database, TimeSpan.FromSeconds(timeoutSeconds));

    public async Task LoadAsync(string jil) => Assert.Empty(await TryLoadAsync(jil, offline: false));

    /// <summary>Loads JIL, and returns the messages of its errors.</summary>
    public async Task<List<string>> TryLoadAsync(string jil, bool offline = true)
    {
        var document = JilReader.Read(jil, "test.jil");
        var results = await Ledger.ChangeAsync(change => change.Processor.Load(document.Statements, new() { Offline = offline }));
        return document.Problems.Concat(results.SelectMany(result => result.Problems))
            .Where(problem => problem.Severity == Severity.Error).Select(problem => problem.Message).ToList();
    }

    public void Send(EventKind kind, string? job = null) => Send(new SentEvent(kind) { Job = job });

    public void Send(SentEvent sent, Instant? at = null) =>
        Database.Use(sql => Inbox.Add(sql, new(Guid.NewGuid().ToString(), "tester", sent) { At = at }, Database.WorkChannel));

    /// <summary>Returns once every event sent so far has been applied.</summary>
    public Task EventsAppliedAsync() => Eventually.TrueAsync(() => Count("sent_event where state = 0") == 0);

    /// <summary>Returns once nothing is left to do, so that a test can tell what did not happen.</summary>
    public Task IdleAsync() => Eventually.TrueAsync(() => Database.Read(sql =>
        sql.Single(
            "select not exists (select from lane) and not exists (select from sent_event where state = 0)",
            row => row.GetBoolean(0))));

    public Task ReachesAsync(string job, JobStatus status) =>
        Eventually.EqualAsync(status, () => Task.FromResult(Job(job).Status));

    /// <summary>Sends STARTJOB, and waits until the job has that status.</summary>
    public async Task RunJobAsync(string job, JobStatus until = JobStatus.Success)
    {
        Send(EventKind.StartJob, job);
        await EventsAppliedAsync();
        await ReachesAsync(job, until);
    }

    public Job Job(string name) => Ledger.Inspect(Database, (processor, _) => processor.Estate.Jobs[name]!);

    public long Count(string rows) => Database.Use(sql => sql.Single($"select count(*) from {rows}", row => row.GetInt64(0)));

    public List<(string Job, JobStatus Status)> StatusChanges() => Database.Use(sql => sql.Query(
        "select job_name, status from event where kind = 101 and sent_id is null order by position",
        row => (row.GetString(0), (JobStatus)row.GetInt16(1))));

    public List<Alarm> Alarms() => Database.Use(
        sql => sql.Query("select alarm from event where kind = 106 order by position", row => (Alarm)row.GetInt16(0)));

    public List<LedgerEvent> AlarmLines() => Database.Use(sql => History.After(sql, 0, int.MaxValue))
        .Select(recorded => recorded.Line).Where(line => line.Kind == EventKind.Alarm).ToList();

    /// <summary>Waits for an alarm whose text holds all of the words.</summary>
    public async Task<LedgerEvent> AlarmAsync(Alarm alarm, params string[] words)
    {
        await Eventually.PassesAsync(() => Task.Run(() => Assert.Contains(AlarmLines(), Matches)));
        return AlarmLines().First(Matches);

        bool Matches(LedgerEvent line) => line.Alarm == alarm && words.All(word => line.Text?.Contains(word) == true);
    }

    public void Execute(string statement) => Database.Use(sql => sql.Execute(statement));

    public WorkflowHandle Workflow(string job) => Temporal.GetWorkflowHandle(Names.WorkflowId(Name, WorkflowKey.OfJob(job).Name));

    /// <summary>Sends a raw signal as an application would, using only the documented names.</summary>
    public Task SignalAsync(string job, params object?[] arguments) =>
        Temporal.StartWorkflowAsync(
            "Job", [], new($"{Name}/job/{job}", $"tjobs-{Name}") { StartSignal = "sendevent", StartSignalArgs = arguments });

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_workers.Select(worker => worker.StopAsync()));
        foreach (var store in Directory.GetDirectories(Folder, "agent-*")) await AgentHost.KillAllAsync(store);
        if (_sandbox is not null) await _sandbox.DisposeAsync();
        Ledger.Dispose();
        Database.Dispose();
        Directory.Delete(Folder, recursive: true);
    }

    /// <summary>The SDK lets one connection have only one worker for a task queue.</summary>
    private Task<TemporalClient> ConnectAgainAsync(string? address = null) =>
        TemporalClient.ConnectAsync(new(address ?? Temporal.Connection.Options.TargetHost!));

    private RunningWorker Keep(RunningWorker worker)
    {
        _workers.Add(worker);
        return worker;
    }
}
