using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Holds a try until its resources, load units and an agent are there, and picks its machine.</summary>
internal sealed class Admission(Step step)
{
    private const int BandWidth = 100;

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
        var round = new Round();
        var inTurn = step.Jobs.Waiting()
            .OrderBy(job => (job.Status != JobStatus.Starting, job.State.Attempt!.Forced ? 0 : job.Priority, job.State.Attempt.Wait!.Turn));
        foreach (var job in inTurn)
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
        if (step.Jobs.Waiting().FirstOrDefault(job => job.State.Attempt!.Wait!.Turn == order.Turn) is not { } job) return;
        if (machine is not null)
        {
            step.UpdateAttempt(job, attempt => attempt with { Wait = attempt.Wait! with { ChosenMachine = machine.ToLowerInvariant() } });
            Reconsider();
            return;
        }
        step.Tries.OpenWithoutProcess(job);
        step.Endings.FailToStart(job, Alarm.StartJobFail, $"The machine script {order.Script} chose no machine: {error}");
    }

    private static bool Queues(Job job) => job.Definition.JobLoad > 0 && job.Priority > 0 && !job.State.Attempt!.Forced;

    private void Place(Job job, Round round)
    {
        if (step.Resources.Lacking(job) is { } resource)
        {
            Show(job, JobStatus.ResourceWait, $"It waits for the resource {resource}.");
            return;
        }
        if (MachinesOf(job) is not { } machines) return;

        var candidates = step.Agents.CandidatesFor(machines);
        var fitting = Queues(job) ? candidates.FindAll(candidate => Fits(job, candidate, round)) : candidates;
        if (fitting.Count == 0)
        {
            foreach (var candidate in candidates) round.BlockAfter(candidate.Machine, job.Priority / BandWidth);
            Show(job, JobStatus.QueueWait, $"It waits for {job.Definition.JobLoad} load units on {string.Join(", ", machines)}.");
            return;
        }

        foreach (var candidate in fitting) step.Agents.ProbeIfUnknown(candidate.Agent, needsReading: fitting.Count > 1);
        if (fitting.Max(candidate => step.Agents.OverdueAt(candidate.Agent)) is { } overdue && overdue > step.Now)
        {
            round.Promise(fitting[0].Machine, job.Definition.JobLoad);
            if (job.Status == JobStatus.PendingMachine) return;
            if (job.State.Timers.All(timer => timer.Kind != TimerKind.AgentOverdue)) step.Clock.Set(job, TimerKind.AgentOverdue, overdue);
            if (fitting.Count == 1) step.Update(job, state => state with { Machine = fitting[0].Machine });
            Show(job, JobStatus.Starting, null);
            return;
        }

        var best = fitting.Where(candidate => step.Agents[candidate.Agent].SilentSince is null)
            .OrderByDescending(candidate => candidate.Factor * step.Agents[candidate.Agent].IdlePercent)
            .ThenBy(candidate => step.Agents[candidate.Machine].Load)
            .FirstOrDefault();
        if (best is not null)
        {
            step.Resources.Acquire(job);
            step.Tries.Dispatch(job, best);
        }
        else if (fitting.Count < candidates.Count && candidates.Any(candidate => step.Agents[candidate.Agent].SilentSince is null))
        {
            Show(job, JobStatus.QueueWait, "It waits for load units, as the machines that have them are away.");
        }
        else if (job.Status != JobStatus.PendingMachine)
        {
            var text = $"No agent answers for {string.Join(", ", fitting.Select(candidate => candidate.Agent))}; it starts when one does.";
            Show(job, JobStatus.PendingMachine, text);
            step.Journal.Alarm(job, Alarm.MachineUnavailable, text);
        }
    }

    /// <summary>Null while a chooser script has yet to answer.</summary>
    private IReadOnlyList<string>? MachinesOf(Job job)
    {
        var wait = job.State.Attempt!.Wait!;
        if (job.Definition.Machines.Count > 0) return job.Definition.Machines;
        if (job.Definition.MachineChooser is not { } script || step.Settings.LocalOnly || step.Settings.Rehearse) return [Agents.Local];
        if (wait.ChosenMachine is { } chosen) return [chosen];
        if (!wait.ChooserAsked)
        {
            step.UpdateAttempt(job, attempt => attempt with { Wait = wait with { ChooserAsked = true } });
            step.Journal.Order(job, new ChooseOrder(job.Name, wait.Turn, script));
            Show(job, JobStatus.Starting, null);
        }
        return null;
    }

    private bool Fits(Job job, Candidate candidate, Round round)
    {
        var load = (long)job.Definition.JobLoad;
        return !round.IsBlocked(candidate.Machine, job.Priority / BandWidth)
            && !(step.Agents[candidate.Machine].Load + round.Promised(candidate.Machine) + load > candidate.MaxLoad)
            && !(candidate.Pool is { } pool && step.Agents[pool].Load + load > candidate.PoolMaxLoad);
    }

    /// <summary>Waiting is no trigger: the job has not stopped, whatever <c>notrunning()</c> makes of the status.</summary>
    private void Show(Job job, JobStatus status, string? text)
    {
        if (job.Status == status) return;
        if (job.Status.CountsAsRunning() && !status.CountsAsRunning()) Reconsider();
        step.SetStatus(job, status, text, triggers: false);
    }

    /// <summary>What the jobs ahead in the queue have claimed in one pass over it.</summary>
    private sealed class Round
    {
        private readonly Dictionary<string, int> _waitingBand = [];
        private readonly Dictionary<string, long> _promised = [];

        public void BlockAfter(string machine, int band) => _waitingBand.TryAdd(machine, band);

        public bool IsBlocked(string machine, int band) => _waitingBand.TryGetValue(machine, out var waiting) && waiting < band;

        public void Promise(string machine, int load) => _promised[machine] = Promised(machine) + load;

        public long Promised(string machine) => _promised.GetValueOrDefault(machine);
    }
}
