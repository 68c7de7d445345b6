using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Removes jobs. A process that is running goes on, and its end is still recorded.</summary>
internal sealed class Deletion(RuleContext step)
{
    /// <summary>For an event or a timer, where no statement can be warned: the history of each dependant tells of it.</summary>
    public void Delete(Job job, bool withMembers)
    {
        List<Job> deleted = withMembers ? [job, .. step.Jobs.DescendantsOf(job)] : [job];
        Remove(job, withMembers);
        foreach (var name in deleted.Select(each => each.Name))
        {
            foreach (var dependant in step.Jobs.DependantsOfJob(name, step.Instance))
                step.Recorder.Comment(dependant, $"{name} was deleted, so the condition of {dependant.Name} on it is now false.");
        }
    }

    /// <summary>The box that the job leaves is looked at once the whole input is applied.</summary>
    public void Remove(Job job, bool withMembers)
    {
        if (step.Jobs.BoxOf(job) is { } box) step.Triggers.DecideLater(box);
        foreach (var member in step.Jobs.MembersOf(job).ToList())
        {
            if (withMembers)
            {
                Remove(member, withMembers: true);
                continue;
            }
            var attributes = member.Saved.Attributes.With([new JilPair("box_name", "", default)]);
            step.Jobs.Redefine(member, JobReader.Read(member.Name, attributes), member.State);
            Moved(member);
        }
        step.Endings.Abandon(job);
        step.Resources.ReleaseAll(job);
        step.Jobs.Remove(job);
        step.Admission.Reconsider();
    }

    /// <summary>A job has a new box, or none. It keeps a turn that it was waiting for only if that box is running too.</summary>
    public void Moved(Job job)
    {
        foreach (var descendant in step.Jobs.DescendantsOf(job)) step.Jobs.Set(descendant, descendant.State);
        if (job.State.Attempt is { RejoinsBox: true } && !step.Boxes.IsInRun(job))
            step.UpdateAttempt(job, attempt => attempt with { RejoinsBox = false });
        if (job.Status.IsSetAside() && !step.Boxes.IsInRun(job)) step.Boxes.Close(job, killsMembers: false);
        if (job.Status == JobStatus.Activated && !step.Boxes.IsInRun(job)) step.Boxes.Deactivate(job);
    }
}
