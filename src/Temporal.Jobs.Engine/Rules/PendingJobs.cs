using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Jobs in PEND_MACH: their alarm, and what the GlobalPendMach settings do to them.</summary>
internal sealed class PendingJobs(RuleContext context)
{
    private Duration Interval => Duration.FromSeconds(context.Settings.GlobalPendMachInterval);

    /// <summary>Call when a job has entered PEND_MACH.</summary>
    public void Entered(Job job, string text)
    {
        context.Recorder.Alarm(job, Alarm.MachineUnavailable, text);
        var delay = Duration.FromSeconds(context.Settings.GlobalPendMachDelay);
        if (context.Settings.GlobalPendMachStatus is not null)
            context.Timers.Set(job, TimerKind.PendMachDelay, context.Now + delay);
    }

    /// <summary>The delay is over. A failure is not retried, since the next try would find the same machine away.</summary>
    public void GiveStatus(Job job)
    {
        if (job.Status != JobStatus.PendingMachine || context.Settings.GlobalPendMachStatus is not { } status || HasMachine(job))
            return;
        var text = $"It did not run: its machine is away, and GlobalPendMachStatus is {status.AutoSysName()}.";
        if (status.HasEnded())
        {
            context.Tries.OpenWithoutProcess(job);
            context.Endings.End(job, new(status, null, text));
        }
        else if (status == JobStatus.OnIce)
        {
            context.Recorder.Comment(job, text);
            context.Holds.SetAside(job, status);
        }
        else
        {
            context.Boxes.Deactivate(job, text);
            context.BoxEndings.MemberDroppedOut(job);
        }
    }

    /// <summary>Whether the job must wait for the machine's next burst. If so, a timer has it looked at again then.</summary>
    public bool AwaitsBurst(Job job, string machine)
    {
        var state = context.Agents[machine];
        if (!IsPaced(job) || state.BurstAt + Interval is not { } next || next <= context.Now
            || state.BurstStarts < context.Settings.GlobalPendMachBurst)
            return false;

        context.Timers.Set(job, TimerKind.AgentOverdue, next);
        return true;
    }

    /// <summary>Call just before a job is sent to a machine.</summary>
    public void Starting(Job job, string machine)
    {
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.PendMachDelay);
        if (!IsPaced(job)) return;
        var state = context.Agents[machine];
        context.Estate.MachineStates[machine] = state.BurstAt + Interval > context.Now
            ? state with { BurstStarts = state.BurstStarts + 1 }
            : state with { BurstAt = context.Now, BurstStarts = 1 };
    }

    /// <summary>Whether a machine of the job's is back, so that only the pacing of starts keeps it in PEND_MACH.</summary>
    private bool HasMachine(Job job) => Interval > Duration.Zero
        && job.Definition.Machines.Any(machine => context.Machines.StatusOf(machine) == MachineStatus.Online);

    private bool IsPaced(Job job) =>
        Interval > Duration.Zero && job is { Status: JobStatus.PendingMachine, State.Attempt.Forced: false };
}
