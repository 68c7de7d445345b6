using Temporal.Jobs.Sandbox.Visibility;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>Everything that one namespace holds.</summary>
internal sealed class NamespaceData(string name, StateLock stateLock, ClosedRuns closedRuns)
{
    private readonly Dictionary<string, Run> _byRunId = [];
    private readonly Dictionary<string, Run> _latest = [];
    private long _runsStarted;

    public string Name => name;

    public string Id { get; } = Guid.NewGuid().ToString();

    public StateLock StateLock => stateLock;

    public ClosedRuns ClosedRuns => closedRuns;

    public TaskQueues<PollWorkflowTaskQueueResponse> WorkflowQueues { get; } = new(stateLock);

    public TaskQueues<PollActivityTaskQueueResponse> ActivityQueues { get; } = new(stateLock);

    public AttributeRegistry Attributes { get; } = new(name);

    public IEnumerable<Run> Runs => _byRunId.Values;

    public Run? Latest(string workflowId) => _latest.GetValueOrDefault(workflowId);

    public Run Find(Token token) => _byRunId.GetValueOrDefault(token.RunId) ?? throw Errors.NotFound("workflow not found");

    public Run Find(WorkflowExecution? execution)
    {
        if (execution is not { WorkflowId.Length: > 0 })
            throw Errors.Invalid("WorkflowId is not set on request.");

        var run = execution.RunId.Length == 0 ? Latest(execution.WorkflowId) : _byRunId.GetValueOrDefault(execution.RunId);
        return run?.Execution.WorkflowId == execution.WorkflowId
            ? run
            : throw Errors.NotFound($"workflow not found for ID: {execution.WorkflowId}");
    }

    /// <summary>
    /// Adds a run with its first event. The caller then calls <see cref="Run.Settle"/>, perhaps after a first signal.
    /// </summary>
    public Run Start(HistoryEvent started, string requestId = "")
    {
        var run = new Run(this, started, requestId, ++_runsStarted);
        return _byRunId[run.Execution.RunId] = _latest[run.Execution.WorkflowId] = run;
    }

    public void Forget(Run run)
    {
        _byRunId.Remove(run.Execution.RunId);
        if (Latest(run.Execution.WorkflowId) == run)
            _latest.Remove(run.Execution.WorkflowId);
    }
}
