using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Operations;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Operators;

/// <summary>An instance in the test's process, with the real program pointed at it. Its jobs have no database access.</summary>
public abstract class OperatedInstance : IAsyncLifetime
{
    /// <summary>The program, as a job's command calls it.</summary>
    private protected static readonly string Tjobs = $"env DOTNET_ROOT={ThisProgram.DotnetRoot} {ThisProgram.Executable}";

    private protected LiveInstance Live { get; private set; } = null!;

    private protected TestInstance Cli { get; } = new();

    public async Task InitializeAsync()
    {
        Live = await LiveInstance.CreateAsync();
        Live.Options = Live.Options with { RunJobCommand = RelayedCommands.RunForJob };
        Cli.Variables["AUTOSERV"] = Live.Name;
        Cli.Variables["TJOBS_DATABASE"] = Live.Server.Url;
        Cli.Variables["TEMPORAL_ADDRESS"] = Live.Temporal.Connection.Options.TargetHost;
    }

    public async Task DisposeAsync()
    {
        await Cli.DisposeAsync();
        await Live.DisposeAsync();
    }

    private protected async Task<(RunningWorker Scheduler, RunningWorker Agent)> StartAsync(string jil)
    {
        var workers = (await Live.StartSchedulerAsync(), Live.StartAgent());
        await Live.LoadAsync(jil);
        return workers;
    }

    private protected async Task RunJobAsync(string job, JobStatus until = JobStatus.Success)
    {
        Live.Send(EventKind.StartJob, job);
        await Live.EventsAppliedAsync();
        await Live.ReachesAsync(job, until);
    }

    private protected Task<CommandResult> RunAsync(string commandLine) => Cli.RunAsync(commandLine.Split(' '));

    private protected AgentRequests Agents(double patienceSeconds = 60) =>
        new(Live.Temporal, Live.Database, TimeSpan.FromSeconds(patienceSeconds));

    private protected string Read(string file) => File.Exists(Live.PathOf(file)) ? File.ReadAllText(Live.PathOf(file)) : "";
}
