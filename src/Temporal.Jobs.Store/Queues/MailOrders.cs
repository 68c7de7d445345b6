using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Store.Queues;

/// <summary>Records which recipients have yet to get a mail.</summary>
internal static class MailOrders
{
    /// <summary>Replaces an open order with one for fewer recipients, so that no later attempt reaches the others.</summary>
    public static int Replace(Sql sql, long id, MailOrder remaining) =>
        sql.Execute("update work_order set payload = $2::jsonb where id = $1", id, Json.Write<WorkOrder>(remaining));
}
