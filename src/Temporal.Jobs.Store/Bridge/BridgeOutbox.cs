using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Bridge;

/// <summary>With <see cref="Tries"/> above 0, AutoSys may have the change already.</summary>
internal sealed record QueuedChange(long Id, OutgoingChange Change, int Tries);

/// <summary>What AutoSys has yet to be told. Rows are written with the change itself, so none is lost while it is away.</summary>
internal static class BridgeOutbox
{
    public static void Write(Batch batch, Estate estate, string channel)
    {
        if (estate.Outgoing.Count == 0) return;
        batch.Add(
            """
            with added as (
                insert into bridge_outbox (change)
                select change from bridge, jsonb_array_elements($1::jsonb) with ordinality as given (change, place) order by place
                returning id)
            select pg_notify($2, '') from added limit 1
            """,
            Json.Write(estate.Outgoing), channel);
    }

    public static List<QueuedChange> First(Sql sql, int limit) => sql.Query(
        "select id, change, tries from bridge_outbox order by id limit $1",
        row => new QueuedChange(row.GetInt64(0), row.GetJson<OutgoingChange>(1), row.GetInt32(2)), limit);

    public static bool IsEmpty(Sql sql) => !sql.Single("select from bridge_outbox limit 1", _ => true);

    public static List<string> GlobalNames(Sql sql) =>
        sql.Query("select distinct change->>'name' from bridge_outbox where change ? 'value'", row => row.GetString(0));

    public static void CountTry(Sql sql, long id) => sql.Execute("update bridge_outbox set tries = tries + 1 where id = $1", id);

    public static void Remove(Sql sql, IEnumerable<long> ids) =>
        sql.Execute("delete from bridge_outbox where id = any($1)", ids.ToArray());
}
