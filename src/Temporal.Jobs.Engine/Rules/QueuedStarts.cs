using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Tests a job's starting conditions again as it leaves a queue, as EvaluateQueuedJobStarts asks.</summary>
internal sealed class QueuedStarts(RuleContext context)
{
    private QueuedJobTest Test => context.Settings.EvaluateQueuedJobStarts
        ?? (context.Settings.Has(ReleaseDifference.QueuedJobRetest) ? QueuedJobTest.Conditions : QueuedJobTest.None);

    /// <summary>A forced start has no conditions, and a retry belongs to a run that has already met them.</summary>
    public bool IsRetested(Job job) => Test != QueuedJobTest.None
        && job.Status is JobStatus.QueueWait or JobStatus.ResourceWait or JobStatus.PendingMachine
        && job.State.Attempt is { Wait.Queued: true, Forced: false, Failures: 0, StartFailures: 0 };

    /// <summary>Call when a job could leave its queue. Returns whether its run was called off instead.</summary>
    public bool CallOffIfUnmet(Job job)
    {
        if (!IsRetested(job) || Unmet(job) is not { } reason) return false;

        var text = $"It left {job.Status.AutoSysName()} without running, as {reason}.";
        var inBoxRun = context.Jobs.BoxOf(job)?.Status == JobStatus.Running;
        context.Recorder.Alarm(job, Alarm.QueuedJobStartFail, text);
        context.Endings.Abandon(job);
        context.Update(job, state => state with { Try = state.Try - 1 });
        if (inBoxRun) context.SetStatus(job, JobStatus.Activated, text);
        else context.Boxes.Deactivate(job, text);
        return true;
    }

    /// <summary>Why the job would fail its second test now, or null.</summary>
    public string? Unmet(Job job)
    {
        if (Test == QueuedJobTest.None) return null;
        if (job.Definition.Condition is { } condition && !context.Conditions.Holds(condition, job))
            return $"its condition no longer holds: {ConditionText.Format(condition)}";
        if (job.Definition.Dates is not { } dates || context.Timers.TimetableOf(job) is not { } timetable) return null;

        if (!timetable.CheckWindow(context.Now).IsOpen) return "its run_window has closed";
        if (!context.Timers.TimetableOf(job, dates with { DaysOfWeek = [], RunCalendar = null })!.IncludesDayOf(context.Now))
            return $"its exclude_calendar {dates.ExcludeCalendar} has this day";
        return Test == QueuedJobTest.ConditionsAndDays && !timetable.IncludesDayOf(context.Now)
            ? "this is not one of its days"
            : null;
    }
}
