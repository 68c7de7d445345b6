using Serilog.Core;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>How the operators' commands reach the instance's database and its agents.</summary>
internal static class InstanceConnections
{
    public static Database OpenDatabase()
    {
        var location = InstanceLocator.Locate();
        return Database.Open(location.Database, location.Name);
    }

    public static async Task<AgentRequests> ReachAgentsAsync(Database database, CancellationToken cancel)
    {
        var temporal = TemporalConnector.Locate(InstanceHome.FromEnvironment());
        return Agents(await TemporalConnector.ConnectAsync(temporal, Logger.None, cancel), database);
    }

    public static AgentRequests Agents(Temporalio.Client.ITemporalClient client, Database database) =>
        new(client, database, TimeSpan.FromSeconds(database.Use(InstanceRow.Read).Settings.AgentPatienceSeconds));

    /// <summary>Asks many agents at once, so that all those that are down share one timeout.</summary>
    public static async Task<(AgentAnswer? Answer, AgentException? Fault)[]> AskEachAsync(
        Database database, IEnumerable<string> names, AgentQuery query, CancellationToken cancel)
    {
        await using var agents = await ReachAgentsAsync(database, cancel);
        return await Task.WhenAll(names.Select(async Task<(AgentAnswer?, AgentException?)> (name) =>
        {
            try
            {
                return (await agents.AskAsync(name, query, cancel), null);
            }
            catch (AgentException fault)
            {
                return (null, fault);
            }
        }));
    }
}
