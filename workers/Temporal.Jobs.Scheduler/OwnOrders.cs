using Serilog;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Scheduler.Trust;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Activities;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler;

/// <summary>
/// The orders that a scheduler carries out itself. Anybody who reaches Temporal can ask for these activities, so the argument
/// only says which open order of the ledger is meant.
/// </summary>
internal sealed class OwnOrders(Database database, SmtpOptions? smtp, ILogger log)
{
    private readonly InstanceKeys _keys = new();

    [Activity(Names.ChooseActivity)]
    public async Task<Signed> ChooseAsync(Signed? message)
    {
        var (id, order) = await FindAsync<ChooseOrder>(message);
        var key = await ReadAsync(_keys.Current);
        return key.Sign(new ReplyMessage(id, null) { Answer = await new MachineChooser(database.Instance).ChooseAsync(order) });
    }

    [Activity(Names.MailActivity)]
    public async Task MailAsync(Signed? message) => await new Mailer(smtp).SendAsync((await FindAsync<MailOrder>(message)).Order);

    private async Task<(long Id, T Order)> FindAsync<T>(Signed? message) =>
        message?.Open<OrderMessage>()?.Content.Id is { } id
        && await ReadAsync(sql => WorkOrders.Find(sql, [id])) is [{ Order: T order }]
            ? (id, order)
            : throw new ApplicationFailureException("the ledger holds no such order", nonRetryable: true);

    private async Task<T> ReadAsync<T>(Func<Sql, T> read)
    {
        T result = default!;
        await Persistence.KeepAtAsync(
            "read an order", () => Task.FromResult(result = database.Use(read)), log,
            ActivityExecutionContext.Current.CancellationToken);
        return result;
    }
}
