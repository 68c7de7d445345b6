using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>A machine's status, and the events and alarms that go with a change of it.</summary>
internal sealed class Machines(RuleContext context)
{
    /// <summary>A virtual machine is Online if any of its members is, and Offline only if all of them are.</summary>
    public MachineStatus StatusOf(string machine) => context.Agents.CandidatesFor([machine]).Min(candidate =>
        IsOffline(candidate.Machine) ? MachineStatus.Offline
        : context.Agents[candidate.Agent].Store is null || context.Agents.OverdueAt(candidate.Agent) <= context.Now
            ? MachineStatus.Missing
        : MachineStatus.Online);

    public bool IsOffline(string machine) => context.Agents[machine].OfflineSince is not null;

    /// <summary>
    /// Why MACH_OFFLINE and MACH_ONLINE cannot name it, or null. A machine needs no definition here, so one that a job names
    /// counts too.
    /// </summary>
    public string? WhyNotReal(string machine) => context.Estate.Machines[machine] switch
    {
        { Members.Count: > 0 } => $"{machine} is a virtual machine; name one of its real machines",
        null when context.Estate.MachineStates[machine] is null && !context.Jobs.All().Any(job => RunsOn(job, machine)) =>
            $"the machine {MessageText.Quote(machine)} is not defined, and no job or agent names it",
        _ => null,
    };

    /// <summary>Returns why not, if it declines. Tries that are already on the machine go on.</summary>
    public string? SetOffline(string machine, bool offline)
    {
        if (IsOffline(machine) == offline) return $"the machine {machine} is {(offline ? "Offline already" : "not Offline")}";
        context.Estate.MachineStates[machine] = context.Agents[machine] with { OfflineSince = offline ? context.Now : null };
        context.Admission.Reconsider();
        return null;
    }

    /// <summary>Raises one alarm for an agent that answered before and is now overdue.</summary>
    public void AlarmIfMissing(string agent)
    {
        if (context.Agents[agent] is not { Store: not null, MissingSince: null, SilentSince: { } since } state
            || context.Agents.OverdueAt(agent) > context.Now) return;

        context.Estate.MachineStates[agent] = state with { MissingSince = since };
        context.Estate.Events.Add(context.Recorder.Line(EventKind.Alarm, null) with
        {
            Alarm = Alarm.MachineUnavailable,
            Machine = agent,
            Text = $"The agent for {agent} does not answer, so the machine is Missing. Its jobs will wait in PEND_MACH.",
        });
    }

    private bool RunsOn(Job job, string machine) =>
        context.Agents.CandidatesFor(job.Definition.Machines).Exists(candidate => candidate.Machine == machine);
}
