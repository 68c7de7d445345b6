using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler;

/// <summary>
/// Opens workflows for timers that come near, and again for those that were terminated or lost with their namespace.
/// </summary>
internal sealed class Sweeper(ITemporalClient client, Ledger ledger, ILogger log)
{
    public Task RunAsync(TimeSpan interval, CancellationToken stop) => Persistence.KeepAtAsync(
        "look for lost workflows",
        async () =>
        {
            while (true)
            {
                await ledger.ChangeAsync(
                    change =>
                    {
                        Lanes.OpenForTimers(change);
                        change.NotifySchedulers();
                    },
                    stop);
                await Parallel.ForEachAsync(
                    ledger.Database.Use(Lanes.ThoughtOpen),
                    new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = stop }, ReopenIfLostAsync);
                await Task.Delay(interval, stop);
            }
        },
        log,
        stop);

    private async ValueTask ReopenIfLostAsync(Lane lane, CancellationToken stop)
    {
        var id = Names.WorkflowId(ledger.Database.Instance, lane.Name);
        if (await IsRunningAsync(id, stop)) return;
        if (!ledger.Database.Use(sql => Lanes.WakeIn(sql, lane, TimeSpan.Zero))) return;
        ledger.Database.Use(sql => sql.Execute("select pg_notify($1, '')", ledger.Database.WorkChannel));
        log.Information("The workflow {Id} is not running, and is opened again from the ledger", id);
    }

    private async Task<bool> IsRunningAsync(string id, CancellationToken stop)
    {
        try
        {
            var description = await client.GetWorkflowHandle(id)
                .DescribeAsync(new() { Rpc = new() { CancellationToken = stop } });
            return description.Status == WorkflowExecutionStatus.Running;
        }
        catch (RpcException error) when (error.Code == RpcException.StatusCode.NotFound)
        {
            return false;
        }
    }
}
