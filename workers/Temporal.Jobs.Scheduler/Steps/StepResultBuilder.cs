using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>Works out from the ledger what a workflow does next.</summary>
internal sealed class StepResultBuilder(LedgerChange change, PendingStep step, ActivityRequestFactory requests)
{
    private static readonly Duration MaxTimer = Duration.FromDays(365);

    /// <summary><paramref name="root"/> is the workflow's top-level job, if it has one.</summary>
    public StepResult Plan(Job? root, List<OrderRepeat> repeats, long endSequence, bool hasMore)
    {
        if (root is { RunsHere: false }) root = null;
        var (workflow, request) = (step.Workflow, step.Request);
        var work = WorkflowTable.WorkOf(
            change.Sql, workflow, request.LastStartOrder, request.LastOtherOrder,
            [.. request.InHand, .. request.Reports.Select(report => report.OrderId)]);
        var runIsOver = root?.State.EndTurn > endSequence;
        var result = new StepResult { EndTurn = endSequence, HasMore = hasMore };
        var pending = request.RunningStarts + request.RunningOthers + repeats.Count;
        if ((runIsOver && root!.IsBusy && pending == 0) || work.HasPassedOrders)
        {
            Keep(work, mark: null, timerAt: null);
            return result with { StartsAnew = true };
        }

        var timed = work.NextTimerJob is null ? null : change.Processor.Estate.Jobs[work.NextTimerJob];
        var timerIsNear = timed?.NextTimer?.Due <= change.Row.Now + WorkflowTable.LookAhead;
        if (!hasMore && !work.HasOrders && root?.IsBusy != true && (runIsOver || !timerIsNear))
        {
            Close(reopenForTimer: timerIsNear);
            return result with { Closing = runIsOver ? OutcomeOf(root!) : new("Nothing is due.", Failed: false) };
        }

        result = result with { Mark = Guid.NewGuid(), Timer = timed?.NextTimer is { } timer ? WakeFor(timed, timer) : null };
        Keep(work, result.Mark, timed?.NextTimer?.Due);
        return work.HasOrders ? new OrderPager(change, step, requests).Fill(result, repeats) : result;
    }

    private static WorkflowOutcome OutcomeOf(Job root) => new(
        $"{root.Name} run {root.State.Run}: {root.Status.AutoSysName()}",
        root.Status is JobStatus.Failure or JobStatus.Terminated);

    /// <summary>
    /// The step of an abandoned workflow task can commit after its replacement, and nobody reads its result. We cannot tell
    /// which of the two was abandoned, so if a request does not name the last recorded step, the workflow is woken again.
    /// </summary>
    private void Keep(WorkflowWork work, Guid? mark, Instant? timerAt)
    {
        var followsOn = work.LastStep == step.Request.LastStep;
        WorkflowTable.RecordStep(change.Writes, step.Workflow, mark, followsOn ? null : change.Row.Now, timerAt);
        if (!followsOn) change.NotifySchedulers();
    }

    private void Close(bool reopenForTimer)
    {
        if (!reopenForTimer)
        {
            WorkflowTable.Remove(change.Writes, step.Workflow);
            return;
        }
        WorkflowTable.RecordStep(
            change.Writes, step.Workflow, mark: null, change.Row.Now + Duration.FromSeconds(1), timerAt: null);
        change.NotifySchedulers();
    }

    private WakeTimer WakeFor(Job job, JobTimer timer)
    {
        var what = timer.Kind switch
        {
            TimerKind.MaxRunTime => "max_run_alarm",
            TimerKind.TermRunTime => "term_run_time",
            TimerKind.Retry => "next try",
            TimerKind.AgentOverdue => "its agent must have answered",
            TimerKind.PendMachDelay => "GlobalPendMachDelay",
            TimerKind.WindowOpens => "run_window opens",
            TimerKind.StartTime => "start time",
            TimerKind.MustStart => "must_start_times",
            TimerKind.MustComplete => "must_complete_times",
            _ => "auto_delete",
        };
        var wait = Duration.Max(Duration.FromMilliseconds(1), Duration.Min(timer.Due - change.Row.Now, MaxTimer));
        return new(timer.Due.ToDateTimeOffset(), wait.ToTimeSpan(), $"{job.Name}: {what}");
    }
}
