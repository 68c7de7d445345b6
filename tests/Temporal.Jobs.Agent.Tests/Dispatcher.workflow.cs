using System.Text.Json;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Workflows;

namespace Temporal.Jobs.Agent.Tests;

internal sealed record Dispatch(string Queue, IReadOnlyList<Signed> Starts, IReadOnlyList<Signed> Kills, Signed Probe);

internal sealed record DispatchResult(
    IReadOnlyList<TryOutcome> Outcomes, IReadOnlyList<TryOutcome?> Kills, MachineReading? Reading, int Detachments);

/// <summary>Speaks the scheduler's side of the protocol: sends each order until it ends, and on request kills them all.</summary>
[Workflow]
internal sealed class Dispatcher
{
    private readonly HashSet<string> _started = [];
    private int _detachments;
    private bool _kill;

    [WorkflowQuery]
    public int Started => _started.Count;

    [WorkflowSignal(Names.ProgressSignal)]
    public async Task ProgressAsync(Signed progress) => _started.Add(Read<ProgressMessage>(progress).Progress.TryId);

    [WorkflowSignal]
    public async Task KillAsync() => _kill = true;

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
        var runs = Workflow.WhenAllAsync(dispatch.Starts.Select(order => SendAsync(order, options)));
        await Workflow.WaitConditionAsync(() => _kill || runs.IsCompleted);
        if (!_kill)
            return new(await runs, [], null, _detachments);

        var reading = (await AskAsync(Names.ProbeActivity, dispatch.Probe, options)).Reading;
        var kills = await Workflow.WhenAllAsync(dispatch.Kills.Select(order => AskAsync(Names.SignalActivity, order, options)));
        return new(await runs, [.. kills.Select(reply => reply.Outcome)], reading, _detachments);
    }

    private static T Read<T>(Signed signed) => signed.Body!.Value.Deserialize<T>()!;

    private static async Task<ReplyMessage> AskAsync(string activity, Signed order, ActivityOptions options) =>
        Read<ReplyMessage>(await Workflow.ExecuteActivityAsync<Signed>(activity, [order], options));

    private async Task<TryOutcome> SendAsync(Signed order, ActivityOptions options)
    {
        while (true)
        {
            var outcome = (await AskAsync(Names.RunActivity, order, options)).Outcome!;
            if (outcome.Kind != OutcomeKind.Detached)
                return outcome;
            _detachments++;
        }
    }
}
