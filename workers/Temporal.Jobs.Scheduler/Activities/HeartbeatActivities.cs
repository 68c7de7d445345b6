using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Activities;
using Temporalio.Api.Enums.V1;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Activities;

/// <summary>
/// The scheduler's side of <see cref="AgentHeartbeatWorkflow"/>. Anybody who reaches Temporal can ask for these activities, so
/// they only have a machine probed: its status changes by the probe's signed answer, or by the lack of one.
/// </summary>
internal sealed class HeartbeatActivities(Ledger ledger, ILogger log)
{
    private const int MaxNameLength = 255;

    /// <summary>Succeeds once the machine has answered a probe.</summary>
    [Activity(Names.RegisterActivity)]
    public Task RegisterAsync(Signed? message) => QuietInOutagesAsync(async () =>
    {
        if (message?.Verify<AgentRegistration>() is not { Content: { Machine: { } machine } agent, Signer: var store }
            || agent.Instance != ledger.Database.Instance || !IsName(machine))
        {
            throw new ApplicationFailureException("the registration is malformed", nonRetryable: true);
        }
        if (!ledger.Database.Use(sql => AgentPins.MayServe(sql, machine, store, agent.Passes)))
        {
            log.Warning("An agent for {Machine} is not trusted; see 'tjobs keys'", machine);
            throw new ApplicationFailureException(
                $"the instance does not trust this agent for {machine}: its key is another instance's or an old one, or the "
                    + "machine is pinned to another agent; see 'tjobs keys'",
                nonRetryable: true, category: ApplicationErrorCategory.Benign);
        }

        // If two agents share a name, the other one may answer the probe. So a new claim store gets only one probe.
        var known = StateOf(machine);
        if (known?.Store is null || (known.Store != store && ActivityExecutionContext.Current.Info.Attempt == 1))
            await ProbeAsync(machine);
        else if (known.SilentSince is null)
            return;
        throw new ApplicationFailureException(
            $"the agent for {machine} has not answered a probe", category: ApplicationErrorCategory.Benign);
    });

    /// <summary>It stays pending. From here on the agent's heartbeats keep it from timing out.</summary>
    [Activity(Names.HeartbeatActivity)]
    public static void AwaitHeartbeats() => throw new CompleteAsyncException();

    [Activity(Names.HeartbeatsStoppedActivity)]
    public Task HeartbeatsStoppedAsync(string? machine) => QuietInOutagesAsync(async () =>
    {
        if (machine is not null && IsName(machine) && StateOf(machine)?.Store is not null) await ProbeAsync(machine);
    });

    private static bool IsName(string machine) => machine.Length is > 0 and <= MaxNameLength && StorableText.IsStorable(machine);

    /// <summary>Marks an outage as benign, or the SDK would log a stack trace for every attempt of every agent.</summary>
    private static async Task QuietInOutagesAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception outage) when (OutageRetry.IsOutage(outage))
        {
            throw new ApplicationFailureException(outage.Message, category: ApplicationErrorCategory.Benign);
        }
    }

    private MachineState? StateOf(string machine) =>
        ledger.Database.Use(sql => new StoredEstate(() => sql).MachineState(machine));

    private Task ProbeAsync(string machine) =>
        ledger.ChangeAsync(change => change.Processor.Probe(machine), ActivityExecutionContext.Current.CancellationToken);
}
