using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Brings a box's members into its run, and out of it when the box stops.</summary>
internal sealed class Boxes(RuleContext context)
{
    public void Start(Job box)
    {
        context.Tries.OpenWithoutProcess(box);
        context.Tries.ShowRunning(box, context.Now);
        ActivateDescendants(box);

        var members = context.Jobs.MembersOf(box).OrderBy(member => member.Priority).ToList();
        foreach (var member in members.Where(member => member.Status == JobStatus.Activated && !member.IsBusy))
        {
            if (IsDayOff(member, box)) TakeDayOff(member);
            else if (member.Definition.AutoHold) HoldForRun(member);
        }
        context.BoxEndings.SucceedIfNothingToRun(box);
        foreach (var member in members) context.Starts.Evaluate(member);
    }

    /// <summary>The box has stopped: no more members start, and running ones go on unless they ask not to.</summary>
    public void Close(Job box, bool killsMembers)
    {
        foreach (var member in context.Jobs.MembersOf(box).ToList())
        {
            if (member.State.Attempt is { RejoinsBox: true })
                context.UpdateAttempt(member, attempt => attempt with { RejoinsBox = false });

            if (member.IsBusy && killsMembers && member.Definition.JobTerminator)
                context.Tries.Kill(member, $"Killed by job_terminator, as {box.Name} did not succeed.");
            else if (member.State.Attempt is null ? member.Status == JobStatus.Activated : IsQueuedForFirstTry(member))
                Deactivate(member);
            else if (member.Status.IsSetAside())
                Close(member, killsMembers: false);
        }
    }

    /// <summary>Whether a box around the job is running, or is activated and has yet to start.</summary>
    public bool IsInRun(Job job) => context.Jobs.BoxOf(job)?.Status is JobStatus.Running or JobStatus.Activated;

    /// <summary>Brings a member into the run that its box began while the member was held, iced or still busy.</summary>
    public void Rejoin(Job member, bool wasBusy = false)
    {
        if (context.Jobs.BoxOf(member) is not { } box || (!wasBusy && !IsInRun(member))) return;
        if (box.Status == JobStatus.Running && IsDayOff(member, box))
        {
            context.Update(member, state => state with { BoxRunOutcome = null });
            TakeDayOff(member);
            context.BoxEndings.MemberDroppedOut(member);
            return;
        }
        Activate(member);
        if (wasBusy && box.Status == JobStatus.Running && member.Definition.AutoHold) HoldForRun(member);
        else context.Triggers.EvaluateLater(member);
    }

    /// <summary>Brings a member that was just inserted into the run that is in progress.</summary>
    public void Join(Job member)
    {
        var box = context.Jobs.BoxOf(member)!;
        if (box.Status == JobStatus.Running) context.Update(member, state => state with { Run = box.State.Run });
        Rejoin(member, wasBusy: true);
    }

    /// <summary>Makes a job and the members that wait inside it INACTIVE.</summary>
    public void Deactivate(Job job, string? reason = null)
    {
        context.Endings.Abandon(job);
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.WindowOpens);
        context.SetStatus(job, JobStatus.Inactive, reason);
        Close(job, killsMembers: false);
    }

    private static bool IsQueuedForFirstTry(Job member) =>
        member.State.Attempt is { Wait: not null, Forced: false, Failures: 0, StartFailures: 0 }
        && member.Status != JobStatus.Starting;

    private void HoldForRun(Job member) => context.SetStatus(member, JobStatus.OnHold, "Held by auto_hold.");

    private void TakeDayOff(Job member)
    {
        Deactivate(member, "It does not run on this day.");
        context.Starts.AlarmIfCalendarIsMissing(member);
    }

    public bool IsDayOff(Job member, Job box) =>
        context.Timers.TimetableOf(member) is { } timetable && !timetable.IncludesDayOf(box.State.LastStart ?? context.Now);

    private void ActivateDescendants(Job box)
    {
        foreach (var member in context.Jobs.MembersOf(box))
        {
            if (member.State.Attempt is not null)
            {
                // It is still busy with an earlier run. It never overlaps itself, and this run is not lost either.
                context.UpdateAttempt(member, attempt => attempt with { RejoinsBox = true });
            }
            else if (member.Status.IsSetAside())
            {
                context.Update(member, state => state with { BoxRunOutcome = null });
                ActivateDescendants(member);
            }
            else
            {
                Activate(member);
            }
        }
    }

    private void Activate(Job member)
    {
        context.Update(member, state => state with { BoxRunOutcome = null, ExitCode = null, TryId = null });
        if (member.Status != JobStatus.Activated) context.SetStatus(member, JobStatus.Activated);
        ActivateDescendants(member);
    }
}
