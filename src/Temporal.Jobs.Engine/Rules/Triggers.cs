using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Finds the jobs that a change may start, and has them evaluated in the order of the changes.</summary>
internal sealed class Triggers(RuleContext step)
{
    private readonly Queue<(Job Job, TriggerSnapshot? Sighting)> _queue = new();
    private readonly Queue<Job> _boxes = new();

    public void StatusChanged(Job job, JobStatus before, bool ownTreeOnly = false)
    {
        var stopped = before.CountsAsRunning() && !job.Status.CountsAsRunning();
        if (stopped) step.Admission.Reconsider();
        if (!stopped && !job.Status.HasEnded() && job.Status != JobStatus.OnIce) return;

        var root = step.Jobs.RootOf(job);
        var sighting = new TriggerSnapshot(DependencyKey.Job(job.Name), JobFacts.Of(job.State));
        foreach (var dependant in step.Jobs.DependantsOfJob(job.Name, step.Instance))
        {
            // A fellow member goes by the present: if the box starts again meanwhile, the old status is erased for it.
            var isFellow = dependant != root && step.Jobs.RootOf(dependant) == root;
            if ((isFellow || !ownTreeOnly) && IsTriggered(dependant, sighting.Subject, stopped))
                _queue.Enqueue((dependant, isFellow ? null : sighting));
        }
    }

    public void GlobalChanged(string name) => TriggerDependants(DependencyKey.Global(name), stopped: false);

    public void ExternalChanged(string instance, string job, JobFacts? facts, bool triggers)
    {
        var subject = DependencyKey.Job(job, instance);
        var before = step.Estate.ExternalJobs[subject];
        var endedAgain = facts?.LastEnd is { } end && (end != before?.LastEnd || (triggers && facts.Status.HasEnded()));
        var endTurn = endedAgain ? step.NextTurn() : before?.EndTurn ?? 0;
        step.Estate.ExternalJobs[subject] = facts is null ? null : facts with { EndTurn = endTurn };
        if (facts is null || !triggers) return;

        step.Estate.Events.Add(step.Recorder.Line(EventKind.ExternalDependency, null) with
        {
            Job = $"{job}^{instance}",
            Status = facts.Status,
            ExitCode = facts.ExitCode,
        });
        step.Admission.Reconsider();
        TriggerDependants(subject, stopped: before?.Status.CountsAsRunning() == true && !facts.Status.CountsAsRunning());
    }

    /// <summary>Has a job evaluated once the changes in hand are through.</summary>
    public void Later(Job job) => _queue.Enqueue((job, null));

    /// <summary>Has a box that lost a member looked at once the changes in hand are through.</summary>
    public void DecideLater(Job box) => _boxes.Enqueue(box);

    public bool EvaluateNext()
    {
        if (_queue.TryDequeue(out var next))
        {
            if (step.Jobs.Contains(next.Job)) step.Starts.Evaluate(next.Job, next.Sighting);
            return true;
        }
        if (!_boxes.TryDequeue(out var box)) return false;
        if (step.Jobs.Contains(box)) step.BoxEndings.EndIfEmptied(box);
        return true;
    }

    private void TriggerDependants(string subject, bool stopped)
    {
        foreach (var dependant in step.Jobs.DependantsOf(subject))
        {
            if (IsTriggered(dependant, subject, stopped)) Later(dependant);
        }
    }

    /// <summary>A change triggers a job if it leaves one of its atoms true; <c>notrunning()</c> must have turned true.</summary>
    private bool IsTriggered(Job dependant, string subject, bool stopped) =>
        !dependant.IsBusy
        && dependant.Definition.Condition is { } condition
        && condition.Atoms.Any(atom => step.Conditions.DependencyKeyOf(atom) == subject
            && (stopped || !Conditions.IsExclusion(atom))
            && step.Conditions.Holds(atom, dependant));
}
