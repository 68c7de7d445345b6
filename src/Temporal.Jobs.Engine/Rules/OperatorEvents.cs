using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Applies the events of <c>sendevent</c>.</summary>
internal sealed class OperatorEvents(RuleContext context)
{
    public string? Apply(SentEvent sent, long id, Instant sentAt)
    {
        var job = sent.Job is { } name ? context.Jobs[name] : null;
        var events = context.Estate.Events;
        var line = events.Count;
        var machine = EventTable.Find(sent.Kind)?.Uses(EventArguments.Machine) == true ? sent.Machine?.ToLowerInvariant() : null;
        if (sent.Kind.IsDefined())
        {
            events.Add(context.Recorder.Line(sent.Kind, job, sentAt) with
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
            ?? (machine is null ? null : context.Machines.WhyNotReal(machine))
            ?? (job is null ? null : WhyRefused(sent, job));
        if (error is not null)
        {
            context.Recorder.Alarm(job, AlarmForFailed(sent.Kind), $"{sent.Kind.AutoSysName()} failed: {error}.");
            return error;
        }
        if (Act(sent, job, machine) is { } declined)
        {
            var text = $"{sent.Kind.AutoSysName()} did nothing: {declined}.";
            events.Add(context.Recorder.Line(EventKind.Comment, job) with { Text = text, DeclinedId = id });
        }

        // A start belongs in the report of the run that it began.
        if (job is not null && job.State.Run != events[line].Run)
            events[line] = events[line] with { Run = job.State.Run, Try = 0 };
        return null;
    }

    private static Alarm AlarmForFailed(EventKind kind) => kind switch
    {
        EventKind.ReplyResponse => Alarm.ReplyResponseFail,
        EventKind.RestartJob => Alarm.RestartJobFail,
        _ => Alarm.EventHandlerError,
    };

    /// <summary>These raise an alarm rather than leave a comment, since their sender counts on an effect.</summary>
    private static string? WhyRefused(SentEvent sent, Job job) => sent.Kind switch
    {
        _ when AutoSysJobs.WhyCannotSend(sent.Kind, job.Name, job.State.Side) is { } elsewhere => elsewhere,
        EventKind.ReplyResponse => $"the job is {job.Status.AutoSysName()}, and no type of job here waits for a reply",
        EventKind.RestartJob => "no type of job here can restart at a step; FORCE_STARTJOB runs it again",
        EventKind.SuspendJob or EventKind.ResumeJob => "no type of job here can be suspended; SEND_SIGNAL can stop a process",
        _ => null,
    };

    private string? Act(SentEvent sent, Job? job, string? machine)
    {
        switch (sent.Kind)
        {
            case EventKind.StartJob: return context.Starts.Request(job!);
            case EventKind.ForceStartJob: return context.Starts.Force(job!);
            case EventKind.KillJob: return context.Tries.Kill(job!, null, sent.Signals);
            case EventKind.SendSignal: return context.Tries.Signal(job!, sent.Signals);
            case EventKind.OnHold: return context.Holds.SetAside(job!, JobStatus.OnHold);
            case EventKind.OnIce: return context.Holds.SetAside(job!, JobStatus.OnIce);
            case EventKind.OffHold: return context.Holds.Release(job!, JobStatus.OnHold);
            case EventKind.OffIce: return context.Holds.Release(job!, JobStatus.OnIce);
            case EventKind.OnNoExec: return context.NoExec.Enter(job!);
            case EventKind.OffNoExec: return context.NoExec.Leave(job!);
            case EventKind.MachineOffline: return context.Machines.SetOffline(machine!, offline: true);
            case EventKind.MachineOnline: return context.Machines.SetOffline(machine!, offline: false);
            case EventKind.ChangeStatus: return ChangeStatus(job!, sent.Status!.Value);
            case EventKind.ChangePriority when job!.State.Attempt is { Wait: null }:
                context.UpdateAttempt(job, attempt => attempt with { LaterPriority = sent.QueuePriority });
                break;
            case EventKind.ChangePriority:
                context.Update(job, state => state with { NextPriority = sent.QueuePriority });
                context.Admission.Reconsider();
                break;
            case EventKind.ReleaseResource when job!.State.Holdings.Count == 0:
                return "the job holds no resource";
            case EventKind.ReleaseResource:
                context.Resources.ReleaseAll(job);
                break;
            case EventKind.DeleteJob:
                context.Deletion.Delete(job!, withMembers: true);
                break;
            case EventKind.SetGlobal:
                var value = sent.Value!.Trim();
                context.Estate.Globals[sent.Global!] = value == SentEvent.DeleteGlobal ? null : new(value, context.Now);
                context.Estate.Outgoing.Add(new(sent.Global!) { Value = value });
                context.Triggers.GlobalChanged(sent.Global!);
                break;
            case EventKind.Alarm when job is not null:
                context.Recorder.MailAlarm(job, sent.Alarm!.Value, sent.Comment);
                break;
            case EventKind.StopDemon:
                context.Recorder.Alarm(null, Alarm.SchedulerShutdown, "Stopped by STOP_DEMON.");
                break;
        }
        return null;
    }

    private string? ChangeStatus(Job job, JobStatus status)
    {
        if (job.Status == JobStatus.OnIce && context.Settings.Has(ReleaseDifference.IcedJobKeepsStatus))
            return "the job is ON_ICE; JOB_OFF_ICE takes it off";
        if (NoExec.WhyCannotSet(job, status) is { } reason) return reason;
        if (job.State.NoExec && status == JobStatus.Running) return context.Starts.Force(job);

        if (job.Status == JobStatus.OnHold) context.Update(job, state => state with { StartPending = false });
        if (status.HasEnded())
        {
            context.Endings.End(job, new(status, null, null) { ByOperator = true, RecomputesBox = true });
        }
        else if (status == JobStatus.Inactive)
        {
            Reset(job);
            context.BoxEndings.MemberDroppedOut(job, byChangeStatus: true);
        }
        else
        {
            // A run that has its process, or its members, goes on; one that only waits is called off.
            if (job.State.TryId is null) context.Endings.Abandon(job);
            context.SetStatus(job, status);
        }

        return null;
    }

    /// <summary>Held and iced members stay so, and one with a process keeps its true status.</summary>
    private void Reset(Job job)
    {
        context.Endings.Abandon(job);
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.WindowOpens);
        context.Update(job, state => state with { BoxRunOutcome = null });
        context.SetStatus(job, JobStatus.Inactive);
        foreach (var member in context.Jobs.MembersOf(job).ToList())
        {
            if (member.State.Attempt is { RejoinsBox: true })
                context.UpdateAttempt(member, attempt => attempt with { RejoinsBox = false });

            if (member.Status.IsSetAside())
                context.Boxes.Close(member, killsMembers: false);
            else if (context.Tries.CurrentOf(member)?.Ticket is null && (member.IsBox || member.Status != JobStatus.Inactive))
                Reset(member);
        }
    }
}
