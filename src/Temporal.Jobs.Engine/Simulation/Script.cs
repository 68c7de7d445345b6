using NodaTime;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>What a script says of one job. A null part falls back to <see cref="TryPlan.Default"/>.</summary>
internal sealed record ScriptedJob(Duration? Takes, IReadOnlyList<int>? Exits);

/// <summary>A simulation's script. Its events are in order of time, with those that were cancelled left out.</summary>
internal sealed record Script(
    IReadOnlyDictionary<string, ScriptedJob> Jobs, IReadOnlyList<TimedEvent> Events, IReadOnlyList<Problem> Problems)
{
    public static Script Empty { get; } = new(new Dictionary<string, ScriptedJob>(), [], []);

    /// <summary>
    /// A planner counts each job's tries, so it serves one simulation. The script's durations override
    /// <paramref name="usuallyTakes"/>.
    /// </summary>
    public TryPlanner NewPlanner(Func<string, Duration?>? usuallyTakes = null)
    {
        var triesSoFar = new Dictionary<string, int>();
        return ticket =>
        {
            var usual = TryPlan.Default with { Takes = usuallyTakes?.Invoke(ticket.Job) ?? TryPlan.Default.Takes };
            if (!Jobs.TryGetValue(ticket.Job, out var job)) return usual;
            var exits = job.Exits ?? [TryPlan.Default.ExitCode];
            var position = Math.Min(triesSoFar.GetValueOrDefault(ticket.Job), exits.Count - 1);
            triesSoFar[ticket.Job] = position + 1;
            return new(job.Takes ?? usual.Takes, exits[position]) { IsAssumed = job.Takes is null };
        };
    }
}
