using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Sandbox;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Client;
using Temporalio.Testing;
using Temporalio.Worker;

namespace Temporal.Jobs.Agent.Tests;

public sealed class WorkerTests : AgentTest
{
    [Fact]
    public async Task A_stopped_worker_leaves_its_job_to_the_next()
    {
        var result = await DispatchAsync([Order($"echo run >>$WORK/runs; {Hold}; exit 5")], async (client, workflow) =>
        {
            await ServeAsync(client, () => StartedAsync(workflow, 1));
            await ServeAsync(client, () =>
            {
                Release();
                return workflow.GetResultAsync();
            });
        });

        AssertEnded(OutcomeKind.Exited, 5, Assert.Single(result.Outcomes));
        Assert.Equal((1, "run\n"), (result.Detachments, Read("runs")));
    }

    [Fact]
    public async Task Waiting_tries_use_up_neither_slots_nor_threads()
    {
        const int Jobs = 110;
        StartOrder[] orders =
        [
            .. Enumerable.Range(0, Jobs).Select(_ => Order("sleep 600")),
            Order(null) with { Watch = new("$WORK/never", FileChange.Arrive, 0, 60, false) },
        ];

        var result = await DispatchAsync(orders, (client, workflow) => ServeAsync(client, async () =>
        {
            await StartedAsync(workflow, orders.Length);
            Assert.InRange(ThreadPool.ThreadCount, 1, Jobs - 1);
            await workflow.SignalAsync(dispatcher => dispatcher.KillAsync());
            await workflow.GetResultAsync();
        }));

        Assert.Equal(Store.ReadId(), result.Reading?.Store);
        Assert.All(result.Outcomes, outcome => Assert.Equal(OutcomeKind.Killed, outcome.Kind));
        Assert.Equal(result.Outcomes, result.Kills);
    }

    [Fact]
    public async Task Runs_and_kills_heartbeat_and_cancelling_them_ends_no_job()
    {
        await RestartAsync(options => options with { SignalPause = TimeSpan.FromHours(1) });
        var order = Order($"trap '' INT; {Hold}");
        _ = RunAsync(order);
        await HoldingAsync();
        var activities = new AgentActivities(Agent, Options);

        await CancelAfterHeartbeatsAsync(() => activities.RunAsync(Sign(order with { KnownStarted = true })));
        await CancelAfterHeartbeatsAsync(() => activities.SignalAsync(Sign(new SignalOrder(order.Ticket, [2, 9], true))));

        Assert.Equal(["payroll"], AgentHost.RunningJobs(Options.Folder));
    }

    private static async Task CancelAfterHeartbeatsAsync(Func<Task<Signed>> activity)
    {
        var beats = 0;
        var environment = new ActivityEnvironment
        {
            Info = ActivityEnvironment.DefaultInfo with { HeartbeatTimeout = TimeSpan.FromMilliseconds(60) },
            Heartbeater = _ => Interlocked.Increment(ref beats),
        };
        var running = environment.RunAsync(activity);
        await UntilAsync(() => beats >= 2);

        environment.Cancel();

        Assert.Equal(OutcomeKind.Detached, (await running).Verify<ReplyMessage>()?.Content.Outcome?.Kind);
    }

    private static async Task StartedAsync(WorkflowHandle<Dispatcher, DispatchResult> workflow, int count)
    {
        using var asking = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        while (await workflow.QueryAsync(dispatcher => dispatcher.Started) < count)
            await asking.WaitForNextTickAsync();
    }

    private async Task<DispatchResult> DispatchAsync(
        IReadOnlyList<StartOrder> orders, Func<ITemporalClient, WorkflowHandle<Dispatcher, DispatchResult>, Task> test)
    {
        var address = Environment.GetEnvironmentVariable("TEMPORAL_ADDRESS");
        await using var sandbox = string.IsNullOrEmpty(address) ? await SandboxServer.StartAsync() : null;
        var client = await TemporalClient.ConnectAsync(new(sandbox?.Address ?? address!));
        using var worker = new TemporalWorker(client, new TemporalWorkerOptions(Options.Instance).AddWorkflow<Dispatcher>());
        var dispatch = new Dispatch(
            Names.MachineQueue(Options.Instance, "there"), [.. orders.Select(order => Sign(order))],
            [.. orders.Select(order => Sign(new SignalOrder(order.Ticket, [9], true)))], Sign(new ProbeOrder("here")));
        return await worker.ExecuteAsync(async () =>
        {
            var workflow = await client.StartWorkflowAsync(
                (Dispatcher dispatcher) => dispatcher.RunAsync(dispatch), new(Options.Instance, Options.Instance));
            await test(client, workflow);
            return await workflow.GetResultAsync();
        });
    }

    private async Task ServeAsync(ITemporalClient client, Func<Task> meanwhile)
    {
        using var stop = new CancellationTokenSource();
        var options = Options with { Machines = ["here", "There", "THERE"] };
        var host = AgentHost.RunAsync(client, options, Serilog.Core.Logger.None, stop.Token);
        try
        {
            await meanwhile().WaitAsync(2 * WaitTimeout);
        }
        finally
        {
            await stop.CancelAsync();
            await host;
        }
    }
}
