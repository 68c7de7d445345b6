using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>No-exec, which is a mode beside a job's status. Each method returns why not, if it declines.</summary>
internal sealed class NoExec(RuleContext context)
{
    public string? Enter(Job job)
    {
        if (job.State.NoExec) return "the job is ON_NOEXEC already";
        if (job.Status == JobStatus.OnIce || HasStarted(job)) return $"the job is {job.Status.AutoSysName()}";
        var inside = context.Jobs.DescendantsOf(job);
        if (inside.Find(HasStarted) is { } active) return $"its member {active.Name} is {active.Status.AutoSysName()}";

        foreach (var member in inside) EnterWithBox(member, job);
        SetMode(job, true);
        var hasFailed = context.Boxes.IsInRun(job) && job.State.BoxRunOutcome is JobStatus.Failure or JobStatus.Terminated;
        if (job.Status == JobStatus.OnHold && !hasFailed) return context.Holds.Release(job, JobStatus.OnHold);

        var keepsStatus = !job.IsBusy
            && (job.Status is JobStatus.Inactive or JobStatus.Activated || (job.Status == JobStatus.Success && !job.IsBox));
        if (keepsStatus)
        {
            RecordMode(job);
            return null;
        }

        MakeInactive(job, null);
        context.BoxEndings.MemberDroppedOut(job, byChangeStatus: true);
        return null;
    }

    public string? Leave(Job job)
    {
        if (context.Jobs.BoxOf(job) is { } box && context.Starts.IsBypassed(box))
            return $"its box {box.Name} is ON_NOEXEC; send JOB_OFF_NOEXEC to the box";
        if (!job.State.NoExec) return "the job is not ON_NOEXEC";

        foreach (var each in context.Jobs.DescendantsOf(job).Prepend(job).Where(each => each.State.NoExec))
        {
            SetMode(each, false);
            RecordMode(each);
        }

        return null;
    }

    /// <summary>Gives the mode to a job that was put into a box that has it, and returns whether it did.</summary>
    public bool FollowBox(Job job)
    {
        if (job.State.NoExec || !context.Starts.IsBypassed(job)) return false;
        foreach (var each in context.Jobs.DescendantsOf(job).Prepend(job)) SetMode(each, true);
        RecordMode(job);
        return true;
    }

    /// <summary>Why CHANGE_STATUS cannot give the job that status, or null.</summary>
    public static string? WhyCannotSet(Job job, JobStatus status) =>
        job.State.NoExec && status is not (JobStatus.Inactive or JobStatus.Success) && !(job.IsBox && status == JobStatus.Running)
            ? "the job is ON_NOEXEC, so it can be set only to INACTIVE or SUCCESS"
            : null;

    /// <summary>CHANGE_STATUS can hide a process that is still running.</summary>
    private bool HasStarted(Job job) =>
        job.Status is JobStatus.Starting or JobStatus.Running || context.Tries.CurrentOf(job)?.Ticket is not null;

    private void EnterWithBox(Job member, Job box)
    {
        SetMode(member, true);
        if (member.Status == JobStatus.OnIce) return;
        if (member is { Status: JobStatus.Inactive, IsBusy: false }) RecordMode(member);
        else MakeInactive(member, member.Status == JobStatus.OnHold ? $"JOB_ON_NOEXEC on {box.Name} ended its hold." : null);
    }

    private void MakeInactive(Job job, string? text)
    {
        // A member that has run in this run of its box must not run again, even once it has left the mode.
        var outcome = job.IsBusy || !context.Boxes.IsInRun(job) ? null : job.State.BoxRunOutcome;
        context.Endings.Abandon(job);
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.WindowOpens);
        context.Update(job, state => state with { BoxRunOutcome = outcome, ExitCode = null });
        context.SetStatus(job, JobStatus.Inactive, text);
    }

    private void SetMode(Job job, bool on) => context.Update(job, state => state with { NoExec = on });

    /// <summary>Where the mode is shown in place of the status, the history needs a line for what is shown now.</summary>
    private void RecordMode(Job job)
    {
        if (!context.Settings.Has(ReleaseDifference.NoExecBesideStatus))
            context.Recorder.Status(job, job.ShownStatus, passing: true);
    }
}
