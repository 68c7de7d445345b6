using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Keeps a try waiting until its resources, load units and an agent are available, and picks its machine.</summary>
internal sealed class Admission(RuleContext context)
{
    private readonly CapacityQueues _capacity = new(context);
    private bool _due;

    public void Enter(Job job)
    {
        context.UpdateAttempt(job, attempt => attempt with { Wait = new(context.NextSequence()) });
        if (_capacity.AppliesTo(job)) Reconsider();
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
            if (!job.Status.CountsAsRunning() && !job.State.Attempt!.Forced && !context.QueuedStarts.IsRetested(job)
                && context.Conditions.IsExcluded(job))
                Show(job, JobStatus.QueueWait, "It waits for a job that its condition names in notrunning().");
            else if (job.IsBox)
                PlaceBox(job, pass);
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

    private void PlaceBox(Job box, AdmissionPass pass)
    {
        if (_capacity.WaitsForResources(box, [null], pass) || context.QueuedStarts.CallOffIfUnmet(box)) return;
        context.Resources.Acquire(box, null);
        context.Boxes.Start(box);
    }

    private void Place(Job job, AdmissionPass pass)
    {
        var resourcesFirst = !_capacity.IsStrict;
        if (resourcesFirst && !context.Resources.DependOnMachine(job.Definition)
            && _capacity.WaitsForResources(job, [null], pass))
            return;
        if (MachinesOf(job) is not { } machines || InService(job, machines) is not [_, ..] candidates) return;

        var supplied = candidates.FindAll(candidate => _capacity.Shortage(job, candidate, pass) is null);
        if (resourcesFirst && supplied.Count == 0 && _capacity.WaitsForResources(job, [.. candidates], pass)) return;
        if (_capacity.WithLoadUnits(job, machines, resourcesFirst ? supplied : candidates, pass) is not [_, ..] roomy) return;
        if (_capacity.WaitsForResources(job, [.. roomy], pass)) return;

        var fitting = roomy.FindAll(supplied.Contains);
        foreach (var candidate in fitting) context.Agents.ProbeIfUnknown(candidate.Agent, needsReading: fitting.Count > 1);
        if (fitting.Max(candidate => context.Agents.OverdueAt(candidate.Agent)) is { } overdue && overdue > context.Now)
        {
            if (job.Status != JobStatus.PendingMachine && context.QueuedStarts.CallOffIfUnmet(job)) return;
            var needs = fitting.SelectMany(candidate => context.Resources.NeedsOf(job, candidate)).DistinctBy(need => need.Key);
            pass.Promise(fitting, job.Definition.JobLoad, needs);
            AwaitAgents(job, fitting, overdue);
        }
        else if (context.Agents.BestOf(_capacity.PreferringHeldUnits(job, fitting)) is not { } best)
        {
            ShowAgentsAway(job, fitting, supplied);
        }
        else if (!context.PendingJobs.AwaitsBurst(job, best.Machine) && !context.QueuedStarts.CallOffIfUnmet(job))
        {
            context.PendingJobs.Starting(job, best.Machine);
            context.Resources.Acquire(job, best);
            context.Tries.Dispatch(job, best);
        }
    }

    /// <summary>The machines that are not Offline. If there is none, the job is made to wait.</summary>
    private List<CandidateMachine> InService(Job job, IReadOnlyList<string> machines)
    {
        var named = context.Agents.CandidatesFor(machines);
        var candidates = named.FindAll(candidate => !context.Machines.IsOffline(candidate.Machine));

        // FORCE_STARTJOB is tried on an Offline machine if the job has no other that answers.
        if (job.State.Attempt!.Forced
            && candidates.TrueForAll(candidate => context.Agents.OverdueAt(candidate.Agent) <= context.Now))
            return named;
        if (candidates.Count == 0)
        {
            var offline = string.Join(", ", named.Select(candidate => candidate.Machine));
            ShowPending(job, $"MACH_OFFLINE has taken {offline} out of service; it starts after MACH_ONLINE.");
        }

        return candidates;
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
            Queue(job, JobStatus.QueueWait, "It waits for load units, as the machines that have them are away.");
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
        Queue(job, JobStatus.PendingMachine, text);
        context.PendingJobs.Entered(job, text);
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

    /// <summary>Shows what the job waits for.</summary>
    public void Queue(Job job, JobStatus status, string text)
    {
        if (job.State.Attempt!.Wait is { Queued: false } wait)
            context.UpdateAttempt(job, attempt => attempt with { Wait = wait with { Queued = true } });
        Show(job, status, text);
    }

    private void Show(Job job, JobStatus status, string? text)
    {
        if (job.Status != status) context.SetStatus(job, status, text);
    }
}
