using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Holds a try until its resources, load units and an agent are there, and picks its machine.</summary>
internal sealed class Admission(RuleContext step)
{
    private bool _due;

    public void Enter(Job job)
    {
        step.UpdateAttempt(job, attempt => attempt with { Wait = new(step.NextTurn()) });
        if (Queues(job) || job.Definition.Resources.Count > 0) Reconsider();
        else Place(job, new());
    }

    /// <summary>Something changed that a waiting job may have been waiting for.</summary>
    public void Reconsider() => _due = true;

    public bool AdmitIfDue()
    {
        if (!_due) return false;
        _due = false;
        var round = new AdmissionPass();
        foreach (var job in step.Jobs.Waiting().InTurn())
        {
            // Rivals could start while it waited, as notrunning() was true of it.
            if (!job.Status.CountsAsRunning() && !job.State.Attempt!.Forced && step.Conditions.IsExcluded(job))
                Show(job, JobStatus.QueueWait, "It waits for a job that its condition names in notrunning().");
            else
                Place(job, round);
        }
        return true;
    }

    public void Chosen(ChooseOrder order, string? machine, string? error)
    {
        if (step.Jobs.Waiting().All.FirstOrDefault(job => job.State.Attempt!.Wait!.Turn == order.Turn) is not { } job) return;
        if (machine is not null)
        {
            var wait = job.State.Attempt!.Wait! with { ChosenMachine = machine.ToLowerInvariant() };
            step.UpdateAttempt(job, attempt => attempt with { Wait = wait });
            Reconsider();
            return;
        }
        step.Tries.OpenWithoutProcess(job);
        step.Endings.FailToStart(job, Alarm.StartJobFail, $"The machine script {order.Script} chose no machine: {error}");
    }

    private static bool Queues(Job job) => job.Definition.JobLoad > 0 && job.Priority > 0 && !job.State.Attempt!.Forced;

    private void Place(Job job, AdmissionPass round)
    {
        if (step.Resources.Lacking(job, round.PromisedUnits) is { } resource)
        {
            var beginsToWait = job.Status != JobStatus.ResourceWait;
            Show(job, JobStatus.ResourceWait, $"It waits for the resource {resource}.");
            if (beginsToWait && step.Estate.Resources[resource] is null)
                step.Recorder.Alarm(job, Alarm.Resource, $"The resource {resource} is not defined; the job starts once it is.");
            return;
        }
        if (MachinesOf(job) is not { } machines) return;

        var named = step.Agents.CandidatesFor(machines);
        var candidates = named.FindAll(candidate => !step.Machines.IsOffline(candidate.Machine));

        // FORCE_STARTJOB is tried on an Offline machine if the job has no other that answers.
        if (job.State.Attempt!.Forced && candidates.TrueForAll(candidate => step.Agents.OverdueAt(candidate.Agent) <= step.Now))
            candidates = named;
        if (candidates.Count == 0)
        {
            var offline = string.Join(", ", named.Select(candidate => candidate.Machine));
            ShowPending(job, $"MACH_OFFLINE has taken {offline} out of service; it starts after MACH_ONLINE.");
            return;
        }

        var fitting = Queues(job) ? candidates.FindAll(candidate => Fits(job, candidate, round)) : candidates;
        if (fitting.Count == 0)
        {
            foreach (var candidate in candidates) round.BlockAfter(candidate.Machine, job.Band);
            var text = $"It waits for {job.Definition.JobLoad} load units on {string.Join(", ", machines)}.";
            Show(job, JobStatus.QueueWait, text);
            return;
        }

        foreach (var candidate in fitting) step.Agents.ProbeIfUnknown(candidate.Agent, needsReading: fitting.Count > 1);
        if (fitting.Max(candidate => step.Agents.OverdueAt(candidate.Agent)) is { } overdue && overdue > step.Now)
        {
            round.Promise(fitting, job.Definition.JobLoad, step.Resources.Wanted(job));
            AwaitAgents(job, fitting, overdue);
        }
        else if (step.Agents.BestOf(fitting) is { } best)
        {
            step.Resources.Acquire(job);
            step.Tries.Dispatch(job, best);
        }
        else
        {
            ShowAgentsAway(job, fitting, candidates);
        }
    }

    private void AwaitAgents(Job job, List<CandidateMachine> fitting, Instant overdue)
    {
        if (job.Status == JobStatus.PendingMachine) return;
        if (job.State.Timers.All(timer => timer.Kind != TimerKind.AgentOverdue))
            step.Timers.Set(job, TimerKind.AgentOverdue, overdue);
        if (fitting is [var only]) step.Update(job, state => state with { Machine = only.Machine });
        Show(job, JobStatus.Starting, null);
    }

    private void ShowAgentsAway(Job job, List<CandidateMachine> fitting, List<CandidateMachine> candidates)
    {
        if (step.Agents.BestOf(candidates) is not null)
        {
            Show(job, JobStatus.QueueWait, "It waits for load units, as the machines that have them are away.");
        }
        else
        {
            var agents = string.Join(", ", fitting.Select(candidate => candidate.Agent));
            ShowPending(job, $"No agent answers for {agents}; it starts when one does.");
        }
    }

    private void ShowPending(Job job, string text)
    {
        if (job.Status == JobStatus.PendingMachine) return;
        Show(job, JobStatus.PendingMachine, text);
        step.Recorder.Alarm(job, Alarm.MachineUnavailable, text);
    }

    /// <summary>Null while a chooser script has yet to answer.</summary>
    private IReadOnlyList<string>? MachinesOf(Job job)
    {
        var wait = job.State.Attempt!.Wait!;
        if (job.Definition.Machines.Count > 0) return job.Definition.Machines;
        if (job.Definition.MachineChooser is not { } script || step.Settings.LocalOnly || step.Settings.Rehearse)
            return [Agents.Local];
        if (wait.ChosenMachine is { } chosen) return [chosen];
        if (!wait.ChooserAsked)
        {
            step.UpdateAttempt(job, attempt => attempt with { Wait = wait with { ChooserAsked = true } });
            step.Recorder.Order(job, new ChooseOrder(job.Name, wait.Turn, script));
            Show(job, JobStatus.Starting, null);
        }
        return null;
    }

    private bool Fits(Job job, CandidateMachine candidate, AdmissionPass round)
    {
        return !round.IsBlocked(candidate.Machine, job.Band)
            && HasRoom(candidate.Machine, candidate.MaxLoad)
            && (candidate.Pool is null || HasRoom(candidate.Pool, candidate.PoolMaxLoad));

        bool HasRoom(string machine, int? limit) =>
            limit is null || step.Agents[machine].Load + round.PromisedLoad(machine) + job.Definition.JobLoad <= limit;
    }

    private void Show(Job job, JobStatus status, string? text)
    {
        if (job.Status != status) step.SetStatus(job, status, text);
    }
}
