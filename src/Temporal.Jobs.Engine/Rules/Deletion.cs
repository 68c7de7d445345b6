using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Removes jobs. A process that is running goes on, and its end is still recorded.</summary>
internal sealed class Deletion(RuleContext context)
{
    /// <summary>
    /// For an event or a timer, where there is no JIL statement to attach a warning to: a comment goes into each dependant's
    /// history.
    /// </summary>
    public void Delete(Job job, bool withMembers)
    {
        List<Job> deleted = withMembers ? [job, .. context.Jobs.DescendantsOf(job)] : [job];
        Remove(job, withMembers);
        foreach (var name in deleted.Select(each => each.Name))
        {
            foreach (var dependant in context.Jobs.DependantsOfJob(name, context.Instance))
            {
                var value = context.Conditions.NeedsDefined(dependant.Definition, name) ? "false" : "true";
                context.Recorder.Comment(
                    dependant, $"{name} was deleted, so the condition of {dependant.Name} on it is now {value}.");
            }
        }
    }

    /// <summary>The box that the job leaves is re-evaluated once the whole input is applied.</summary>
    public void Remove(Job job, bool withMembers)
    {
        if (context.Jobs.BoxOf(job) is { } box) context.Triggers.EvaluateBoxLater(box);
        foreach (var member in context.Jobs.MembersOf(job).ToList())
        {
            if (withMembers)
            {
                Remove(member, withMembers: true);
                continue;
            }
            var attributes = member.Saved.Attributes.With([new JilPair("box_name", "", default)]);
            context.Jobs.Redefine(member, JobReader.Read(member.Name, attributes), member.State);
            Moved(member);
        }
        context.Endings.Abandon(job);
        context.Resources.ReleaseAll(job);
        context.Jobs.Remove(job);
        context.Admission.Reconsider();
    }

    /// <summary>
    /// A job has a new box, or none. If it was waiting to start in its old box, it goes on waiting only if the new box is
    /// running too.
    /// </summary>
    public void Moved(Job job)
    {
        foreach (var descendant in context.Jobs.DescendantsOf(job)) context.Jobs.Set(descendant, descendant.State);
        if (!job.RunsHere) return;
        if (job.State.Attempt is { RejoinsBox: true } && !context.Boxes.IsInRun(job))
            context.UpdateAttempt(job, attempt => attempt with { RejoinsBox = false });
        if (job.Status.IsSetAside() && !context.Boxes.IsInRun(job)) context.Boxes.Close(job, killsMembers: false);
        if (job.Status == JobStatus.Activated && !context.Boxes.IsInRun(job)) context.Boxes.Deactivate(job);
    }
}
