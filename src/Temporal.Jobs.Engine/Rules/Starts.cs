using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>
/// Is called for each start that the rules decide on, and returns whether it takes place. A replay uses it to hold starts back.
/// </summary>
internal delegate bool StartGate(Job job, bool forced);

/// <summary>Decides whether a job starts, and begins its run.</summary>
internal sealed class Starts(RuleContext context)
{
    /// <summary>Empty boxes and no-exec jobs end as they start, so a circle of them would never let an input settle.</summary>
    private const int MaxStartsPerInput = 100;

    private Dictionary<Job, int> _startsInInput = [];

    public StartGate? Gate { get; set; }

    public void InputSettled()
    {
        if (_startsInInput.Count > 0) _startsInInput = [];
    }

    /// <summary>Starts the job if its box, its time, its condition and its window all let it.</summary>
    public void Evaluate(Job job, TriggerSnapshot? snapshot = null)
    {
        if (job.IsBusy || job.Status.IsSetAside()) return;
        var box = context.Jobs.BoxOf(job);
        if (box is not null && (box.Status != JobStatus.Running || job.Status != JobStatus.Activated)) return;

        var needsTime = job.Definition.Dates is { SetsStartTimes: true } && !(context.Settings.IgnoreClock && box is not null);
        if (needsTime && !job.State.StartPending) return;
        if (!context.Conditions.Holds(job.Definition.Condition, job, snapshot)) return;

        if (context.Timers.TimetableOf(job) is { } timetable)
        {
            if (box is null && !needsTime && !timetable.IncludesDayOf(context.Now))
            {
                AlarmIfCalendarIsMissing(job);
                return;
            }
            if (timetable.CheckWindow(context.Now) is { IsOpen: false } window)
            {
                MissWindow(job, window.OpensAt);
                return;
            }
        }
        if (context.AutoSysJobs.HasRunSinceCause(job)) context.AutoSysJobs.AlarmOfLateCause(job);
        else BeginUnlessAutoHeld(job);
    }

    /// <summary>STARTJOB: ignores the clock but not the condition. Returns why not, if it declines.</summary>
    public string? Request(Job job)
    {
        if (job.IsBusy || job.Status.IsSetAside()) return $"the job is {job.Status.AutoSysName()}";
        if (context.Jobs.BoxOf(job) is { } box)
        {
            if (box.Status != JobStatus.Running) return $"its box {box.Name} is not running; FORCE_STARTJOB starts it anyway";
            if (job.State.BoxRunOutcome is not null) return "it has run in this run of its box; FORCE_STARTJOB runs it again";
        }
        if (!context.Conditions.Holds(job.Definition.Condition, job)) return "its condition is not met";
        BeginUnlessAutoHeld(job);
        return null;
    }

    /// <summary>FORCE_STARTJOB. Returns why not, if it declines.</summary>
    public string? Force(Job job)
    {
        if (job.State.Attempt is { Wait: not null } && job.Status != JobStatus.Starting)
        {
            context.UpdateAttempt(job, attempt => attempt with { Forced = true });
            context.Admission.Reconsider();
        }
        else if (job is { Status: JobStatus.Restart, State.Attempt: not null })
        {
            context.UpdateAttempt(job, attempt => attempt with { Forced = true });
            NextTry(job);
        }
        else if (job.IsBusy && (job.IsBox || job.State.TryId is null || !context.Settings.AllowSecondCopy))
        {
            return $"the job is already {job.Status.AutoSysName()}";
        }
        else
        {
            Begin(job, forced: true);
        }
        return null;
    }

    public void NextTry(Job job)
    {
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.Retry);
        context.Update(job, state => state with { Try = state.Try + 1, ExitCode = null });
        if (job.IsBox && (job.Definition.Resources.Count == 0 || IsBypassed(job)))
        {
            context.Boxes.Start(job);
        }
        else if (IsBypassed(job))
        {
            context.Tries.OpenWithoutProcess(job);
            if (context.Settings.Has(ReleaseDifference.NoExecBesideStatus))
                context.Estate.Events.Add(context.Recorder.Line(EventKind.Bypass, job));
            context.Endings.End(job, new(JobStatus.Success, 0, "Bypassed: it is on no-exec."));
        }
        else if (job.Definition.Type == JobType.Unsupported && !context.Settings.Rehearse)
        {
            var reason = $"Jobs of type {job.Saved.Attributes["job_type"]} are kept and exported, but cannot run here.";
            context.Tries.OpenWithoutProcess(job);
            context.Recorder.Alarm(job, Alarm.StartJobFail, reason);
            context.Endings.End(job, new(JobStatus.Failure, ExitCodes.NotStarted, reason));
        }
        else
        {
            context.Admission.Enter(job);
        }
    }

    /// <summary>Makes a start that was decided on before the job ran here.</summary>
    public void BeginOwed(Job job) => BeginUnlessAutoHeld(job);

    public bool IsBypassed(Job job) => job.State.NoExec || (context.Jobs.BoxOf(job) is { } box && IsBypassed(box));

    /// <summary>An undefined calendar leaves out every day, which must not pass for an ordinary day off.</summary>
    public void AlarmIfCalendarIsMissing(Job job)
    {
        if (job is { RunsHere: true, Definition.Dates: { } dates }
            && Timetable.MissingCalendars(dates, context.Estate).FirstOrDefault() is { } name)
            context.Recorder.Alarm(job, Alarm.StartJobFail, $"Not started: the calendar {name} is not defined.");
    }

    private void MissWindow(Job job, Instant? opensAt)
    {
        if (opensAt is { } opening)
        {
            context.Timers.AwaitWindow(job, opening);
            return;
        }
        context.Update(job, state => state with { StartPending = false });
        if (!job.RunsHere) return;
        context.Boxes.Deactivate(job, "Its run_window has closed.");
        context.BoxEndings.MemberDroppedOut(job);
    }

    private void BeginUnlessAutoHeld(Job job)
    {
        if (!context.Settings.GlobalAutoHold || !job.RunsHere)
        {
            Begin(job, forced: false);
            return;
        }
        context.Update(job, state => state with { StartPending = true });
        context.SetStatus(job, JobStatus.OnHold, "Global AutoHold is on; FORCE_STARTJOB starts it.");
    }

    private void Begin(Job job, bool forced)
    {
        // Every run begins here, so this is what keeps AutoSys's jobs from starting.
        if (!job.RunsHere)
        {
            context.AutoSysJobs.Owe(job);
            return;
        }

        if (Gate is not null && (job.IsBox || !IsBypassed(job)) && !Gate(job, forced)) return;
        var starts = _startsInInput[job] = _startsInInput.GetValueOrDefault(job) + 1;
        if (starts > MaxStartsPerInput)
        {
            context.Recorder.Alarm(job, Alarm.EventHandlerError, "Not started: it is in a circle of jobs that take no time.");
            return;
        }

        var box = context.Jobs.BoxOf(job);
        var inBoxRun = box?.Status == JobStatus.Running;
        var run = inBoxRun ? box!.State.Run : ++context.Estate.LastRun;
        context.Timers.Cancel(job, timer => timer.Kind is TimerKind.WindowOpens or TimerKind.AutoDelete);
        context.Update(job, state => state with
        {
            Run = run,
            Try = state.Run == run ? state.Try : 0,
            Machine = null,
            TryId = null,
            StartPending = false,
            StartedByBridge = context.AutoSysJobs.CauseAt is not null,
            NextOverride = null,
            Attempt = new()
            {
                Forced = forced,
                RepairsBox = box is not null && !inBoxRun,
                Override = state.NextOverride,
            },
        });
        if (job.State.Attempt!.Override is { } used) context.Recorder.Comment(job, $"Using override #{used.Number}.");
        NextTry(job);
    }
}
