using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Queues;

/// <summary><see cref="OnlyHolder"/> is the execution that was handed the order, if no other was.</summary>
internal sealed record StoredOrder(long Id, WorkOrder Order, string? OnlyHolder, int Size)
{
    /// <summary>
    /// <see cref="WorkOrders.StartsAround"/> for the first start of its page. <see cref="WorkOrders.Take"/> counts it in the same
    /// query; it is null for an order that was read in another way.
    /// </summary>
    public long? StartsAround { get; init; }
}

/// <summary>The orders that are not yet answered. Ids are given out under the instance lock, so one is a safe cursor.</summary>
internal static class WorkOrders
{
    private const string Columns = "id, payload, case when not shared then taken_by end, size";

    /// <summary>More than a step's result can hold, so that a page which is full still shows that orders are left.</summary>
    private const string BytesPerTake = "2097152";

    /// <summary>A minute, since ids count microseconds.</summary>
    private const string BurstWindow = "60000000";

    /// <summary>A restored database must not give out an id again: a workflow may be past it, or hold an answer to it.</summary>
    private const string KeepIdsUpWithClock = """
        select setval(ids, greatest(nextval(ids), (date_part('epoch', clock_timestamp()) * 1e6)::bigint))
        from pg_get_serial_sequence('work_order', 'id') as ids
        """;

    public static void Write(Batch batch, Estate estate)
    {
        var tries = estate.Tries.Changes;
        batch.AddForKeys(
            "delete from work_order where try_id = any($1)",
            tries.Where(change => change.Value is null).Select(change => change.Name));

        // A kill outlives its try: the shell may be gone while others of its process group still need the next signal.
        batch.AddForKeys(
            "delete from work_order where is_start and try_id = any($1)",
            tries.Where(change => change.Value is { EndedAt: not null, Ticket: not null }).Select(change => change.Name));
        if (estate.Orders.Count > 0) batch.Add(KeepIdsUpWithClock);
        batch.Insert("work_order", estate.Orders.Select(issued => new
        {
            Lane = issued.Workflow.Name,
            IsStart = issued.Order is StartOrder,
            TryId = ((issued.Order as StartOrder)?.Ticket ?? (issued.Order as SignalOrder)?.Ticket)?.Id,
            Payload = issued.Order,
        }));
    }

    public static List<StoredOrder> Find(Sql sql, long[] ids) =>
        ids.Length == 0 ? [] : sql.Query($"select {Columns} from work_order where id = any($1) order by id", Read, ids);

    public static StartOrder? StartOf(Sql sql, string tryId) =>
        sql.Single($"select {Columns} from work_order where is_start and try_id = $1", Read, tryId)?.Order as StartOrder;

    /// <summary>Counts the instance's open starts that were issued after this order, or less than a minute before it.</summary>
    public static long StartsAround(Sql sql, long id) =>
        sql.Single($"select count(*) from work_order where is_start and id > $1 - {BurstWindow}", row => row.GetInt64(0), id);

    /// <summary>How many starts, up to an order, were handed out after a time and are not yet known to have started.</summary>
    public static int UnderWay(Sql sql, WorkflowKey workflow, long upTo, Instant takenAfter) => sql.Single(
        """
        select count(*)::int from work_order o where lane = $1 and is_start and id <= $2 and taken_at > $3
        and (select started_at from job_run r where r.id = o.try_id) is null
        """,
        row => row.GetInt32(0), workflow.Name, upTo, takenAfter);

    public static void Close(Batch batch, IEnumerable<long> ids) =>
        batch.AddForKeys("delete from work_order where id = any($1)", ids);

    /// <summary>
    /// Hands a workflow's next orders to an execution. Starts have a cursor of their own, so that kills pass a queue of them.
    /// </summary>
    public static List<StoredOrder> Take(
        Sql sql, WorkflowKey workflow, string execution, (long After, int Limit) starts, (long After, int Limit) others) =>
        sql.Query(
            $"""
            with taken as (
                update work_order
                set taken_by = coalesce(taken_by, $2), taken_at = now(), shared = shared or coalesce(taken_by <> $2, false)
                where id = any(array(
                    (select id from (
                        select id, sum(size) over (order by id) - size as before from work_order
                        where lane = $1 and is_start and id > $3 order by id limit $4) as next
                     where before < {BytesPerTake})
                    union all
                    (select id from work_order where lane = $1 and not is_start and id > $5 order by id limit $6)))
                returning *)
            select {Columns},
                   (select count(*) from work_order
                    where is_start and id > (select min(id) from taken where is_start) - {BurstWindow})
            from taken order by id
            """,
            row => Read(row) with { StartsAround = row.GetInt64(4) },
            workflow.Name, execution, starts.After, starts.Limit, others.After, others.Limit);

    private static StoredOrder Read(Npgsql.NpgsqlDataReader row) =>
        new(row.GetInt64(0), row.GetJson<WorkOrder>(1), row.GetStringOrNull(2), row.GetInt32(3));
}
