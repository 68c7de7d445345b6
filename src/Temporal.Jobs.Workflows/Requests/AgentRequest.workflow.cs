using Temporal.Jobs.Workflows.Trust;
using Temporalio.Workflows;

namespace Temporal.Jobs.Workflows.Requests;

/// <summary>A query as its instance signs it. An agent answers each <see cref="Id"/> once.</summary>
internal sealed record AgentQueryMessage(string Instance, string Machine, Guid Id, DateTimeOffset AskedAt, AgentQuery Question)
    : ISignable
{
    public static string Purpose => "question";
}

/// <summary>
/// The envelope of every query to an agent. The query stays raw JSON, so that an agent of any release can read the envelope and
/// reply that it does not understand.
/// </summary>
internal sealed record AgentRequest(int Protocol, string Instance, string Machine, Signed? Question)
{
    /// <summary>Of a log or a command's output. As JSON a page stays below the 512 KiB at which Temporal warns.</summary>
    public const int PageBytes = 256 << 10;

    public static AgentRequest For(AgentQueryMessage query, SigningKey key) =>
        new(Release.Current.Protocol, query.Instance, query.Machine, key.Sign(query));
}

/// <summary>Carries one request to a machine's queue, and waits for an agent no longer than the caller does.</summary>
[Workflow(Names.RequestWorkflow)]
internal sealed class AgentRequestWorkflow
{
    public static readonly TimeSpan AnswerTimeout = TimeSpan.FromMinutes(1);

    [WorkflowRun]
    public Task<AgentAnswer> RunAsync(AgentRequest request, TimeSpan timeout) =>
        Workflow.ExecuteActivityAsync<AgentAnswer>(Names.AnswerActivity, [request], new()
        {
            TaskQueue = Names.UrgentQueue(request.Instance, request.Machine),
            Summary = $"ask the agent for {request.Machine}",
            ScheduleToStartTimeout = timeout,
            StartToCloseTimeout = AnswerTimeout,
            RetryPolicy = new() { MaximumAttempts = 1 },
        });
}
