using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>Asks the agents of the jobs that are to move here whether they can run them as their owners.</summary>
internal sealed class AgentCheck(Database database, List<string> roots, List<AgentCheck.Need> needs)
{
    public IReadOnlyList<string> Roots => roots;

    /// <summary>Whether a flag selects nothing here.</summary>
    public bool HasUnknownNames { get; private init; }

    public static AgentCheck Plan(Database database, CutoverRequest request) => Ledger.Inspect(database, (processor, _) =>
    {
        var selection = new CutoverSelection(processor.Estate.Jobs, request.Filter());
        var moving = selection.Roots.FindAll(root => root.State.Side == Side.AutoSys);
        var needs =
            from job in moving.SelectMany(root => processor.Estate.Jobs.DescendantsOf(root).Prepend(root))
            from place in processor.CandidatesFor(job.Saved.Machines)
            select new Need(place.Agent, job.Saved.Owner, job.Name);
        return new AgentCheck(
            database, selection.Roots.ConvertAll(root => root.Name), [.. needs.DistinctBy(need => (need.Agent, need.Owner))])
        {
            HasUnknownNames = selection.Objections.Count > 0,
        };
    });

    /// <summary>Returns what is wrong.</summary>
    public async Task<List<string>> RunAsync(Func<CancellationToken, Task<AgentRequests>> reachAgents, CancellationToken stop)
    {
        if (roots.Count == 0) return [];
        if (database.Use(SchedulerLocks.Read).IsEmpty) return ["no scheduler is running here, so the jobs would not start"];
        if (needs.Count == 0) return [];

        await using var agents = await reachAgents(stop);
        var faults = await Task.WhenAll(needs.GroupBy(need => need.Agent).Select(async agent =>
        {
            try
            {
                var query = new Ping { Owners = [.. agent.Select(need => need.Owner).OfType<string>()] };
                var refused = (await agents.AskAsync(agent.Key, query, stop)).OwnerErrors;
                return refused is null
                    ? [$"the agent for {agent.Key} is too old to say whether it can run jobs as their owners; upgrade it"]
                    : agent.Where(need => refused.ContainsKey(need.Owner ?? ""))
                        .Select(need => $"{need.Job} cannot run on {agent.Key}: {refused[need.Owner!]}").ToList();
            }
            catch (AgentException fault)
            {
                return [$"{agent.First().Job} cannot run: {fault.Message}"];
            }
        }));
        return [.. faults.SelectMany(each => each)];
    }

    /// <summary>An agent and an owner, with one of the jobs that need them.</summary>
    internal sealed record Need(string Agent, string? Owner, string Job);
}
