using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>Ends a migration: moved jobs become ordinary ones, and the copies of AutoSys's jobs are deleted.</summary>
internal static class BridgeRetirement
{
    /// <summary>Returns why not, having changed nothing, if a job on one side still depends on one on the other.</summary>
    public static string? Apply(Processor processor)
    {
        var jobs = processor.Estate.Jobs;
        foreach (var job in jobs.All().Where(job => job.State.Side != Side.Here))
        {
            if (jobs.DependantsOfJob(job.Name, processor.Instance)
                .FirstOrDefault(each => each.RunsHere != job.RunsHere) is { } other)
                return $"{other.Name} depends on {job.Name}, which is on the other side, so the bridge is still needed";
        }

        foreach (var job in jobs.All())
        {
            if (!job.RunsHere) jobs.Remove(job);
            else if (job.State.Side == Side.Moved) jobs.Set(job, job.State with { Side = Side.Here });
        }

        return null;
    }
}
