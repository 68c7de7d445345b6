using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>Lets the steps that arrive during one commit share the next, so that a step costs less the busier it gets.</summary>
internal sealed class StepBatcher(Func<IReadOnlyList<PendingStep>, Task<IReadOnlyList<StepResult>>> commit)
{
    private const int MaxPerCommit = 50;

    private readonly List<Waiter> _waiting = [];
    private bool _isServing;

    /// <summary>Can be cancelled only until its commit begins.</summary>
    public async Task<StepResult> MakeAsync(PendingStep step, CancellationToken cancel)
    {
        var waiter = new Waiter(step);
        lock (_waiting)
        {
            _waiting.Add(waiter);
            if (!_isServing) _ = Task.Run(ServeAsync, CancellationToken.None);
            _isServing = true;
        }
        using var withdrawal = cancel.Register(() =>
        {
            lock (_waiting)
            {
                if (_waiting.Remove(waiter)) waiter.SetCanceled(cancel);
            }
        });
        return await waiter.Task;
    }

    private async Task ServeAsync()
    {
        while (TakeGroup() is [_, ..] group) await CommitAsync(group);
    }

    /// <summary>
    /// A workflow has two steps waiting if a workflow task was abandoned; the second must see what the first did.
    /// </summary>
    private List<Waiter> TakeGroup()
    {
        lock (_waiting)
        {
            var group = _waiting.DistinctBy(waiter => waiter.Step.Workflow).Take(MaxPerCommit).ToList();
            _waiting.RemoveAll(group.Contains);
            _isServing = group.Count > 0;
            return group;
        }
    }

    private async Task CommitAsync(List<Waiter> group)
    {
        try
        {
            var results = await commit(group.ConvertAll(waiter => waiter.Step));
            foreach (var (waiter, result) in group.Zip(results)) waiter.SetResult(result);
        }
        catch (Exception error) when (group.Count == 1 || OutageRetry.IsOutage(error))
        {
            group.ForEach(waiter => waiter.SetException(error));
        }
        catch
        {
            // One workflow's bad input must not hold up the others.
            foreach (var waiter in group) await CommitAsync([waiter]);
        }
    }

    private sealed class Waiter(PendingStep step)
        : TaskCompletionSource<StepResult>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public PendingStep Step => step;
    }
}
