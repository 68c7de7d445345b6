using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Operations;

/// <summary>The keys with which an instance signs. They are read at each use, so a rotation needs no scheduler restart.</summary>
internal sealed class InstanceKeys
{
    private volatile Loaded? _last;

    /// <summary>The one that signs comes first. Makes the instance and its first key if need be.</summary>
    public static AgentKey[] ForAgents(Database database)
    {
        database.Migrate();
        if (database.Use(ForAgents) is [_, ..] keys) return keys;
        database.Use(sql => Add(sql, ifThereAre: 0));
        return database.Use(ForAgents);
    }

    /// <summary>Only the login that owns the instance gets the secrets.</summary>
    public static AgentKey[] ForAgents(Sql sql) =>
        sql.Single("select has_table_privilege('signing_key', 'select')", row => row.GetBoolean(0))
        && sql.Query(
            "select public_key, private_key from signing_key order by id",
            row => AgentKey.Of(row.GetString(0), row.GetString(1))) is [_, ..] keys
            ? [.. keys]
            : Array.ConvertAll(Public(sql), key => new AgentKey(key));

    public static string[] Public(Sql sql) => sql.Single("select keys from public_keys", row => row.GetFieldValue<string[]>(0))!;

    /// <summary>False if there is a next key already.</summary>
    public static bool AddNext(Sql sql) => Add(sql, ifThereAre: 1);

    /// <summary>Destroys the key that signs. False if there is no next one.</summary>
    public static bool SwitchToNext(Sql sql) =>
        sql.Execute("delete from signing_key where id < (select max(id) from signing_key)") > 0;

    public SigningKey Current(Sql sql)
    {
        var pem = Oldest(sql);
        if (pem is null && Public(sql) is []) Add(sql, ifThereAre: 0);
        pem ??= Oldest(sql) ?? throw new StoreException("only the database login that owns the instance can sign for it");
        return (_last = _last is { } last && last.Pem == pem ? last : new(pem, SigningKey.FromPem(pem))).Key;
    }

    private static string? Oldest(Sql sql) =>
        sql.Single("select private_key from signing_key order by id limit 1", row => row.GetString(0));

    /// <summary>Of two that add at once, one does: they choose the same id.</summary>
    private static bool Add(Sql sql, int ifThereAre)
    {
        var key = SigningKey.Create();
        return sql.Execute(
            """
            insert into signing_key select coalesce(max(id), 0) + 1, $1, $2 from signing_key having count(*) = $3
            on conflict do nothing
            """,
            key.Public, key.ToPem(), ifThereAre) > 0;
    }

    private sealed record Loaded(string Pem, SigningKey Key);
}
