using Npgsql;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>
/// Tells a pooler's session mode from its transaction and statement modes. In those, the search path, LISTEN and advisory locks
/// would stay behind on a server connection that passes to other clients.
/// </summary>
internal static class PoolerMode
{
    private const int Rounds = 3;
    private const int SecondClientTimeoutSeconds = 2;

    /// <summary>
    /// Throws unless each of two clients keeps a server process to itself, as in session mode. The test changes neither session.
    /// </summary>
    public static void RequireSession(DatabaseAddress address)
    {
        using var source = address.With(settings =>
        {
            (settings.Pooling, settings.MaxAutoPrepare, settings.CancellationTimeout) = (false, 0, -1);
            settings.LoadBalanceHosts = false;
        }).CreateSource(_ => { });
        using var first = source.OpenConnection();
        var own = ProcessOf(new(first));
        var isShared = false;
        try
        {
            using var second = source.OpenConnection();
            var other = new Sql(second) { TimeoutSeconds = SecondClientTimeoutSeconds };

            // The first client asks twice in a row. If two clients alternated over a round robin of two servers, each would
            // always see the same one.
            for (var round = 0; round < Rounds && !isShared; round++)
                isShared = ProcessOf(new(first)) != own || ProcessOf(new(first)) != own || ProcessOf(other) == own;
        }
        catch (NpgsqlException error) when (error.InnerException is TimeoutException)
        {
            // The pool is full, and the idle first client kept its place in it, as only session mode allows.
        }

        if (isShared)
        {
            throw new StoreException(
                $"the pooler at {address} is in transaction or statement mode, in which LISTEN and advisory locks do not work;"
                + " set pool_mode = session for this database, or connect to PostgreSQL directly");
        }
    }

    private static int ProcessOf(Sql sql) => sql.Single("select pg_backend_pid()", row => row.GetInt32(0));
}
