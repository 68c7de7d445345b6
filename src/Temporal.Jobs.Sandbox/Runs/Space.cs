using Temporal.Jobs.Sandbox.Visibility;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>Everything that one namespace holds.</summary>
internal sealed class Space(string name, Gate gate, ClosedRuns closedRuns)
{
    private readonly Dictionary<string, Run> byRunId = [];
    private readonly Dictionary<string, Run> latest = [];
    private long runsStarted;

    public string Name => name;

    public string Id { get; } = Guid.NewGuid().ToString();

    public Gate Gate => gate;

    public ClosedRuns ClosedRuns => closedRuns;

    public TaskQueues<PollWorkflowTaskQueueResponse> WorkflowQueues { get; } = new(gate);

    public TaskQueues<PollActivityTaskQueueResponse> ActivityQueues { get; } = new(gate);

    public AttributeRegistry Attributes { get; } = new(name);

    public IEnumerable<Run> Runs => byRunId.Values;

    public Run? Latest(string workflowId) => latest.GetValueOrDefault(workflowId);

    public Run Find(Token token) => byRunId.GetValueOrDefault(token.RunId) ?? throw Errors.NotFound("workflow not found");

    public Run Find(WorkflowExecution? execution)
    {
        if (execution is not { WorkflowId.Length: > 0 })
            throw Errors.Invalid("WorkflowId is not set on request.");

        var run = execution.RunId.Length == 0 ? Latest(execution.WorkflowId) : byRunId.GetValueOrDefault(execution.RunId);
        return run?.Execution.WorkflowId == execution.WorkflowId
            ? run
            : throw Errors.NotFound($"workflow not found for ID: {execution.WorkflowId}");
    }

    /// <summary>Adds a run with its first event. The caller settles it, perhaps after a first signal.</summary>
    public Run Start(HistoryEvent started, string requestId = "")
    {
        var run = new Run(this, started, requestId, ++runsStarted);
        return byRunId[run.Execution.RunId] = latest[run.Execution.WorkflowId] = run;
    }

    public void Forget(Run run)
    {
        byRunId.Remove(run.Execution.RunId);
        if (Latest(run.Execution.WorkflowId) == run)
            latest.Remove(run.Execution.WorkflowId);
    }
}
