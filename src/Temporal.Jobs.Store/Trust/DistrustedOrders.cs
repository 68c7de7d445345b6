namespace Temporal.Jobs.Store.Trust;

/// <summary>Remembers which work orders have had a reply that was not trusted, so that each raises only one alarm.</summary>
internal static class DistrustedOrders
{
    /// <summary>Returns false if the order was marked already, or is closed.</summary>
    public static bool Mark(Sql sql, long id) =>
        sql.Execute("update work_order set distrusted = true where id = $1 and not distrusted", id) > 0;
}
