using Npgsql;
using Temporal.Jobs.Store.Connecting;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Store;

/// <summary>One instance's schema in a PostgreSQL database.</summary>
internal sealed class Database : IDisposable
{
    /// <summary>The only database encoding that makes PostgreSQL refuse a UTF-8 client at login.</summary>
    private const string UnconvertibleEncoding = "MULE_INTERNAL";

    private readonly DatabaseAddress _address;
    private readonly ConnectionPool _pool;

    private Database(DatabaseAddress address, string instance)
    {
        _address = address;
        Instance = instance;
        Schema = SchemaOf(instance);
        _pool = new(address.With(settings =>
        {
            settings.SearchPath = Sql.Quote(Schema);
            settings.ApplicationName ??= "tjobs";
            settings.MaxAutoPrepare = 64;
            if (address.Parameters?.ContainsKey("keepalives") != true) settings.TcpKeepAlive = true;
        }));
    }

    public string Instance { get; }

    public string Schema { get; }

    /// <summary>The database's address, without secrets.</summary>
    public string Address => _address.ToString();

    /// <summary>Carries a notification whenever a scheduler has something to deliver.</summary>
    public string WorkChannel => Schema;

    /// <summary>Carries a notification whenever the history or the definitions have grown.</summary>
    public string HistoryChannel => $"{Schema}_news";

    /// <summary>Carries a notification whenever definitions have changed.</summary>
    public string CatalogChannel => $"{Schema}_catalog";

    /// <summary>Carries a notification whenever the bridge has something to send, or a cut-over is asked for or ends.</summary>
    public string BridgeChannel => $"{Schema}_bridge";

    /// <summary>Checks the address, but does not connect yet.</summary>
    public static Database Open(string connection, string instance) => new(ConnectionText.Read(connection), instance);

    public static string SchemaOf(string instance) => $"tjobs_{instance.ToLowerInvariant()}";

    /// <summary>Opens another instance in the same database.</summary>
    public Database OpenOtherInstance(string instance) => new(_address, instance);

    /// <summary>
    /// Creates the schema or brings it up to date. It refuses a schema that a later release wrote, and a database that is not in
    /// UTF8.
    /// </summary>
    public void Migrate() => Migrator.Run(this);

    /// <summary>Deletes the instance: its tables, its AutoSys views and their roles.</summary>
    public void DropSchemas()
    {
        ViewSchema.Drop(this);
        Use(sql => sql.Execute($"drop schema if exists {Sql.Quote(Schema)} cascade"));
    }

    /// <summary>Tells the schedulers that there is something to deliver.</summary>
    public void NotifySchedulers() => Use(sql => sql.Execute("select pg_notify($1, '')", WorkChannel));

    /// <summary>Opens a connection whose session the caller may change, as with LISTEN. It is reset for its next user.</summary>
    public NpgsqlConnection Connect() => Opened(_pool, keepsSessionClean: false);

    /// <summary>
    /// Opens a connection for work that leaves no SET, LISTEN or lock after its transactions. Behind a pooler this saves the
    /// round trip of a reset.
    /// </summary>
    public NpgsqlConnection ConnectForTransactions() => Opened(_pool, keepsSessionClean: true);

    /// <summary>Opens a connection outside the pool and the instance's schema, as any other client would.</summary>
    public NpgsqlConnection ConnectUnpooled(Action<NpgsqlConnectionStringBuilder> adjust)
    {
        var address = _address.With(settings =>
        {
            (settings.Pooling, settings.SearchPath) = (false, null);
            adjust(settings);
            ConnectionText.RefuseStrayPassword(settings);
        });

        // A connection that is not pooled outlives its source.
        using var source = new ConnectionPool(address);
        return Opened(source, keepsSessionClean: true);
    }

    /// <summary>Runs work that needs no instance lock, and leaves no SET, LISTEN or lock in the session.</summary>
    public T Use<T>(Func<Sql, T> work)
    {
        using var connection = ConnectForTransactions();
        try
        {
            return work(new(connection));
        }
        catch (PostgresException error) when (FailureCause.IsRefusedData(error))
        {
            DiscardConnections();
            throw;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.UndefinedTable)
        {
            throw new StoreException(
                $"the database at {Address} holds no instance {Instance}; 'tjobs up' or 'tjobs scheduler' creates it", error);
        }
    }

    /// <summary>Reads with one snapshot, so that a report of several queries agrees with itself.</summary>
    public T Read<T>(Func<Sql, T> work) => Use(sql =>
    {
        using var snapshot = sql.Connection.BeginTransaction(System.Data.IsolationLevel.RepeatableRead);
        return work(sql);
    });

    /// <summary>
    /// Call after PostgreSQL has refused a statement's data. If Npgsql was preparing that statement, it keeps it half prepared,
    /// and the next use of it on that connection would fail even with valid data.
    /// </summary>
    public void DiscardConnections() => _pool.Clear();

    public void Dispose() => _pool.Dispose();

    private NpgsqlConnection Opened(ConnectionPool pool, bool keepsSessionClean)
    {
        try
        {
            return pool.Open(keepsSessionClean);
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.FeatureNotSupported
            && error.MessageText.Contains(UnconvertibleEncoding, StringComparison.Ordinal))
        {
            throw DatabaseEncoding.Refusal(this, UnconvertibleEncoding);
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
        {
            throw new StoreException($"cannot reach the database at {Address}: {error.GetBaseException().Message}", error);
        }
    }
}
