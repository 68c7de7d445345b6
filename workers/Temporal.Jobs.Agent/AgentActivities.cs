using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Activities;
using Temporalio.Client;

namespace Temporal.Jobs.Agent;

/// <summary>Checks each order's signature, and signs each answer with the claim store's key.</summary>
internal sealed class AgentActivities(JobAgent agent, AgentOptions options)
{
    private const int BeatsPerTimeout = 3;
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromMinutes(1);

    private readonly SignatureVerifier _verifier = new(options);
    private readonly ClaimStore _store = new(options.Folder);

    [Activity(Names.RunActivity)]
    public Task<Signed> RunAsync(Signed? signed)
    {
        var context = ActivityExecutionContext.Current;
        var (message, order) = _verifier.VerifyOrder<StartOrder>(signed);
        return ReplyAsync(message, async cancel =>
        {
            var outcome = await agent.RunAsync(order, SendAsync, cancel);
            await agent.PaceReplyAsync(order, cancel);
            return outcome;
        });

        // No run id: the workflow may have continued as new.
        Task SendAsync(TryProgress progress, CancellationToken cancel) => context.Info.WorkflowId is { } id
            ? context.TemporalClient.GetWorkflowHandle(id).SignalAsync(
                Names.ProgressSignal, [_store.ReadKey().Sign(new ProgressMessage(progress))],
                new WorkflowSignalOptions { Rpc = new() { CancellationToken = cancel } })
            : Task.CompletedTask;
    }

    [Activity(Names.SignalActivity)]
    public Task<Signed> SignalAsync(Signed? signed)
    {
        var (message, order) = _verifier.VerifyOrder<SignalOrder>(signed);
        return ReplyAsync(message, cancel => agent.SignalAsync(order, message.Id, cancel));
    }

    [Activity(Names.ProbeActivity)]
    public async Task<Signed> ProbeAsync(Signed? signed)
    {
        var (message, _) = _verifier.VerifyOrder<ProbeOrder>(signed);
        var reply = new ReplyMessage(message.Id, null) { Reading = await agent.ProbeAsync() };
        var key = _store.ReadKey();
        return key.Sign(reply with { Passes = PassesFor(key) });
    }

    /// <summary>The key is read first, so that it can still sign for a try whose store is wiped meanwhile.</summary>
    private async Task<Signed> ReplyAsync(OrderMessage message, Func<CancellationToken, Task<TryOutcome?>> work)
    {
        var key = _store.ReadKey();
        var reply = new ReplyMessage(message.Id, message.Ticket?.Id)
        {
            Outcome = await WithHeartbeatsAsync(work),
            KnowsFeatures = true,
        };
        return key.Sign(message.Ticket?.Store == key.Id ? reply : reply with { Passes = PassesFor(key) });
    }

    private string[] PassesFor(SigningKey own) => [.. options.InstanceKeys.Select(key => key.PassFor(own.Id)).OfType<string>()];

    /// <summary>
    /// Heartbeats while the work goes on, and stops waiting for it when the worker stops or the activity is cancelled.
    /// </summary>
    private static async Task<TryOutcome?> WithHeartbeatsAsync(Func<CancellationToken, Task<TryOutcome?>> work)
    {
        var context = ActivityExecutionContext.Current;

        // The ledger sends the order again if it is still open.
        if (ActivityIds.IsOfAnotherExecution(context.Info.ActivityId, context.Info.WorkflowRunId))
            return new(OutcomeKind.Detached);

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
