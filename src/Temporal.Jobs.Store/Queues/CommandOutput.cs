namespace Temporal.Jobs.Store.Queues;

/// <summary>
/// The long output of a command that a scheduler ran for a job. It is stored, since another scheduler may be asked for the
/// next page.
/// </summary>
internal static class CommandOutput
{
    /// <summary>Stores all pages but the first, which the caller returns at once. Output over an hour old is deleted.</summary>
    public static int Save(Sql sql, string key, List<byte[]> pages)
    {
        using var transaction = sql.Connection.BeginTransaction();
        sql.Execute("delete from command_output where key = $1 or kept_at < now() - interval '1 hour'", key);
        foreach (var (number, page) in pages.Index().Skip(1))
            sql.Execute("insert into command_output (key, page, bytes) values ($1, $2, $3)", key, number, page);
        transaction.Commit();
        return pages.Count;
    }

    public static byte[]? Page(Sql sql, string key, int number) => sql.Single(
        "select bytes from command_output where key = $1 and page = $2", row => row.GetFieldValue<byte[]>(0), key, number);
}
