using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows;
using Temporalio.Activities;
using Temporalio.Client;

namespace Temporal.Jobs.Agent;

internal sealed class AgentActivities(JobAgent agent)
{
    private const int BeatsPerTimeout = 3;
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromMinutes(1);

    [Activity(Names.RunActivity)]
    public Task<TryOutcome?> RunAsync(StartOrder order)
    {
        var context = ActivityExecutionContext.Current;
        return AttendAsync(async cancel => await agent.RunAsync(order, SendAsync, cancel));

        // No run id: the workflow may have continued as new.
        Task SendAsync(TryProgress progress, CancellationToken cancel) => context.Info.WorkflowId is { } id
            ? context.TemporalClient.GetWorkflowHandle(id).SignalAsync(
                Names.ProgressSignal, [progress], new WorkflowSignalOptions { Rpc = new() { CancellationToken = cancel } })
            : Task.CompletedTask;
    }

    [Activity(Names.SignalActivity)]
    public Task<TryOutcome?> SignalAsync(SignalOrder order) => AttendAsync(cancel => agent.SignalAsync(order, cancel));

    [Activity(Names.ProbeActivity)]
    public Task<MachineReading> ProbeAsync(ProbeOrder _) => agent.ProbeAsync();

    /// <summary>Heartbeats while the work goes on, and leaves it as soon as the worker stops or nobody waits.</summary>
    private static async Task<TryOutcome?> AttendAsync(Func<CancellationToken, Task<TryOutcome?>> work)
    {
        var context = ActivityExecutionContext.Current;
        using var leave = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, context.WorkerShutdownToken);
        var period = (context.Info.HeartbeatTimeout is { Ticks: > 0 } timeout ? timeout : DefaultTimeout) / BeatsPerTimeout;
        await using var heartbeat = new Timer(_ => context.Heartbeat(), null, period, period);
        try
        {
            return await work(leave.Token);
        }
        catch (OperationCanceledException)
        {
            return new(OutcomeKind.Detached);
        }
    }
}
