using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Applies the events of <c>sendevent</c>.</summary>
internal sealed class OperatorEvents(RuleContext step)
{
    public string? Apply(SentEvent sent, long id, Instant sentAt)
    {
        var job = sent.Job is { } name ? step.Jobs[name] : null;
        var events = step.Estate.Events;
        var line = events.Count;
        var machine = EventTable.Find(sent.Kind)?.Uses(EventArguments.Machine) == true ? sent.Machine?.ToLowerInvariant() : null;
        if (sent.Kind.IsDefined())
        {
            events.Add(step.Recorder.Line(sent.Kind, job, sentAt) with
            {
                SentId = id,
                Job = sent.Job,
                Status = sent.Status?.IsDefined() == true ? sent.Status : null,
                Alarm = sent.Alarm?.IsDefined() == true ? sent.Alarm : null,
                Machine = machine,
                Text = sent.Kind == EventKind.SetGlobal ? $"{sent.Global}={sent.Value}" : sent.Comment,
            });
        }

        var error = sent.ValidationError()
            ?? (sent.Job is not null && job is null ? $"the job {sent.Job} is not defined" : null)
            ?? (machine is null ? null : step.Machines.WhyNotReal(machine));
        if (error is not null)
        {
            step.Recorder.Alarm(job, Alarm.EventHandlerError, $"{sent.Kind.AutoSysName()} failed: {error}.");
            return error;
        }
        if (Act(sent, job, machine) is { } declined)
        {
            var text = $"{sent.Kind.AutoSysName()} did nothing: {declined}.";
            events.Add(step.Recorder.Line(EventKind.Comment, job) with { Text = text, DeclinedId = id });
        }

        // A start belongs in the report of the run that it began.
        if (job is not null && job.State.Run != events[line].Run)
            events[line] = events[line] with { Run = job.State.Run, Try = 0 };
        return null;
    }

    private string? Act(SentEvent sent, Job? job, string? machine)
    {
        switch (sent.Kind)
        {
            case EventKind.StartJob: return step.Starts.Request(job!);
            case EventKind.ForceStartJob: return step.Starts.Force(job!);
            case EventKind.KillJob: return step.Tries.Kill(job!, null, sent.Signals);
            case EventKind.SendSignal: return step.Tries.Signal(job!, sent.Signals);
            case EventKind.OnHold: return step.Holds.SetAside(job!, JobStatus.OnHold);
            case EventKind.OnIce: return step.Holds.SetAside(job!, JobStatus.OnIce);
            case EventKind.OffHold: return step.Holds.Release(job!, JobStatus.OnHold);
            case EventKind.OffIce: return step.Holds.Release(job!, JobStatus.OnIce);
            case EventKind.OnNoExec: return step.Holds.SetNoExec(job!, on: true);
            case EventKind.OffNoExec: return step.Holds.SetNoExec(job!, on: false);
            case EventKind.MachineOffline: return step.Machines.SetOffline(machine!, offline: true);
            case EventKind.MachineOnline: return step.Machines.SetOffline(machine!, offline: false);
            case EventKind.ChangeStatus:
                ChangeStatus(job!, sent.Status!.Value);
                break;
            case EventKind.ChangePriority when job!.State.Attempt is { Wait: null }:
                step.UpdateAttempt(job, attempt => attempt with { LaterPriority = sent.QueuePriority });
                break;
            case EventKind.ChangePriority:
                step.Update(job, state => state with { NextPriority = sent.QueuePriority });
                step.Admission.Reconsider();
                break;
            case EventKind.ReleaseResource when job!.State.Holdings.Count == 0:
                return "the job holds no resource";
            case EventKind.ReleaseResource:
                step.Resources.ReleaseAll(job);
                break;
            case EventKind.DeleteJob:
                step.Deletion.Delete(job!, withMembers: true);
                break;
            case EventKind.SetGlobal:
                var value = sent.Value!.Trim();
                step.Estate.Globals[sent.Global!] = value == SentEvent.DeleteGlobal ? null : new(value, step.Now);
                step.Triggers.GlobalChanged(sent.Global!);
                break;
            case EventKind.Alarm when job is not null:
                step.Recorder.MailAlarm(job, sent.Alarm!.Value, sent.Comment);
                break;
            case EventKind.StopDemon:
                step.Recorder.Alarm(null, Alarm.SchedulerShutdown, "Stopped by STOP_DEMON.");
                break;
        }
        return null;
    }

    private void ChangeStatus(Job job, JobStatus status)
    {
        if (job.Status == JobStatus.OnHold) step.Update(job, state => state with { StartPending = false });
        if (status.HasEnded())
        {
            step.Endings.End(job, new(status, null, null) { ByOperator = true, RecomputesBox = true });
        }
        else if (status == JobStatus.Inactive)
        {
            Reset(job);
            step.BoxEndings.MemberDroppedOut(job, byChangeStatus: true);
        }
        else
        {
            // A run that has its process, or its members, goes on; one that only waits is called off.
            if (job.State.TryId is null) step.Endings.Abandon(job);
            step.SetStatus(job, status);
        }
    }

    /// <summary>Held and iced members stay so, and one with a process keeps its true status.</summary>
    private void Reset(Job job)
    {
        step.Endings.Abandon(job);
        step.Timers.Cancel(job, timer => timer.Kind == TimerKind.WindowOpens);
        step.Update(job, state => state with { BoxRunOutcome = null });
        step.SetStatus(job, JobStatus.Inactive);
        foreach (var member in step.Jobs.MembersOf(job).ToList())
        {
            if (member.State.Attempt is { RejoinsBox: true })
                step.UpdateAttempt(member, attempt => attempt with { RejoinsBox = false });

            if (member.Status.IsSetAside())
                step.Boxes.Close(member, killsMembers: false);
            else if (step.Tries.CurrentOf(member)?.Ticket is null && (member.IsBox || member.Status != JobStatus.Inactive))
                Reset(member);
        }
    }
}
