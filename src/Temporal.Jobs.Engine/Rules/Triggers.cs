using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Finds the jobs that a change may start, and has them evaluated in the order of the changes.</summary>
internal sealed class Triggers(RuleContext context)
{
    private readonly Queue<(Job Job, TriggerSnapshot? Snapshot)> _queue = new();
    private readonly Queue<Job> _boxes = new();

    public void StatusChanged(Job job, JobStatus before, bool ownTreeOnly = false)
    {
        var stopped = before.CountsAsRunning() && !job.Status.CountsAsRunning();
        if (stopped) context.Admission.Reconsider();
        if (!stopped && !job.Status.HasEnded() && job.Status != JobStatus.OnIce) return;

        var root = context.Jobs.RootOf(job);
        var snapshot = new TriggerSnapshot(DependencyKey.Job(job.Name), JobFacts.Of(job.State));
        foreach (var dependant in context.Jobs.DependantsOfJob(job.Name, context.Instance))
        {
            // A dependant in the same box reads the current status, not the snapshot, since a restart of the box resets that
            // status.
            var isInSameTree = dependant != root && context.Jobs.RootOf(dependant) == root;
            if ((isInSameTree || !ownTreeOnly) && IsTriggered(dependant, snapshot.Key, stopped))
                _queue.Enqueue((dependant, isInSameTree ? null : snapshot));
        }
    }

    public void GlobalChanged(string name) => TriggerDependants(DependencyKey.Global(name), stopped: false);

    public void ExternalChanged(string instance, string job, JobFacts? facts, bool triggers)
    {
        var key = DependencyKey.Job(job, instance);
        var before = context.Estate.ExternalJobs[key];
        var endedAgain = facts?.LastEnd is { } end && (end != before?.LastEnd || (triggers && facts.Status.HasEnded()));
        var endSequence = endedAgain ? context.NextSequence() : before?.EndTurn ?? 0;
        context.Estate.ExternalJobs[key] = facts is null ? null : facts with { EndTurn = endSequence };
        if (facts is null || !triggers) return;

        context.Estate.Events.Add(context.Recorder.Line(EventKind.ExternalDependency, null) with
        {
            Job = $"{job}^{instance}",
            Status = facts.Status,
            ExitCode = facts.ExitCode,
        });
        context.Admission.Reconsider();
        TriggerDependants(key, stopped: before?.Status.CountsAsRunning() == true && !facts.Status.CountsAsRunning());
    }

    /// <summary>Queues a job to be evaluated after the current changes.</summary>
    public void EvaluateLater(Job job) => _queue.Enqueue((job, null));

    /// <summary>Queues a box that lost a member to be evaluated after the current changes.</summary>
    public void EvaluateBoxLater(Job box) => _boxes.Enqueue(box);

    public bool EvaluateNext()
    {
        if (_queue.TryDequeue(out var next))
        {
            if (context.Jobs.Contains(next.Job)) context.Starts.Evaluate(next.Job, next.Snapshot);
            return true;
        }
        if (!_boxes.TryDequeue(out var box)) return false;
        if (context.Jobs.Contains(box)) context.BoxEndings.EndIfEmptied(box);
        return true;
    }

    private void TriggerDependants(string key, bool stopped)
    {
        foreach (var dependant in context.Jobs.DependantsOf(key))
        {
            if (IsTriggered(dependant, key, stopped)) EvaluateLater(dependant);
        }
    }

    /// <summary>A change triggers a job if it leaves one of its atoms true; <c>notrunning()</c> must have turned true.</summary>
    private bool IsTriggered(Job dependant, string key, bool stopped) =>
        !dependant.IsBusy
        && dependant.Definition.Condition is { } condition
        && condition.Atoms.Any(atom => context.Conditions.DependencyKeyOf(atom) == key
            && (stopped || !Conditions.IsExclusion(atom))
            && context.Conditions.Holds(atom, dependant));
}
