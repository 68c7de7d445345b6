using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Finds the jobs that only force can start. Those that merely follow such a job are not reported.</summary>
internal sealed class Deadlocks
{
    private const string Code = "never-starts";
    private const int MaxNamesShown = 6;

    private readonly RuleContext _step;
    private readonly Dictionary<Job, (Gate Starts, Gate Ends)> _gates;

    public Deadlocks(RuleContext step, IReadOnlyList<Job> jobs)
    {
        _step = step;
        _gates = jobs.ToDictionary(job => job, _ => (Gate.All(), Gate.Any()));
        foreach (var job in jobs) Wire(job);
        Gate.Settle(_gates.Values.SelectMany(gates => new[] { gates.Starts, gates.Ends }));
    }

    public bool CanStart(Job job) => _gates[job].Starts.IsOpen;

    public IEnumerable<Lint> Find()
    {
        var stuck = _gates.Keys.Where(job => !CanStart(job)).OrderBy(job => job.Id).ToList();
        return stuck.Select(WaitForOwnBox).OfType<Lint>().Concat(Circles(stuck));
    }

    private void Wire(Job job)
    {
        var (starts, ends) = _gates[job];
        var box = _step.Jobs.BoxOf(job);
        if (box is not null) starts.After(_gates[box].Starts);
        starts.After(Gate.Of(job.Saved.Condition, atom => OwnBoxIn(atom, job) is null ? Outcome(atom) : Gate.Constant(false)));

        ends.After(job.IsBox ? Gate.All(starts, BoxEnds(job)) : starts);
        if (job.Status == JobStatus.OnIce || (box is null && job.Status.HasEnded())) ends.After(Gate.Constant(true));
    }

    private Gate Outcome(Atom atom) =>
        !Conditions.IsExclusion(atom) && _step.JobOf(atom) is { } other ? _gates[other].Ends : Gate.Constant(true);

    private Gate BoxEnds(Job box)
    {
        var members = _step.Jobs.MembersOf(box);
        Condition?[] verdicts = [box.Saved.BoxSuccess, box.Saved.BoxFailure];
        return Gate.Any(
        [
            // A member with dates may have the day off, and then does not count.
            Gate.All(members.Where(member => member.Saved.Dates is null).Select(member => _gates[member].Ends)),
            .. members.Where(member => member.Saved.BoxTerminator).Select(member => _gates[member].Ends),
            .. verdicts.OfType<Condition>().Select(verdict => Gate.Of(verdict, Outcome)),
            Gate.Constant(box.Saved.TermRunTime is not null || box.Saved.JobTerminator),
        ]);
    }

    /// <summary>A member starts only while the boxes around it are RUNNING, and no test is true of that status.</summary>
    private Job? OwnBoxIn(Atom atom, Job job)
    {
        if (_step.JobOf(atom) is not { IsBox: true } named) return null;
        var box = _step.Jobs.BoxOf(job);
        while (box is not null && box != named) box = _step.Jobs.BoxOf(box);
        return box;
    }

    private Lint? WaitForOwnBox(Job job)
    {
        var holds = Gate.Of(job.Saved.Condition, atom => Gate.Constant(OwnBoxIn(atom, job) is null));
        Gate.Settle(holds);
        if (holds.IsOpen) return null;
        var box = job.Saved.Condition!.Atoms.Select(atom => OwnBoxIn(atom, job)).OfType<Job>().First();
        return new(job, "condition", Code, $"{job.Name} can never start: it waits for its own box {box.Name} to stop running");
    }

    /// <summary>Following one shut input from each gate either ends, meets an earlier walk, or goes round.</summary>
    private IEnumerable<Lint> Circles(List<Job> stuck)
    {
        var jobAt = stuck.ToDictionary(job => _gates[job].Starts);
        var seen = new HashSet<Gate>();
        foreach (var job in stuck)
        {
            var walk = new List<Gate>();
            var gate = _gates[job].Starts;
            for (; gate is not null && seen.Add(gate); gate = gate.FirstShutInput) walk.Add(gate);
            if (gate is not null && walk.IndexOf(gate) is >= 0 and var entry)
                yield return Circle([.. walk.Skip(entry).Select(jobAt.GetValueOrDefault).OfType<Job>()]);
        }
    }

    private Lint Circle(List<Job> circle)
    {
        // A member of a stuck box is in the circle through no fault of its own condition.
        var first = circle.Where(job => _step.Jobs.BoxOf(job) is not { } box || CanStart(box)).MinBy(job => job.Id)!;
        var at = circle.IndexOf(first);
        var others = circle[(at + 1)..].Concat(circle[..at]).Take(MaxNamesShown).Select(Described).ToList();
        if (circle.Count - 1 > others.Count) others.Add($"{circle.Count - 1 - others.Count} more");
        var wait = others.Count == 0 ? "itself" : string.Join(", which waits for ", others.Append(Described(first)));
        return new(first, "condition", Code, $"{first.Name} can never start: it waits for {wait}");

        static string Described(Job job) => job.Saved.BoxName is { } box ? $"{job.Name} in {box}" : job.Name;
    }
}
