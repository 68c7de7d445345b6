using System.Data.Common;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Sets and cancels the jobs' timers, and acts when one is due.</summary>
internal sealed class JobTimers(RuleContext context)
{
    public DateTimeZone? FindZone(string name) =>
        TimeZones.Find(name, entry => context.Estate.ZoneEntries[entry.ToLowerInvariant()]);

    public DateTimeZone ZoneNamed(string name) =>
        FindZone(name) ?? throw new InvalidOperationException($"the time zone {name} is not defined");

    /// <summary>Null if no date attribute applies to the job.</summary>
    public Timetable? TimetableOf(Job job) => TimetableOf(job, job.Definition.Dates);

    public Timetable? TimetableOf(Job job, DateConditions? dates) => dates is null || context.Settings.IgnoreClock
        ? null
        : new(dates, ZoneNamed(job.Definition.TimeZone ?? context.Settings.TimeZone), context.Estate);

    public void Set(Job job, TimerKind kind, Instant due, Instant? startTime = null)
    {
        // Each start time has deadlines of its own; of the other kinds a job has one.
        var kept = job.State.Timers.Where(timer => timer.Kind != kind || startTime is not null);
        var timers = kept.Append(new(kind, due, startTime)).OrderBy(timer => (timer.Due, timer.Kind));
        context.Jobs.Set(job, job.State with { Timers = [.. timers] });
    }

    public void Cancel(Job job, Func<JobTimer, bool> which)
    {
        if (job.State.Timers.Any(which))
            context.Jobs.Set(job, job.State with { Timers = [.. job.State.Timers.Where(timer => !which(timer))] });
    }

    /// <summary>A start time that is due but has not fired yet survives, if the job still has it.</summary>
    public void Reschedule(Job job, bool includeNow = false)
    {
        var unfired = job.NextStart <= context.Now ? job.NextStart : includeNow ? context.Now : null;
        ScheduleAfter(job, unfired - Duration.Epsilon ?? context.Now);
        FollowWindow(job);
    }

    /// <summary>For a change of time zone, under which a start that is already due would no longer match the timetable.</summary>
    public void RescheduleKeepingDueStart(Job job)
    {
        if (job.NextStart <= context.Now) FollowWindow(job);
        else Reschedule(job);
    }

    public void AwaitWindow(Job job, Instant opening)
    {
        if (job.AwaitedWindowOpening == opening) return;
        Set(job, TimerKind.WindowOpens, opening);
        context.Recorder.Comment(job, $"It waits for its run_window, which opens at {opening}.");
    }

    /// <summary>A start time that is dropped costs one run, not all that follow.</summary>
    public void DropNext(Job job, string reason)
    {
        if (job.NextTimer is not { } dropped) return;
        Cancel(job, timer => timer == dropped);
        var text = $"Its {dropped.Kind} timer for {dropped.Due} failed and is dropped: {reason}";
        try
        {
            if (dropped.Kind == TimerKind.StartTime) ScheduleAfter(job, Instant.Max(dropped.Due, context.Now));
        }
        catch (Exception error) when (error is not (DbException or OutOfMemoryException))
        {
            // The timetable may be the very thing that failed.
            text += $" It has no further start time until it is saved again: {error.Message}";
        }
        context.Recorder.Alarm(job, Alarm.EventHandlerError, text);
    }

    public bool FireNext(Instant time)
    {
        if (context.Jobs.FirstDueBy(time) is not { NextTimer: { } due } job) return false;
        Cancel(job, timer => ReferenceEquals(timer, due));
        switch (due.Kind)
        {
            case TimerKind.StartTime:
                StartTimeCame(job, due.Due, time);
                break;
            case TimerKind.WindowOpens:
                context.Starts.Evaluate(job);
                break;
            case TimerKind.Retry:
                context.Starts.NextTry(job);
                break;
            case TimerKind.AgentOverdue:
                context.Admission.Reconsider();
                break;
            case TimerKind.PendMachDelay:
                context.PendingJobs.GiveStatus(job);
                break;
            case TimerKind.TermRunTime:
                context.Tries.Kill(job, "It ran longer than term_run_time.");
                break;
            case TimerKind.MaxRunTime:
                context.Recorder.Alarm(job, Alarm.MaxRun, "It is running longer than max_run_alarm.");
                break;
            case TimerKind.MustStart:
                context.Recorder.Alarm(job, Alarm.MustStart, $"It has not started for its start time {due.StartTime}.");
                break;
            case TimerKind.MustComplete:
                context.Recorder.Alarm(job, Alarm.MustComplete, $"It has not finished for its start time {due.StartTime}.");
                break;
            case TimerKind.AutoDelete:
                context.Recorder.Comment(job, "Deleted by auto_delete.");
                context.Deletion.Delete(job, withMembers: true);
                break;
        }
        return true;
    }

    /// <summary>
    /// A job that waits for its window follows a change to it. If the window has no next opening, the job is evaluated now.
    /// </summary>
    private void FollowWindow(Job job)
    {
        if (job.AwaitedWindowOpening is not { } awaited || awaited <= context.Now) return;
        if (TimetableOf(job)?.CheckWindow(context.Now).OpensAt is { } opening) AwaitWindow(job, opening);
        else Set(job, TimerKind.WindowOpens, context.Now);
    }

    public void ScheduleAfter(Job job, Instant after)
    {
        var next = TimetableOf(job)?.NextStartAfter(after);
        if (next == job.NextStart) return;
        if (next is { } due) Set(job, TimerKind.StartTime, due);
        else Cancel(job, timer => timer.Kind == TimerKind.StartTime);
    }

    private void StartTimeCame(Job job, Instant due, Instant caughtUpTo)
    {
        // The next start is counted from now, so that all start times missed during an outage make one late run. An iced job is
        // the exception, since an event that was also delayed by the outage may still take it off ice.
        ScheduleAfter(job, Instant.Max(due, job.Status == JobStatus.OnIce ? Instant.Min(caughtUpTo, context.Now) : context.Now));
        if (job.Status == JobStatus.OnIce || TimetableOf(job) is not { } timetable) return;

        if (timetable.MustStartBy(due) is { } startBy) Set(job, TimerKind.MustStart, startBy, due);
        if (timetable.MustCompleteBy(due) is { } completeBy) Set(job, TimerKind.MustComplete, completeBy, due);
        if (job.IsBusy && job.Saved.BoxName is null)
        {
            if (job.State.Attempt is not null)
                context.UpdateAttempt(job, attempt => attempt with { SkippedStart = LastPassed(timetable, due) });
            context.Recorder.Comment(job, $"A start time came while the job was {job.Status.AutoSysName()}.");
            return;
        }
        context.Update(job, state => state with { StartPending = true });
        context.Starts.Evaluate(job);
    }

    private Instant LastPassed(Timetable timetable, Instant due)
    {
        while (timetable.NextStartAfter(due) is { } next && next <= context.Now) due = next;
        return due;
    }
}
