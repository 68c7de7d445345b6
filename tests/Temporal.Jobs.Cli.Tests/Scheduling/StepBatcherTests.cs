using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.Cli.Tests.Scheduling;

public sealed class StepBatcherTests
{
    private readonly List<string> _commits = [];
    private readonly TaskCompletionSource _begun = new(), _gate = new();
    private readonly StepBatcher _batcher;

    public StepBatcherTests() => _batcher = new(CommitAsync);

    [Fact]
    public async Task Steps_that_wait_share_a_commit_unless_they_are_of_one_workflow()
    {
        var steps = await WhileBusyAsync("a", "b", "a", "c");

        Assert.Equal(["a", "b", "a", "c"], (await Task.WhenAll(steps)).Select(result => result.Closing!.Summary));
        Assert.Equal(["first", "a b c", "a"], _commits);
    }

    [Fact]
    public async Task A_step_that_cannot_be_made_fails_alone()
    {
        var steps = await WhileBusyAsync("a", "bad", "b");

        await Assert.ThrowsAsync<InvalidOperationException>(() => steps[1]);
        await Task.WhenAll(steps[0], steps[2]);
        Assert.Equal(["first", "a", "b"], _commits);
    }

    private async Task<Task<StepResult>[]> WhileBusyAsync(params string[] jobs)
    {
        _ = MakeAsync("first");
        await _begun.Task;
        var steps = Array.ConvertAll(jobs, MakeAsync);
        _gate.SetResult();
        return steps;
    }

    private Task<StepResult> MakeAsync(string job) =>
        _batcher.MakeAsync(new(WorkflowKey.OfJob(job), "run", new()), CancellationToken.None);

    private async Task<IReadOnlyList<StepResult>> CommitAsync(IReadOnlyList<PendingStep> steps)
    {
        _begun.TrySetResult();
        await _gate.Task;
        var jobs = steps.Select(step => step.Workflow.Job!).ToList();
        if (jobs.Contains("bad")) throw new InvalidOperationException();
        _commits.Add(string.Join(' ', jobs));
        return jobs.ConvertAll(job => new StepResult { Closing = new(job, Failed: false) });
    }
}
