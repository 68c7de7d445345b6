using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>Replays operators' events, and the recorded statuses that imply such events.</summary>
internal sealed class EventReplay(Processor processor, ReplayState state, DueStarts due)
{
    /// <summary>How many events were replayed, not counting those deduced from a status.</summary>
    public int Count { get; private set; }

    private JobIndex Jobs => processor.Estate.Jobs;

    public void Take(ReplayedEvent recorded)
    {
        var sent = recorded.Event;
        if (sent.Kind == EventKind.SetGlobal)
        {
            if (recorded.IsDeduced && processor.Estate.Globals[sent.Global!]?.Value == sent.Value) return;
            if (recorded.At < processor.Now) processor.Estate.Globals[sent.Global!] = new(sent.Value!, recorded.At);
            else state.Send(sent, $"The global {sent.Global} was set");
        }
        else if (sent.Job!.Split('^') is [var name, var instance])
        {
            if (sent.Status is { } status) state.ApplyRecorded(instance, name, status);
        }
        else if (Jobs[sent.Job] is not { } job)
        {
            return;
        }
        else if (recorded.IsDeduced)
        {
            ApplyStatus(job, sent.Status!.Value);
        }
        else if (sent.Kind == EventKind.ChangePriority)
        {
            due.Reprioritized.Add(job);
        }
        else
        {
            // A hold only puts off a start that is waiting.
            if (sent.Kind == EventKind.OnHold && due[job] is not null) Jobs.Set(job, job.State with { StartPending = true });
            if (sent.Kind is EventKind.OnHold or EventKind.OnIce or EventKind.KillJob or EventKind.OnNoExec) due.Remove(job);
            if (sent.Kind == EventKind.ReleaseResource) due.Freeing(job);
            state.Send(sent, $"{sent.Kind.AutoSysName()} was sent to {job.Name}");
        }
        if (!recorded.IsDeduced) Count++;
    }

    /// <summary>Applies a status that no recorded try led to, unless the engine has reached it by itself.</summary>
    private void ApplyStatus(Job job, JobStatus status)
    {
        var inBoxRun = Jobs.BoxOf(job)?.Status == JobStatus.Running;
        if (status == JobStatus.OnNoExec)
        {
            Jobs.Set(job, job.State with { NoExec = true });
        }
        else if (status.HasEnded())
        {
            if (job.Status == status && (job.IsBox || processor.IsBypassed(job))) return;
            due.Remove(job);
            state.SetStatus(job, status);
        }
        else if (job.Status != status && !job.IsBusy && (status.IsSetAside() || due[job] is null))
        {
            due.Remove(job);
            if (job.Status == JobStatus.OnHold) Jobs.Set(job, job.State with { StartPending = false });
            var hold = status == JobStatus.OnIce ? EventKind.OnIce : EventKind.OnHold;
            if (!inBoxRun) Jobs.Set(job, job.State with { Status = status, StatusAt = processor.Now });
            else if (status == JobStatus.Inactive) state.SetStatus(job, status);
            else state.Send(new(hold) { Job = job.Name }, $"{job.Name} was set aside");
        }
    }
}
