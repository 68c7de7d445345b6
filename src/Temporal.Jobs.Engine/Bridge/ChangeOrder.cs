using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>Puts the changes that one look found into the order in which they most likely happened.</summary>
internal sealed class ChangeOrder(JobIndex jobs)
{
    /// <summary>
    /// Lazy, since among changes of the same second the order depends on what has been applied: a start that the rules expect
    /// goes first, and one that they do not expect waits for the ends that may have caused it.
    /// </summary>
    /// <param name="changes">Those of one job must be in order.</param>
    /// <param name="beforeInstant">Called with each time, before its changes are ranked.</param>
    public IEnumerable<ReportedChange> Of(IEnumerable<ReportedChange> changes, Action<Instant> beforeInstant)
    {
        foreach (var together in NeverBackwards(changes).GroupBy(change => change.At).OrderBy(group => group.Key))
        {
            beforeInstant(together.Key);
            foreach (var global in together.OfType<ReportedGlobal>()) yield return global;

            var queues = together.OfType<ReportedStatus>()
                .GroupBy(change => change.Job, (_, own) => new Queue<ReportedStatus>(own))
                .ToList();
            while (queues.Count > 0)
            {
                var best = queues.Min(queue => RankOf(queue.Peek()));
                var next = queues.FindAll(queue => RankOf(queue.Peek()) == best);
                foreach (var queue in best <= Rank.End ? next : next[..1]) yield return queue.Dequeue();
                queues.RemoveAll(queue => queue.Count == 0);
            }
        }
    }

    private static IEnumerable<ReportedChange> NeverBackwards(IEnumerable<ReportedChange> changes)
    {
        var latest = new Dictionary<string, Instant>();
        foreach (var change in changes)
        {
            if (change is not ReportedStatus { Job: var job })
            {
                yield return change;
                continue;
            }

            latest[job] = Instant.Max(change.At, latest.GetValueOrDefault(job, change.At));
            yield return change with { At = latest[job] };
        }
    }

    private Rank RankOf(ReportedStatus change)
    {
        if (jobs[change.Job] is not { } job) return Rank.Expected;
        if (change.Status.HasEnded()) return job.IsBox && HasWorkLeft(job) ? Rank.EndOfBusyBox : Rank.End;
        if (!AutoSysJobs.IsActive(change.Status) || job.State.OwedAt is not null || AutoSysJobs.IsActive(job.Status))
            return Rank.Expected;
        return job.Definition is { BoxName: null, Condition: null } ? Rank.Expected : Rank.UnexpectedStart;
    }

    private bool HasWorkLeft(Job box) =>
        jobs.MembersOf(box).Any(member => AutoSysJobs.IsActive(member.Status) || member.State.OwedAt is not null);

    private enum Rank { Expected, End, UnexpectedStart, EndOfBusyBox }
}
