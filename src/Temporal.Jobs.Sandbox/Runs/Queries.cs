using System.Globalization;
using Temporalio.Api.Query.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>
/// A run's unanswered queries. A query must see every event before it, so it rides on the next workflow task if
/// one is pending, and is a task of its own otherwise.
/// </summary>
internal sealed class Queries(Run run)
{
    private const int HopelessAttempt = 3;

    private readonly Dictionary<string, PendingQuery> _open = [];
    private long _asked;

    public async Task<WorkflowQueryResult> AskAsync(WorkflowQuery query, CancellationToken ct)
    {
        var gate = run.Space.Gate;
        PendingQuery question;
        using (gate.Enter())
        {
            if (!run.IsOpen && run.Tasks.PreviousStartedId == 0)
                throw Errors.NotReady("Workflow execution closed before WorkflowTaskStarted event");
            if (run.Tasks.Attempt >= HopelessAttempt)
                throw Errors.NotReady("Unable to query workflow due to Workflow Task in failed state.");

            question = new(++_asked, query);
            _open.Add(Key(question.Id), question);
            Dispatch();
        }

        try
        {
            return (await gate.UntilAsync(run.Changed, () => question.Result, Timeout.InfiniteTimeSpan, ct))!;
        }
        finally
        {
            using (gate.Enter())
            {
                _open.Remove(Key(question.Id));
                question.Withdraw();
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
        var question = _open.GetValueOrDefault(Key(token.First))
            ?? throw Errors.NotFound("query task not found, or already expired");
        question.Result = result;
        run.Changed.Fire();
    }

    public void Dispatch()
    {
        if (run.Tasks.IsPending)
            return;

        foreach (var question in _open.Values.Where(question => question.IsWaiting))
        {
            question.Offer = run.Tasks.Offer((_, isSticky) => Start(question, isSticky), () =>
            {
                question.Withdraw();
                run.Tasks.Unstick();
            });
        }
    }

    private static string Key(long id) => id.ToString(CultureInfo.InvariantCulture);

    private PollWorkflowTaskQueueResponse? Start(PendingQuery question, bool isSticky)
    {
        if (run.Tasks.IsPending)
        {
            question.Withdraw();
            return null;
        }

        var task = run.Tasks.TaskFor(new(run.Execution.RunId, question.Id, 0), 1, isSticky ? 0 : run.Log.Count);
        task.Query = question.Query;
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
