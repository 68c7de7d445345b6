namespace Temporal.Jobs.Store.Trust;

/// <summary><see cref="Store"/> is the id of the agent's claim store.</summary>
internal sealed record KnownAgent(string Machine, string Store, bool IsPinned);

/// <summary>Stores the pins that tie machines to claim stores, so that no other agent can take their names.</summary>
internal static class AgentPinTable
{
    public static string? Of(Sql sql, string machine) =>
        sql.Single("select store from agent_pin where machine = $1", row => row.GetString(0), machine);

    /// <summary>The machines that are pinned, or whose agents have answered a scheduler.</summary>
    public static List<KnownAgent> All(Sql sql) => sql.Query(
        """
        select coalesce(machine, name), coalesce(store, state->>'store'), store is not null
        from machine_state full join agent_pin on machine = name where store is not null or state ? 'store' order by 1
        """,
        row => new KnownAgent(row.GetString(0), row.GetString(1), row.GetBoolean(2)));

    public static int Pin(Sql sql, string machine, string store) => sql.Execute(
        "insert into agent_pin values ($1, $2) on conflict (machine) do update set store = $2", machine, store);

    public static bool Unpin(Sql sql, string machine) =>
        sql.Execute("delete from agent_pin where machine = $1", machine) > 0;
}
