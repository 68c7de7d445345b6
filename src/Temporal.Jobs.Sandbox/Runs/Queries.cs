using System.Globalization;
using Temporalio.Api.Query.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>
/// A run's unanswered queries. A query must see every event before it, so it is sent with the next workflow task if one is
/// pending, and as a task of its own otherwise.
/// </summary>
internal sealed class Queries(Run run)
{
    private const int FirstUnqueryableAttempt = 3;

    private readonly Dictionary<string, PendingQuery> _open = [];
    private long _lastId;

    public async Task<WorkflowQueryResult> AskAsync(WorkflowQuery query, CancellationToken ct)
    {
        var stateLock = run.Namespace.StateLock;
        PendingQuery pending;
        using (stateLock.Enter())
        {
            if (!run.IsOpen && run.Tasks.PreviousStartedId == 0)
                throw Errors.NotReady("Workflow execution closed before WorkflowTaskStarted event");
            if (run.Tasks.Attempt >= FirstUnqueryableAttempt)
                throw Errors.NotReady("Unable to query workflow due to Workflow Task in failed state.");

            pending = new(++_lastId, query);
            _open.Add(Key(pending.Id), pending);
            Dispatch();
        }

        try
        {
            return (await stateLock.UntilAsync(run.Changed, () => pending.Result, Timeout.InfiniteTimeSpan, ct))!;
        }
        finally
        {
            using (stateLock.Enter())
            {
                _open.Remove(Key(pending.Id));
                pending.Withdraw();
            }
        }
    }

    public Dictionary<string, WorkflowQuery> Waiting() =>
        _open.Where(pair => pair.Value.IsWaiting).ToDictionary(pair => pair.Key, pair => pair.Value.Query);

    public void Answer(IDictionary<string, WorkflowQueryResult> results)
    {
        foreach (var (key, result) in results)
            _open.GetValueOrDefault(key)?.Result = result;
    }

    public void Answer(Token token, WorkflowQueryResult result)
    {
        var pending = _open.GetValueOrDefault(Key(token.First))
            ?? throw Errors.NotFound("query task not found, or already expired");
        pending.Result = result;
        run.Changed.Fire();
    }

    public void Dispatch()
    {
        if (run.Tasks.IsPending)
            return;

        foreach (var pending in _open.Values.Where(pending => pending.IsWaiting))
        {
            pending.Offer = run.Tasks.Offer((_, isSticky) => Start(pending, isSticky), () =>
            {
                pending.Withdraw();
                run.Tasks.ClearSticky();
            });
        }
    }

    private static string Key(long id) => id.ToString(CultureInfo.InvariantCulture);

    private PollWorkflowTaskQueueResponse? Start(PendingQuery pending, bool isSticky)
    {
        if (run.Tasks.IsPending)
        {
            pending.Withdraw();
            return null;
        }

        var task = run.Tasks.TaskFor(new(run.Execution.RunId, pending.Id, 0), 1, isSticky ? 0 : run.Log.Count);
        task.Query = pending.Query;
        return task;
    }

    private sealed class PendingQuery(long id, WorkflowQuery query)
    {
        public long Id => id;

        public WorkflowQuery Query => query;

        public IDisposable? Offer { get; set; }

        public WorkflowQueryResult? Result { get; set; }

        public bool IsWaiting => Offer is null && Result is null;

        public void Withdraw()
        {
            Offer?.Dispose();
            Offer = null;
        }
    }
}
