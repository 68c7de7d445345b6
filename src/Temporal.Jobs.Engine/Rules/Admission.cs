using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Keeps a try waiting until its resources, load units and an agent are available, and picks its machine.</summary>
internal sealed class Admission(RuleContext context)
{
    private bool _due;

    public void Enter(Job job)
    {
        context.UpdateAttempt(job, attempt => attempt with { Wait = new(context.NextSequence()) });
        if (Queues(job) || job.Definition.Resources.Count > 0) Reconsider();
        else Place(job, new());
    }

    /// <summary>Something changed that a waiting job may have been waiting for.</summary>
    public void Reconsider() => _due = true;

    public bool AdmitIfDue()
    {
        if (!_due) return false;
        _due = false;
        var pass = new AdmissionPass();
        foreach (var job in context.Jobs.Waiting().InAdmissionOrder())
        {
            // A waiting job satisfies notrunning(), so a job that excludes it may have started meanwhile.
            if (!job.Status.CountsAsRunning() && !job.State.Attempt!.Forced && context.Conditions.IsExcluded(job))
                Show(job, JobStatus.QueueWait, "It waits for a job that its condition names in notrunning().");
            else
                Place(job, pass);
        }
        return true;
    }

    public void Chosen(ChooseOrder order, string? machine, string? error)
    {
        if (context.Jobs.Waiting().All.FirstOrDefault(job => job.State.Attempt!.Wait!.Turn == order.Turn) is not { } job) return;
        if (machine is not null)
        {
            var wait = job.State.Attempt!.Wait! with { ChosenMachine = machine.ToLowerInvariant() };
            context.UpdateAttempt(job, attempt => attempt with { Wait = wait });
            Reconsider();
            return;
        }
        context.Tries.OpenWithoutProcess(job);
        context.Endings.FailToStart(job, Alarm.StartJobFail, $"The machine script {order.Script} chose no machine: {error}");
    }

    private static bool Queues(Job job) => job.Definition.JobLoad > 0 && job.Priority > 0 && !job.State.Attempt!.Forced;

    private void Place(Job job, AdmissionPass pass)
    {
        if (context.Resources.Lacking(job, pass.PromisedUnits) is { } resource)
        {
            var beginsToWait = job.Status != JobStatus.ResourceWait;
            Show(job, JobStatus.ResourceWait, $"It waits for the resource {resource}.");
            if (beginsToWait && context.Estate.Resources[resource] is null)
                context.Recorder.Alarm(
                    job, Alarm.Resource, $"The resource {resource} is not defined; the job starts once it is.");
            return;
        }
        if (MachinesOf(job) is not { } machines) return;

        var named = context.Agents.CandidatesFor(machines);
        var candidates = named.FindAll(candidate => !context.Machines.IsOffline(candidate.Machine));

        // FORCE_STARTJOB is tried on an Offline machine if the job has no other that answers.
        if (job.State.Attempt!.Forced
            && candidates.TrueForAll(candidate => context.Agents.OverdueAt(candidate.Agent) <= context.Now))
            candidates = named;
        if (candidates.Count == 0)
        {
            var offline = string.Join(", ", named.Select(candidate => candidate.Machine));
            ShowPending(job, $"MACH_OFFLINE has taken {offline} out of service; it starts after MACH_ONLINE.");
            return;
        }

        var fitting = Queues(job) ? candidates.FindAll(candidate => Fits(job, candidate, pass)) : candidates;
        if (fitting.Count == 0)
        {
            foreach (var candidate in candidates) pass.BlockAfter(candidate.Machine, job.Band);
            var text = $"It waits for {job.Definition.JobLoad} load units on {string.Join(", ", machines)}.";
            Show(job, JobStatus.QueueWait, text);
            return;
        }

        foreach (var candidate in fitting) context.Agents.ProbeIfUnknown(candidate.Agent, needsReading: fitting.Count > 1);
        if (fitting.Max(candidate => context.Agents.OverdueAt(candidate.Agent)) is { } overdue && overdue > context.Now)
        {
            pass.Promise(fitting, job.Definition.JobLoad, context.Resources.Wanted(job));
            AwaitAgents(job, fitting, overdue);
        }
        else if (context.Agents.BestOf(fitting) is { } best)
        {
            context.Resources.Acquire(job);
            context.Tries.Dispatch(job, best);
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
            context.Timers.Set(job, TimerKind.AgentOverdue, overdue);
        if (fitting is [var only]) context.Update(job, state => state with { Machine = only.Machine });
        Show(job, JobStatus.Starting, null);
    }

    private void ShowAgentsAway(Job job, List<CandidateMachine> fitting, List<CandidateMachine> candidates)
    {
        if (context.Agents.BestOf(candidates) is not null)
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
        context.Recorder.Alarm(job, Alarm.MachineUnavailable, text);
    }

    /// <summary>Null while a chooser script has yet to answer.</summary>
    private IReadOnlyList<string>? MachinesOf(Job job)
    {
        var wait = job.State.Attempt!.Wait!;
        if (job.Definition.Machines.Count > 0) return job.Definition.Machines;
        if (job.Definition.MachineChooser is not { } script || context.Settings.LocalOnly || context.Settings.Rehearse)
            return [Agents.Local];
        if (wait.ChosenMachine is { } chosen) return [chosen];
        if (!wait.ChooserAsked)
        {
            context.UpdateAttempt(job, attempt => attempt with { Wait = wait with { ChooserAsked = true } });
            context.Recorder.Order(job, new ChooseOrder(job.Name, wait.Turn, script));
            Show(job, JobStatus.Starting, null);
        }
        return null;
    }

    private bool Fits(Job job, CandidateMachine candidate, AdmissionPass pass)
    {
        return !pass.IsBlocked(candidate.Machine, job.Band)
            && HasRoom(candidate.Machine, candidate.MaxLoad)
            && (candidate.Pool is null || HasRoom(candidate.Pool, candidate.PoolMaxLoad));

        bool HasRoom(string machine, int? limit) =>
            limit is null || context.Agents[machine].Load + pass.PromisedLoad(machine) + job.Definition.JobLoad <= limit;
    }

    private void Show(Job job, JobStatus status, string? text)
    {
        if (job.Status != status) context.SetStatus(job, status, text);
    }
}
