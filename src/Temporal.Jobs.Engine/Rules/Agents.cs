using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>A real machine that could take a job, with the limits that apply the way the job named it.</summary>
internal sealed record CandidateMachine(
    string Machine, string Agent, int? MaxLoad, double Factor, string? Pool, int? PoolMaxLoad);

/// <summary>
/// Knows which agents could take a job, and whether they answer. An agent is probed only when a job needs to know of it, or
/// when its heartbeats begin or stop.
/// </summary>
internal sealed class Agents(RuleContext context)
{
    public const string Local = "localhost";

    private static readonly Duration ReadingLifetime = Duration.FromSeconds(30);

    public MachineState this[string name] => context.Estate.MachineStates[name] ?? new();

    public List<CandidateMachine> CandidatesFor(IEnumerable<string> machines) => [.. machines.SelectMany(CandidatesFor)];

    /// <summary>Of those whose agents answer, the one with the most idle CPU times its factor, then the least load.</summary>
    public CandidateMachine? BestOf(IEnumerable<CandidateMachine> candidates) => candidates
        .Where(candidate => this[candidate.Agent].SilentSince is null)
        .OrderByDescending(candidate => candidate.Factor * this[candidate.Agent].IdlePercent)
        .ThenBy(candidate => this[candidate.Machine].Load)
        .FirstOrDefault();

    /// <summary>The name that a real machine's agent answers to, which is not always the machine's.</summary>
    public string AgentOf(string machine) =>
        context.Settings.LocalOnly ? Local : context.Estate.Machines[machine]?.NodeName?.ToLowerInvariant() ?? machine;

    public void AddLoad(JobTry held, int sign)
    {
        if (held.Load == 0) return;
        foreach (var name in new[] { held.Machine, held.Pool }.OfType<string>().Distinct())
            context.Estate.MachineStates[name] = this[name] with { Load = this[name].Load + (sign * held.Load) };
    }

    /// <summary>Probes an agent that has never answered, or whose CPU reading is wanted and old.</summary>
    public void ProbeIfUnknown(string agent, bool needsReading)
    {
        if (this[agent].Store is null || (needsReading && this[agent].ReadAt < context.Now - ReadingLifetime)) Probe(agent);
    }

    public void Probe(string agent)
    {
        if (this[agent].SilentSince is not null) return;
        context.Estate.MachineStates[agent] = this[agent] with { SilentSince = context.Now };
        context.Estate.Orders.Add(new(WorkflowKey.OfMachine(agent), new ProbeOrder(agent)));
    }

    /// <summary>When an unanswered probe makes the agent count as away; null if no probe is pending.</summary>
    public Instant? OverdueAt(string agent) =>
        this[agent].SilentSince + Duration.FromSeconds(context.Settings.AgentPatienceSeconds);

    /// <summary>An agent that reports on its jobs is busy, not away, even if its probe waits behind them.</summary>
    public void RecordActivity(string agent)
    {
        if (this[agent].SilentSince is not null)
            context.Estate.MachineStates[agent] = this[agent] with { SilentSince = context.Now };
    }

    public void Answered(string agent, MachineReading reading)
    {
        if (this[agent].MissingSince is not null)
        {
            var text = $"The agent for {agent} answers again.";
            context.Estate.Events.Add(context.Recorder.Line(EventKind.Comment, null) with { Machine = agent, Text = text });
        }
        context.Estate.MachineStates[agent] = this[agent] with
        {
            Store = reading.Store,
            IdlePercent = reading.IdlePercent,
            ReadAt = context.Now,
            SilentSince = null,
            MissingSince = null,
        };
        context.Admission.Reconsider();
    }

    private IEnumerable<CandidateMachine> CandidatesFor(string name) =>
        context.Estate.Machines[name] is { Members.Count: > 0 } pool
            ? pool.Members.Select(member =>
                Real(member.Name, member.MaxLoad, member.Factor) with { Pool = name, PoolMaxLoad = pool.MaxLoad })
            : [Real(name, null, null)];

    private CandidateMachine Real(string name, int? maxLoad, double? factor)
    {
        var machine = context.Estate.Machines[name];
        return new(name, AgentOf(name), maxLoad ?? machine?.MaxLoad, factor ?? machine?.Factor ?? 1, null, null);
    }
}
