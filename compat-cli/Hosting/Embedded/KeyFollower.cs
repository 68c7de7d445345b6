using Serilog;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Client;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>
/// Runs the instance's own agent, and restarts it whenever the keys in the database change, as after a restore or a rotation. It
/// would otherwise refuse every work order. Its jobs go on meanwhile.
/// </summary>
internal sealed class KeyFollower(LocalAgent agent, Database database, ILogger log)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(2);

    public async Task RunAsync(ITemporalClient client, CancellationToken stop)
    {
        for (var keys = agent.InstanceKeys; ;)
        {
            using var restart = CancellationTokenSource.CreateLinkedTokenSource(stop);
            var running = (agent with { InstanceKeys = keys }).RunAsync(client, log, restart.Token);
            var changed = WaitForOtherKeysAsync(keys, restart.Token);
            var first = await Task.WhenAny(running, changed);
            await restart.CancelAsync();
            if (first == running || stop.IsCancellationRequested)
            {
                await running;
                return;
            }

            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            keys = await changed;
            log.Information("The instance's keys have changed, so its agent starts again with the new ones");
        }
    }

    private async Task<AgentKey[]> WaitForOtherKeysAsync(IReadOnlyList<AgentKey> held, CancellationToken cancel)
    {
        while (true)
        {
            await Task.Delay(CheckInterval, cancel);
            try
            {
                var stored = database.Use(InstanceKeys.ForAgents);
                if (stored.Length > 0 && !stored.Select(key => key.Text).SequenceEqual(held.Select(key => key.Text)))
                    return stored;
            }
            catch (Exception error) when (DatabaseFailures.IsDatabaseError(error))
            {
                // The scheduler reports outages, and an agent works on through them.
            }
        }
    }
}
