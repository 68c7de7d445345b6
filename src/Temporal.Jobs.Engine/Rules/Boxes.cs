using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Starts a box's members, and works out when and how the box ends.</summary>
internal sealed class Boxes(Step step)
{
    public void Start(Job box)
    {
        step.Tries.OpenWithoutProcess(box);
        step.Tries.ShowRunning(box, step.Now);
        ActivateDescendants(box);

        var members = step.Jobs.MembersOf(box).OrderBy(member => member.Priority).ToList();
        foreach (var member in members.Where(member => member.Status == JobStatus.Activated))
        {
            if (IsDayOff(member, box)) step.SetStatus(member, JobStatus.Inactive, "It does not run on this day.");
            else if (member.Definition.AutoHold) step.SetStatus(member, JobStatus.OnHold, "Held by auto_hold.");
        }
        if (!members.Any(Counts)) Decide(box);
        foreach (var member in members) step.Starts.Evaluate(member);
    }

    /// <summary>The box has stopped: members that have not started never will, and running ones go on unless they ask not to.</summary>
    public void Close(Job box, bool killsMembers)
    {
        foreach (var member in step.Jobs.MembersOf(box))
        {
            if (member.State.Attempt is { RejoinsBox: true }) step.UpdateAttempt(member, attempt => attempt with { RejoinsBox = false });
            if (member.IsBusy && killsMembers && member.Definition.JobTerminator)
                step.Tries.Kill(member, $"Killed by job_terminator, as {box.Name} did not succeed.");
            else if (member.Status == JobStatus.Activated || IsQueuedForFirstTry(member))
                Deactivate(member);
        }
    }

    /// <summary>A member has finished, or no longer counts.</summary>
    public void MemberSettled(Job member, bool recomputeIdleBox, bool byOperator = false)
    {
        if (step.Jobs.BoxOf(member) is not { } box) return;
        if (box.Status == JobStatus.Running)
        {
            if (member.Definition.BoxTerminator && member.Status is JobStatus.Failure or JobStatus.Terminated)
                Finish(box, new(JobStatus.Terminated, null, $"Terminated by its member {member.Name}.") { ByOperator = byOperator });
            else
                Decide(box);
        }
        else if (recomputeIdleBox && box.Status is JobStatus.Success or JobStatus.Failure or JobStatus.Inactive
            && Verdict(box) is { } verdict && verdict != box.Status)
        {
            step.Endings.End(box, EndingOf(verdict, $"Recomputed after {member.Name}.") with { RecomputesBox = true });
        }
    }

    /// <summary>Ends a running box if its members or conditions say so.</summary>
    public void Decide(Job box)
    {
        if (box.Status == JobStatus.Running && Verdict(box) is { } verdict) Finish(box, EndingOf(verdict, null));
    }

    /// <summary>Whether a box around the job is running and has yet to give it its turn.</summary>
    public bool IsInRun(Job job) => step.Jobs.BoxOf(job)?.Status is JobStatus.Running or JobStatus.Activated;

    /// <summary>Brings a member into the run that its box began while the member was held, iced or still busy.</summary>
    public void Rejoin(Job member)
    {
        if (!IsInRun(member)) return;
        var box = step.Jobs.BoxOf(member)!;
        if (box.Status == JobStatus.Running && IsDayOff(member, box))
        {
            step.SetStatus(member, JobStatus.Inactive, "It does not run on this day.");
            Decide(box);
            return;
        }
        Activate(member);
        step.Triggers.Later(member);
    }

    /// <summary>Makes a job and the members that wait inside it INACTIVE.</summary>
    public void Deactivate(Job job)
    {
        step.Endings.Abandon(job);
        step.Clock.Cancel(job, timer => timer.Kind == TimerKind.WindowOpens);
        step.SetStatus(job, JobStatus.Inactive);
        Close(job, killsMembers: false);
    }

    private static bool Counts(Job member) => member.IsBusy || member.Status is not (JobStatus.OnIce or JobStatus.Inactive);

    private static bool IsQueuedForFirstTry(Job member) =>
        member.State.Attempt is { Wait: not null, Forced: false, Failures: 0, StartFailures: 0 } && member.Status != JobStatus.Starting;

    private static Ending EndingOf(JobStatus verdict, string? text) => new(verdict, verdict == JobStatus.Success ? 0 : 1, text);

    private bool IsDayOff(Job member, Job box) =>
        step.Clock.TimetableOf(member) is { } timetable && !timetable.IncludesDayOf(box.State.LastStart ?? step.Now);

    private void ActivateDescendants(Job box)
    {
        foreach (var member in step.Jobs.MembersOf(box))
        {
            if (member.State.Attempt is not null)
            {
                // It is still busy with an earlier run. It never overlaps itself, and this run is not lost either.
                step.UpdateAttempt(member, attempt => attempt with { RejoinsBox = true });
            }
            else if (member.Status.IsSetAside())
            {
                step.Update(member, state => state with { BoxRunOutcome = null });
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
        step.Update(member, state => state with { BoxRunOutcome = null, ExitCode = null, TryId = null });
        if (member.Status != JobStatus.Activated) step.SetStatus(member, JobStatus.Activated);
        ActivateDescendants(member);
    }

    private JobStatus? Verdict(Job box)
    {
        var (success, failure) = (box.Definition.BoxSuccess, box.Definition.BoxFailure);
        if (success is not null && step.Conditions.Holds(success, box)) return JobStatus.Success;
        if (failure is not null && step.Conditions.Holds(failure, box)) return JobStatus.Failure;

        var counted = step.Jobs.MembersOf(box).Where(Counts);
        if (counted.Any(member => member.IsBusy || !member.Status.HasEnded())) return null;
        if (!counted.Any()) return JobStatus.Success;
        if (counted.All(member => member.Status == JobStatus.Success)) return success is null ? JobStatus.Success : null;
        return failure is null ? JobStatus.Failure : null;
    }

    private void Finish(Job box, Ending ending)
    {
        if (ending.Status != JobStatus.Terminated && step.Now - box.State.LastStart < box.Definition.MinRunAlarm)
            step.Journal.Alarm(box, Alarm.MinRun, "It ran for less than min_run_alarm.");
        if (ending.Status == JobStatus.Failure) step.Endings.Fail(box, ending);
        else step.Endings.End(box, ending);
    }
}
