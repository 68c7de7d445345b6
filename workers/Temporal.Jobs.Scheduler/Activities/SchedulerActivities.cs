using Serilog;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Activities;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Activities;

/// <summary>
/// The orders that a scheduler carries out itself. Anybody who reaches Temporal can ask for these activities, so the argument
/// only says which open order of the ledger is meant.
/// </summary>
internal sealed class SchedulerActivities(Database database, SmtpOptions? smtp, ILogger log)
{
    private readonly InstanceKeys _keys = new();

    [Activity(Names.ChooseActivity)]
    public async Task<Signed> ChooseAsync(Signed? message)
    {
        var (id, order) = await FindAsync<ChooseOrder>(message);
        var key = await UseDatabaseAsync(_keys.Current);
        return key.Sign(new ReplyMessage(id, null) { Answer = await new MachineChooser(database.Instance).ChooseAsync(order) });
    }

    /// <summary>
    /// Fails if a recipient was refused, after cutting the order down to those. So Temporal's retries reach only them, and the
    /// one alarm that a failed mail raises names only them.
    /// </summary>
    [Activity(Names.MailActivity)]
    public async Task MailAsync(Signed? message)
    {
        var (id, order) = await FindAsync<MailOrder>(message);
        var refused = await new Mailer(smtp).SendAsync(order, ActivityExecutionContext.Current.CancellationToken);
        if (refused.Count == 0) return;

        var remaining = order with { To = refused.ConvertAll(each => each.Recipient) };
        await UseDatabaseAsync(sql => MailOrders.Replace(sql, id, remaining));
        throw new ApplicationFailureException(
            string.Join("; ", refused.Select(each => refused.Count == 1 ? each.Cause : $"{each.Recipient}: {each.Cause}")),
            nonRetryable: !refused.Exists(each => each.IsTemporary));
    }

    private async Task<(long Id, T Order)> FindAsync<T>(Signed? message) =>
        message?.Verify<OrderMessage>()?.Content.Id is { } id
        && await UseDatabaseAsync(sql => WorkOrders.Find(sql, [id])) is [{ Order: T order }]
            ? (id, order)
            : throw new ApplicationFailureException("the ledger holds no such order", nonRetryable: true);

    private async Task<T> UseDatabaseAsync<T>(Func<Sql, T> work)
    {
        T result = default!;
        await OutageRetry.RunAsync(
            "reach an order", () => Task.FromResult(result = database.Use(work)), log,
            ActivityExecutionContext.Current.CancellationToken);
        return result;
    }
}
