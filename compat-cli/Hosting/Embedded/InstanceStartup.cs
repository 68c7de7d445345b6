using System.Net;
using Serilog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.ConsoleCommands;
using Temporal.Jobs.Cli.Hosting.Lifecycle;
using Temporal.Jobs.Cli.Hosting.Metrics;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Workflows;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>Starts an instance's parts in order. They stop in reverse: scheduler, agent, jobs, Temporal, PostgreSQL.</summary>
internal sealed class InstanceStartup(
    InstanceHome home, SchedulerOptions settings, LocalAgent agent, Teardown teardown, ILogger log)
{
    public bool IsThrowaway { get; init; }

    public IPEndPoint? MetricsAddress { get; init; }

    public async Task<EmbeddedInstance> RunAsync(string? givenDatabase, CancellationToken cancel)
    {
        await TakeHomeAsync();

        var named = givenDatabase is null || EmbeddedPostgres.IsOwn(home, givenDatabase) ? null : givenDatabase;
        var own = named is null ? teardown.Own(await EmbeddedPostgres.StartAsync(home, !IsThrowaway, log, cancel)) : null;

        // PGSSLMODE is meant for the user's other servers.
        var url = named ?? $"{own!.Url()}?sslmode=disable";
        var database = Database.Open(url, home.Name);
        teardown.Add(database.Dispose);
        database.Migrate();
        if (named is not null && database.Use(LoginRoles.CreateRoleWarning) is { } warning)
            log.Warning("{Warning:l}", warning);
        if (IsThrowaway && named is not null)
            teardown.Add(database.DropSchemas);

        var temporal = teardown.Own(await TemporalService.StartAsync(home, log, cancel));
        var client = await TemporalConnector.ConnectAsync(temporal.Options, log, cancel);
        if (IsThrowaway && temporal.IsShared)
            teardown.Add(() => EndWorkflowsAsync(client));

        // Jobs that start at once may call commands, which find the instance through this record.
        var sharedNamespace = temporal.IsShared ? temporal.Options.Namespace : null;
        new InstanceRecord(home.Name, url, temporal.Options.TargetHost!, sharedNamespace).Write(home);
        teardown.Add(() => InstanceRecord.Delete(home));

        if (await MetricsServer.StartAsync(MetricsAddress, () => new(home.Name, client, database)) is { } server)
            teardown.Own(server);
        await StartWorkersAsync(client, database, takesAedbadmin: !(IsThrowaway && named is not null), cancel);
        if (!IsThrowaway) await StartConsoleAsync(database, cancel);
        log.Information("Instance {Instance} is ready in {Home}", home.Name, home.Folder);
        InstanceOwner.DeclareReady(home);
        return new(home, database, client, teardown);
    }

    /// <summary>Workflows whose queue nobody will poll again would stay open for ever.</summary>
    private async Task EndWorkflowsAsync(TemporalClient client)
    {
        var query = $"TaskQueue = '{Names.SchedulerQueue(home.Name)}' AND ExecutionStatus = 'Running'";
        await foreach (var workflow in client.ListWorkflowsAsync(query))
        {
            try
            {
                if (workflow.Id.StartsWith(Names.WorkflowId(home.Name, ""), StringComparison.Ordinal))
                    await client.GetWorkflowHandle(workflow.Id).TerminateAsync("Its throwaway instance has ended.");
            }
            catch (RpcException failure) when (failure.Code == RpcException.StatusCode.NotFound)
            {
                // Temporal's list of workflows lags behind: this one had already ended.
            }
        }
    }

    private async Task TakeHomeAsync()
    {
        home.Create();
        var held = HomeLock.TryTake(home) ?? throw new CommandException($"an instance is already running in {home.Folder}");
        teardown.Add(held.Dispose);
        await EmbeddedInstance.ClearLeftoversAsync(home);
        InstanceOwner.Acquire(home);
        teardown.Add(() => InstanceOwner.Release(home));
    }

    private async Task StartWorkersAsync(TemporalClient client, Database database, bool takesAedbadmin, CancellationToken cancel)
    {
        List<InProcessWorker> workers = [];
        var started = false;
        agent.RecordAsInstanceAgent();
        new AutoSysFolders(home).Prepare();
        if (agent.Machines.Count > 0)
        {
            agent.Prepare();

            // If the start fails, do not kill the jobs that an earlier run of the instance left running.
            teardown.Add(() =>
                IsThrowaway || (started && !InstanceOwner.IsAskedToLeaveJobs(home)) ? KillJobsAsync() : Task.CompletedTask);

            // Whoever starts the instance can run jobs as that user already, root included.
            var trusting = agent with { InstanceKeys = InstanceKeys.ForAgents(database), AllowRoot = true };
            workers.Add(teardown.Own(new InProcessWorker(
                "agent", stop => new KeyFollower(trusting, database, log).RunAsync(client, stop), log)));
        }

        teardown.Add(() => Service.Eventor.StopAsync(home));
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        workers.Add(teardown.Own(new InProcessWorker("scheduler", async stop =>
        {
            await new LocalScheduler(home, settings) { TakesAedbadmin = takesAedbadmin }
                .RunAsync(client, database, log, () => ready.TrySetResult(), stop);
            if (!stop.IsCancellationRequested)
                log.Warning("The scheduler has stopped, and the other services go on; 'eventor' starts one");
        }, log)));

        await await Task.WhenAny([ready.Task, .. workers.Select(worker => worker.Ended)]).WaitAsync(cancel);
        workers.ForEach(worker => worker.RestartFromNowOn());
        started = true;
    }

    /// <summary>Jobs must run even if the console's port is taken.</summary>
    private async Task StartConsoleAsync(Database database, CancellationToken cancel)
    {
        teardown.Add(() => Service.Console.StopAsync(home));
        try
        {
            teardown.Own(await LocalConsole.StartAsync(home, database, ConsoleSettings.Read(home), log, cancel));
        }
        catch (CommandException failure)
        {
            log.Warning("No console was started: {Cause:l}", failure.Message);
        }
    }

    private async Task KillJobsAsync()
    {
        foreach (var (job, pid, command) in agent.BackgroundProcesses())
            log.Warning("Ended a background process of {Job}: pid {Pid}, {Command}", job, pid, command);
        foreach (var job in await agent.KillJobsAsync())
            log.Warning("Ended job {Job}", job);
    }
}
