using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>
/// The jobs that do not run here. The rules evaluate them as usual, but a start is only noted as owed, until AutoSys is seen to
/// make it. That note is what the shadow judges AutoSys by, and what a cut-over carries across.
/// </summary>
internal sealed class AutoSysJobs(RuleContext context)
{
    /// <summary>Reports have whole seconds.</summary>
    private static readonly Duration Rounding = Duration.FromSeconds(1);

    /// <summary>The true time of what is being applied, if it happened in AutoSys before now.</summary>
    public Instant? CauseAt { get; set; }

    /// <summary>When AutoSys was last looked at. What is being applied happened later, whatever AutoSys's clock says.</summary>
    public Instant? LastLook { get; set; }

    /// <summary>Whether a job with this status has been started, or waits in a queue to be.</summary>
    public static bool IsActive(JobStatus status) =>
        status.CountsAsRunning() || status is JobStatus.QueueWait or JobStatus.ResourceWait or JobStatus.PendingMachine;

    /// <summary>Why the event cannot be sent to a job on that side, or null.</summary>
    public static string? WhyCannotSend(EventKind kind, string job, Side side) =>
        kind is EventKind.Comment or EventKind.Alarm or EventKind.SetGlobal ? null : WhyNotHere(job, side, "send the event");

    /// <summary>Null for a job that runs here. <paramref name="action"/> is what to do in AutoSys instead.</summary>
    public static string? WhyNotHere(string job, Side side, string action) => side switch
    {
        Side.AutoSys => $"{job} runs in AutoSys, so {action} there, or move the job here with 'tjobs cutover'",
        Side.Neither => $"{job} is in the middle of a cut-over between AutoSys and here; 'tjobs cutover' finishes it",
        _ => null,
    };

    /// <summary>
    /// Whether one of our jobs was started by other means after the change that is being applied had happened in AutoSys, as when
    /// an operator forces or releases it while the bridge is behind. That run stands for the one that the change would start.
    /// </summary>
    public bool HasRunSinceCause(Job job) => CauseAt is { } at
        && job is { RunsHere: true, Saved.BoxName: null, State: { StartedByBridge: false, StartPending: false } }
        && job.State.LastStart > Instant.Max(at + Rounding, LastLook ?? at);

    public void AlarmOfLateCause(Job job) => context.Recorder.Alarm(
        job, Alarm.ExternalDependencyError,
        $"Not started again: a change in AutoSys that would start {job.Name} arrived late, and the job has run here since that "
        + "change. Start it if it must run once more.");

    public void Owe(Job job)
    {
        var at = CauseAt ?? context.Now;

        // A long report is no snapshot, so a job's start can be seen one look before its cause.
        if (IsActive(job.Status) || job.State.OwedAt is not null || job.State.LastStart > at) return;
        if (context.Jobs.BoxOf(job) is { } box && context.Boxes.IsDayOff(job, box)) return;
        context.Update(job, state => state with { OwedAt = at });
    }

    /// <summary>Fires the job's first timer. Start times up to <paramref name="skipUntil"/> count as this one.</summary>
    public void FireTimer(Job job, Instant skipUntil)
    {
        var timer = job.FirstTimer!;
        context.Timers.Cancel(job, other => ReferenceEquals(other, timer));
        if (timer.Kind == TimerKind.StartTime)
        {
            context.Timers.ScheduleAfter(job, Instant.Max(timer.Due, skipUntil));
            if (job.Status == JobStatus.OnIce || (IsActive(job.Status) && job.Saved.BoxName is null)) return;
            context.Update(job, state => state with { StartPending = true });
        }

        CauseAt = timer.Due;
        context.Starts.Evaluate(job);
        CauseAt = null;
    }

    /// <summary>
    /// For a job that the bridge sees for the first time. Reports do not show that a start time is still waiting for its
    /// condition, but one that has passed since the last run must be, if something has kept the job from starting.
    /// </summary>
    public void InferPendingStart(Job job)
    {
        if (job.State is { LastStart: { } start, StartPending: false } && IsKeptFromStarting(job)
            && context.Timers.TimetableOf(job)?.NextStartAfter(Instant.Max(start, job.State.LastEnd ?? start)) < context.Now)
            context.Update(job, state => state with { StartPending = true });
    }

    /// <summary>Whether a start time that came now would have to wait.</summary>
    public bool IsKeptFromStarting(Job job) => !IsActive(job.Status) && job.Status != JobStatus.OnIce
        && (job.Status == JobStatus.OnHold || context.Jobs.BoxOf(job) is { Status: not JobStatus.Running }
            || !context.Conditions.Holds(job.Definition.Condition, job));

    /// <summary>Puts a top-level job and all inside it on another side.</summary>
    public void SetSide(Job root, Side side, string comment)
    {
        foreach (var job in context.Jobs.DescendantsOf(root).Prepend(root))
        {
            context.Update(job, state => state with { Side = side });
            if (job.RunsHere) continue;
            context.Timers.Cancel(job, timer => timer.Kind is not (TimerKind.StartTime or TimerKind.WindowOpens));
            context.Resources.ReleaseAll(job);
        }

        context.Recorder.Comment(root, comment);
    }

    /// <summary>Ends a cut-over. Returns the time of the start that the job was owed, if any, which it now makes.</summary>
    public Instant? Take(Job root)
    {
        var owedAt = root.State.OwedAt;
        foreach (var job in context.Jobs.DescendantsOf(root).Prepend(root))
            context.Update(job, state => state with { OwedAt = null });
        SetSide(root, Side.Moved, "It has moved here from AutoSys.");
        if (owedAt is not null) context.Starts.BeginOwed(root);
        return owedAt;
    }
}
