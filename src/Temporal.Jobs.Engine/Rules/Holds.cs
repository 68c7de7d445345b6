using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Hold and ice. Each method returns why not, if it declines.</summary>
internal sealed class Holds(RuleContext context)
{
    public string? SetAside(Job job, JobStatus status)
    {
        if (job.Status == status) return $"the job is {status.AutoSysName()} already";
        if (job.Status is JobStatus.Starting or JobStatus.Running)
        {
            context.Recorder.Alarm(
                job, Alarm.NotOnIceOrHold, $"It is {job.Status.AutoSysName()}, so it was not put {status.AutoSysName()}.");
            return null;
        }

        // A hold only puts off a start that is waiting; ice drops it.
        var wasBusy = job.IsBusy;
        var wasOwed = job.State.StartPending || wasBusy;
        context.Endings.Abandon(job);
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.WindowOpens
            || (status == JobStatus.OnIce && timer.Kind is TimerKind.MustStart or TimerKind.MustComplete));
        context.Update(job, state => state with
        {
            StartPending = wasOwed && status == JobStatus.OnHold,
            BoxRunOutcome = wasBusy ? null : state.BoxRunOutcome,
        });
        context.SetStatus(job, status);
        if (status == JobStatus.OnIce) context.BoxEndings.MemberDroppedOut(job);
        return null;
    }

    public string? Release(Job job, JobStatus from)
    {
        if (job.Status != from) return $"the job is {job.Status.AutoSysName()}, not {from.AutoSysName()}";
        if (context.Settings.GlobalAutoHold && from == JobStatus.OnHold)
            return "Global AutoHold is on; FORCE_STARTJOB starts the job";

        if (!context.Boxes.IsInRun(job))
        {
            context.SetStatus(job, JobStatus.Inactive);
            if (from == JobStatus.OnHold && (job.Definition.Condition is not null || job.State.StartPending))
                context.Starts.Evaluate(job);
        }
        else if (job.State.BoxRunOutcome is { } outcome)
        {
            context.SetStatus(job, outcome, "It has run in this run of its box.", triggers: false);
            context.Triggers.StatusChanged(job, from, ownTreeOnly: true);
            context.BoxEndings.MemberEnded(job, new(outcome, null, null));
        }
        else
        {
            context.Boxes.Rejoin(job);
        }
        return null;
    }
}
