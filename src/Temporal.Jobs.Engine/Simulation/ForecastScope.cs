using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>Finds the jobs that can decide when some others run, so that a forecast need not simulate the rest.</summary>
internal static class ForecastScope
{
    /// <summary>From this many jobs on, reading all jobs at once is cheaper than reading each by name.</summary>
    public const int ManyJobs = 500;

    public static HashSet<Job> Of(IEnumerable<Job> wanted, JobIndex jobs)
    {
        var (scope, unvisited, hasRivals) = (new HashSet<Job>(), new Queue<Job>(wanted), false);
        while (unvisited.TryDequeue(out var job))
        {
            if (!scope.Add(job)) continue;
            if (scope.Count == ManyJobs) jobs.All();
            var named = new[] { job.Saved, job.Definition }.Distinct().SelectMany(definition => definition.ConditionAtoms())
                .OfType<JobAtom>().Select(atom => jobs[atom.Job]);
            foreach (var other in named.Append(jobs.BoxOf(job)).OfType<Job>().Concat(jobs.MembersOf(job)))
                unvisited.Enqueue(other);

            if (hasRivals || !Competes(job)) continue;
            hasRivals = true;
            foreach (var rival in jobs.All().Where(Competes)) unvisited.Enqueue(rival);
        }
        return scope;
    }

    private static bool Competes(Job job) => job.Definition.JobLoad > 0 || job.Priority > 0 || job.Definition.Resources.Count > 0;
}
