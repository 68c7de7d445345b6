using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Trust;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Operations;

/// <summary>The keys with which an instance signs. They are read at each use, so a rotation needs no scheduler restart.</summary>
internal sealed class InstanceKeys
{
    private volatile Loaded? _last;

    /// <summary>Returns the keys, with the one that signs first. It creates the instance and its first key if needed.</summary>
    public static AgentKey[] ForAgents(Database database)
    {
        database.Migrate();
        if (database.Use(ForAgents) is [_, ..] keys) return keys;
        database.Use(sql => Add(sql, expectedCount: 0));
        return database.Use(ForAgents);
    }

    /// <summary>Only the login that owns the instance gets the secrets.</summary>
    public static AgentKey[] ForAgents(Sql sql) => SigningKeyTable.Pairs(sql) is [_, ..] pairs
        ? [.. pairs.Select(pair => AgentKey.Of(pair.Public, pair.Private))]
        : Array.ConvertAll(Public(sql), key => new AgentKey(key));

    public static string[] Public(Sql sql) => SigningKeyTable.PublicKeys(sql);

    /// <summary>Adds the key to rotate to. Returns false if there is one already.</summary>
    public static bool AddNext(Sql sql) => Add(sql, expectedCount: 1);

    /// <summary>Deletes the key that signs, so that the next one takes over. Returns false if there is no next one.</summary>
    public static bool SwitchToNext(Sql sql) => SigningKeyTable.DeleteAllButNewest(sql);

    public SigningKey Current(Sql sql)
    {
        var pem = SigningKeyTable.OldestPrivateKey(sql);
        if (pem is null && Public(sql) is []) Add(sql, expectedCount: 0);
        pem ??= SigningKeyTable.OldestPrivateKey(sql)
            ?? throw new StoreException("only the database login that owns the instance can sign for it");
        return (_last = _last is { } last && last.Pem == pem ? last : new(pem, SigningKey.FromPem(pem))).Key;
    }

    private static bool Add(Sql sql, int expectedCount)
    {
        var key = SigningKey.Create();
        return SigningKeyTable.Add(sql, key.Public, key.ToPem(), expectedCount);
    }

    private sealed record Loaded(string Pem, SigningKey Key);
}
