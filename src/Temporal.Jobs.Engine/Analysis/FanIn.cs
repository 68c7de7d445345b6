using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>
/// Warns of a job that waits for several others: it starts again when one of them succeeds again, if the rest still show their
/// old SUCCESS.
/// </summary>
internal static class FanIn
{
    public static Lint? Check(RuleContext context, Job job)
    {
        // A box or a start time allows one run; a look-back or a global is the author's own guard.
        if (job.Saved is not { BoxName: null, Condition: Chain condition, Dates: null or { SetsStartTimes: false } }) return null;
        var needed = Conjuncts(condition).ToList();
        if (needed.Any(atom => atom is GlobalAtom or JobAtom { LookBack: not null })) return null;

        var inputs = needed.Where(IsEnd).Select(context.JobOf).OfType<Job>().ToList();
        var inputSet = inputs.ToHashSet();
        return inputs.Where(input => !RestartsFirst(context.Jobs.RootOf(input)))
            .DistinctBy(input => StartKey(context.Jobs.RootOf(input))).Take(2).ToList() is [var one, var other]
            ? new(job, "condition", "stale-fan-in",
                $"{job.Name} can start again when either of {one.Name} and {other.Name} succeeds, on the other's old success")
            : null;

        // Dependants start in the order defined, so this job has lost its old status by the time the fan-in is evaluated.
        bool RestartsFirst(Job root) => root.Id < job.Id && root.Saved is { Dates: null, Condition: Atom atom }
            && IsEnd(atom) && context.JobOf(atom) is { } leader && inputSet.Contains(leader);
    }

    private static bool IsEnd(Atom atom) => atom is StatusAtom { Test: StatusTest.Success or StatusTest.Done };

    /// <summary>The atoms without which the condition cannot hold: those after its last OR.</summary>
    private static IEnumerable<Atom> Conjuncts(Condition condition)
    {
        if (condition is not Chain chain) return [(Atom)condition];
        var last =
            chain.Links.Reverse().TakeWhile(link => link.Connective == Connective.And).Select(link => link.Operand).ToList();
        if (last.Count == chain.Links.Count) last.Add(chain.First);
        return Enumerable.Reverse(last).SelectMany(Conjuncts);
    }

    /// <summary>
    /// A key that is equal for top-level jobs that start at the same moment, and so lose their old statuses together.
    /// </summary>
    private static string StartKey(Job root)
    {
        var job = root.Saved;
        if (job is { Condition: null, Dates: null or { SetsStartTimes: false } }) return job.Name;
        var times = job.Dates is not { } dates ? "" : string.Join(
            ';', string.Join(',', dates.DaysOfWeek), string.Join(',', dates.StartTimes), string.Join(',', dates.StartMinutes),
            dates.RunCalendar, dates.ExcludeCalendar, dates.RunWindow, job.TimeZone);
        return $"{(job.Condition is null ? "" : ConditionText.Format(job.Condition))};{times}";
    }
}
