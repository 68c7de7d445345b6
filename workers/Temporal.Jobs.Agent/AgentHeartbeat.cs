using Serilog;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Workflows;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Agent;

/// <summary>
/// Registers an agent with its instance, and then shows that it is alive: see <see cref="AgentHeartbeatWorkflow"/>. Jobs run
/// whether or not this succeeds.
/// </summary>
internal sealed class AgentHeartbeat(ITemporalClient client, AgentOptions options, string machine, ILogger log)
{
    private static readonly TimeSpan MinPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan MaxPause = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PauseAfterRefusal = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan FirstWarningAfter = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan WarningInterval = TimeSpan.FromMinutes(5);

    private volatile bool _isRegistered;
    private DateTimeOffset _nextWarning;
    private string? _lastRefusal;

    /// <summary>The heartbeats time out a third of this later.</summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromSeconds(45);

    /// <summary>Whether a scheduler of the instance has accepted this agent.</summary>
    public bool IsRegistered => _isRegistered;

    private string Place => $"at {client.Connection.Options.TargetHost}, namespace {client.Options.Namespace}";

    public async Task RunAsync(CancellationToken stop)
    {
        log.Information("The agent for {Machine:l} serves instance {Instance:l} {Place:l}", machine, options.Instance, Place);
        _nextWarning = DateTimeOffset.UtcNow + FirstWarningAfter;
        while (true)
        {
            try
            {
                var workflow = await StartWorkflowAsync(stop);
                await AwaitRegistrationAsync(workflow, stop);
                await BeatAsync(workflow, stop);
            }
            catch (WorkflowFailedException refusal)
            {
                var cause = refusal.GetBaseException().Message;
                if (cause != _lastRefusal) _nextWarning = default;
                (_isRegistered, _lastRefusal) = (false, cause);
                Warn(cause);
                await Task.Delay(PauseAfterRefusal, stop);
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                Warn(error.Message);
                await Task.Delay(MaxPause, stop);
            }
            stop.ThrowIfCancellationRequested();
        }
    }

    private static RpcOptions Call(CancellationToken stop) =>
        new() { CancellationToken = stop, Retry = false, Timeout = TimeSpan.FromSeconds(5) };

    /// <summary>It replaces the workflow of this agent's previous process, which may have had another key.</summary>
    private async Task<WorkflowHandle> StartWorkflowAsync(CancellationToken stop)
    {
        var key = new ClaimStore(options.Folder).ReadKey();
        var (name, timeout) = (machine.ToLowerInvariant(), Interval * 4 / 3);
        var registration = key.Sign(new AgentRegistration(
            options.Instance, name, [.. options.InstanceKeys.Select(each => each.PassFor(key.Id)).OfType<string>()]));
        return await client.StartWorkflowAsync(
            (AgentHeartbeatWorkflow workflow) => workflow.RunAsync(name, registration, timeout),
            new(Names.HeartbeatWorkflowId(options.Instance, name, key.Id), Names.HeartbeatQueue(options.Instance))
            {
                IdConflictPolicy = WorkflowIdConflictPolicy.TerminateExisting,
                StaticSummary = "an agent's heartbeats",
                Rpc = Call(stop),
            });
    }

    /// <summary>The activity that takes heartbeats exists only once a scheduler has accepted the registration.</summary>
    private async Task AwaitRegistrationAsync(WorkflowHandle workflow, CancellationToken stop)
    {
        for (var pause = MinPause; !await TryBeatAsync(workflow, stop); pause = 2 * pause < MaxPause ? 2 * pause : MaxPause)
        {
            if ((await workflow.DescribeAsync(new() { Rpc = Call(stop) })).Status != WorkflowExecutionStatus.Running)
            {
                await workflow.GetResultAsync(rpcOptions: Call(stop));
                throw new InvalidOperationException("its registration has ended");
            }
            Warn("no scheduler has answered; if one is running, check AUTOSERV, TEMPORAL_ADDRESS and TEMPORAL_NAMESPACE");
            await Task.Delay(pause, stop);
        }

        if (!_isRegistered)
            log.Information("A scheduler of {Instance:l} knows the agent for {Machine:l}", options.Instance, machine);
        _isRegistered = true;
    }

    /// <summary>Returns once Temporal no longer has the activity.</summary>
    private async Task BeatAsync(WorkflowHandle workflow, CancellationToken stop)
    {
        // At a random point of the interval, so that a fleet which registered together does not beat together.
        for (var pause = Interval * Random.Shared.NextDouble(); ;)
        {
            await Task.Delay(pause, stop);
            try
            {
                if (!await TryBeatAsync(workflow, stop)) break;
                pause = Interval;
            }
            catch (RpcException) when (!stop.IsCancellationRequested)
            {
                pause = Interval < MaxPause ? Interval : MaxPause;
            }
        }
        _nextWarning = DateTimeOffset.UtcNow + FirstWarningAfter;
    }

    private async Task<bool> TryBeatAsync(WorkflowHandle workflow, CancellationToken stop)
    {
        try
        {
            var activity = client.GetAsyncActivityHandle(workflow.Id, workflow.ResultRunId!, Names.HeartbeatActivity);
            await activity.HeartbeatAsync(new() { Rpc = Call(stop) });
            return true;
        }
        catch (RpcException error) when (error.Code == RpcException.StatusCode.NotFound)
        {
            return false;
        }
    }

    private void Warn(string cause)
    {
        if (DateTimeOffset.UtcNow < _nextWarning) return;
        _nextWarning = DateTimeOffset.UtcNow + WarningInterval;
        log.Warning(
            "The agent for {Machine:l} is not known to instance {Instance:l} {Place:l}: {Cause:l}",
            machine, options.Instance, Place, cause);
    }
}
