using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows;
using Temporalio.Workflows;

namespace Temporal.Jobs.Agent.Tests;

internal sealed record Dispatch(string Queue, IReadOnlyList<StartOrder> Orders);

internal sealed record DispatchResult(
    IReadOnlyList<TryOutcome> Outcomes, IReadOnlyList<TryOutcome?> Kills, MachineReading? Reading, int Detachments);

/// <summary>Speaks the scheduler's side of the protocol: sends each order until it ends, and on request kills them all.</summary>
[Workflow]
internal sealed class Dispatcher
{
    private readonly HashSet<string> started = [];
    private int detachments;
    private bool kill;

    [WorkflowQuery]
    public int Started => started.Count;

    [WorkflowSignal(Names.ProgressSignal)]
    public async Task ProgressAsync(TryProgress progress) => started.Add(progress.TryId);

    [WorkflowSignal]
    public async Task KillAsync() => kill = true;

    [WorkflowRun]
    public async Task<DispatchResult> RunAsync(Dispatch dispatch)
    {
        var options = new ActivityOptions
        {
            TaskQueue = dispatch.Queue,
            StartToCloseTimeout = TimeSpan.FromHours(1),
            HeartbeatTimeout = TimeSpan.FromMinutes(1),
            RetryPolicy = new() { MaximumAttempts = 1 },
        };
        var runs = Workflow.WhenAllAsync(dispatch.Orders.Select(order => SendAsync(order, options)));
        await Workflow.WaitConditionAsync(() => kill || runs.IsCompleted);
        if (!kill)
            return new(await runs, [], null, detachments);

        var reading = await Workflow.ExecuteActivityAsync<MachineReading>(Names.ProbeActivity, [new ProbeOrder("here")], options);
        var kills = await Workflow.WhenAllAsync(dispatch.Orders.Select(order => Workflow.ExecuteActivityAsync<TryOutcome?>(
            Names.SignalActivity, [new SignalOrder(order.Ticket, [9], true)], options)));
        return new(await runs, kills, reading, detachments);
    }

    private async Task<TryOutcome> SendAsync(StartOrder order, ActivityOptions options)
    {
        while (true)
        {
            var outcome = await Workflow.ExecuteActivityAsync<TryOutcome>(Names.RunActivity, [order], options);
            if (outcome.Kind != OutcomeKind.Detached)
                return outcome;
            detachments++;
        }
    }
}
