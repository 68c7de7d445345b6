namespace Temporal.Jobs.Store.Trust;

/// <summary>Stores the instance's signing keys. The oldest one signs; a second exists only during a rotation.</summary>
internal static class SigningKeyTable
{
    /// <summary>Oldest first. It is empty for a login that may not read the private keys.</summary>
    public static List<(string Public, string Private)> Pairs(Sql sql) =>
        sql.Single("select has_table_privilege('signing_key', 'select')", row => row.GetBoolean(0))
            ? sql.Query(
                "select public_key, private_key from signing_key order by id", row => (row.GetString(0), row.GetString(1)))
            : [];

    public static string[] PublicKeys(Sql sql) =>
        sql.Single("select keys from public_keys", row => row.GetFieldValue<string[]>(0))!;

    public static string? OldestPrivateKey(Sql sql) =>
        sql.Single("select private_key from signing_key order by id limit 1", row => row.GetString(0));

    /// <summary>
    /// Adds a key if there are exactly <paramref name="expectedCount"/>. Of two callers at once only one succeeds, since both
    /// choose the same id.
    /// </summary>
    public static bool Add(Sql sql, string publicKey, string privateKey, int expectedCount) => sql.Execute(
        """
        insert into signing_key select coalesce(max(id), 0) + 1, $1, $2 from signing_key having count(*) = $3
        on conflict do nothing
        """,
        publicKey, privateKey, expectedCount) > 0;

    public static bool DeleteAllButNewest(Sql sql) =>
        sql.Execute("delete from signing_key where id < (select max(id) from signing_key)") > 0;
}
