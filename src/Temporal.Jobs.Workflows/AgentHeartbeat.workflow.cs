using Temporal.Jobs.Workflows.Trust;
using Temporalio.Exceptions;
using Temporalio.Workflows;

namespace Temporal.Jobs.Workflows;

/// <summary>An agent's identity, signed with its claim store's key. See <see cref="AgentKey.PassFor"/> for the passes.</summary>
internal sealed record AgentRegistration(string Instance, string Machine, IReadOnlyList<string> Passes) : ISignable
{
    public static string Purpose => "registration";
}

/// <summary>
/// Notices a dead agent. The agent starts it and then sends heartbeats to its one pending activity, by id. Temporal keeps the
/// timeout, so a scheduler does nothing for a machine until its heartbeats stop.
/// </summary>
[Workflow(Names.HeartbeatWorkflow)]
internal sealed class AgentHeartbeatWorkflow
{
    private const int RegisterAttempts = 12;

    private static readonly TimeSpan ActivityTimeout = TimeSpan.FromSeconds(20);

    [WorkflowRun]
    public async Task RunAsync(string machine, Signed registration, TimeSpan timeout)
    {
        try
        {
            await Workflow.ExecuteActivityAsync(Names.RegisterActivity, [registration], Options(RegisterAttempts));
        }
        catch (ActivityFailureException)
        {
            // This execution may have replaced the one that watched the machine.
            await ReportSilenceAsync(machine);
            throw;
        }

        try
        {
            await Workflow.ExecuteActivityAsync(Names.HeartbeatActivity, [], new()
            {
                ActivityId = Names.HeartbeatActivity,
                Summary = $"heartbeats of the agent for {machine}",
                StartToCloseTimeout = TimeSpan.FromDays(3650),
                HeartbeatTimeout = timeout,
                RetryPolicy = new() { MaximumAttempts = 1 },
            });
        }
        catch (ActivityFailureException)
        {
            // After an outage of Temporal every timeout fires. The agents that are alive replace their workflows meanwhile.
            await Workflow.DelayAsync(timeout / 12);
        }
        await ReportSilenceAsync(machine);
    }

    private static Task ReportSilenceAsync(string machine) =>
        Workflow.ExecuteActivityAsync(Names.HeartbeatsStoppedActivity, [machine], Options(maxAttempts: 0));

    private static ActivityOptions Options(int maxAttempts) => new()
    {
        StartToCloseTimeout = ActivityTimeout,
        RetryPolicy = new()
        {
            InitialInterval = TimeSpan.FromMilliseconds(250),
            MaximumInterval = TimeSpan.FromSeconds(10),
            MaximumAttempts = maxAttempts,
        },
    };
}
