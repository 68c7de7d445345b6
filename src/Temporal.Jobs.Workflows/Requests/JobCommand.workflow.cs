using Temporal.Jobs.Workflows.Trust;
using Temporalio.Common;
using Temporalio.Workflows;

namespace Temporal.Jobs.Workflows.Requests;

/// <summary>
/// A command that an agent signs and passes to a scheduler for a job. <see cref="Key"/> is the same however often it is passed.
/// <see cref="User"/> counts only for a job without an owner. With no arguments it only checks that the database answers.
/// </summary>
internal sealed record JobCommand(string Key, string User, IReadOnlyList<string> Arguments) : ISignable
{
    public static string Purpose => "command";

    public string? TryId { get; init; }

    public bool IsTerminal { get; init; }

    /// <summary>Page 0 runs the command; later ones fetch the rest of that run's output.</summary>
    public int Page { get; init; }
}

/// <summary><see cref="Output"/> is one of <see cref="Pages"/> pieces of the gzipped standard output.</summary>
internal sealed record CommandPage(int ExitCode, string Errors, int Pages, byte[] Output);

/// <summary>Holds a job's command until a scheduler and its database are there to run it.</summary>
[Workflow(Names.CommandWorkflow)]
internal sealed class JobCommandWorkflow
{
    /// <summary>How long a command waits for a scheduler that died while running it.</summary>
    public static readonly TimeSpan HeartbeatTimeout = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan RunTimeout = TimeSpan.FromMinutes(10);

    private static readonly RetryPolicy Retries =
        new() { InitialInterval = TimeSpan.FromSeconds(1), MaximumInterval = TimeSpan.FromSeconds(15) };

    /// <summary>Release 0.1.0 used a local activity, so many slow commands took all the slots that steps need.</summary>
    [WorkflowRun]
    public Task<CommandPage> RunAsync(Signed command) => Workflow.Patched("command-queue")
        ? Workflow.ExecuteActivityAsync<CommandPage>(Names.CommandActivity, [command], new()
        {
            TaskQueue = Names.CommandQueueOf(Workflow.Info.TaskQueue),
            StartToCloseTimeout = RunTimeout,
            HeartbeatTimeout = HeartbeatTimeout,
            RetryPolicy = Retries,
        })
        : Workflow.ExecuteLocalActivityAsync<CommandPage>(Names.CommandActivity, [command], new()
        {
            StartToCloseTimeout = RunTimeout,
            RetryPolicy = Retries,
            LocalRetryThreshold = TimeSpan.FromSeconds(5),
        });
}
