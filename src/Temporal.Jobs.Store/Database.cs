using Npgsql;

namespace Temporal.Jobs.Store;

/// <summary>One instance's schema in a PostgreSQL database.</summary>
internal sealed class Database : IDisposable
{
    private readonly NpgsqlDataSource _source;
    private readonly string _connection;

    private Database(NpgsqlConnectionStringBuilder settings, string instance)
    {
        if (!settings.ShouldSerialize("GSS Encryption Mode")) settings.GssEncryptionMode = GssEncryptionMode.Disable;
        _connection = settings.ConnectionString;
        Instance = instance;
        Schema = SchemaOf(instance);
        settings.SearchPath = Sql.Quote(Schema);
        settings.ApplicationName ??= "tjobs";
        settings.TcpKeepAlive = true;
        settings.MaxAutoPrepare = 64;

        // The server would spend a second on compiling a query whose cost it overestimates, perhaps under the instance lock.
        settings.Options = $"-c jit=off {settings.Options ?? Environment.GetEnvironmentVariable("PGOPTIONS")}";

        // Only built-in types are used, and loading the rest would cost every short command a query.
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
        builder.ConfigureTypeLoading(loading => loading.EnableTypeLoading(false));
        _source = builder.Build();
        Address = $"{settings.Host}:{settings.Port}/{settings.Database}";
    }

    public string Instance { get; }

    public string Schema { get; }

    /// <summary>Where it is, without secrets.</summary>
    public string Address { get; }

    /// <summary>Carries a notification whenever a scheduler has something to deliver.</summary>
    public string WorkChannel => Schema;

    /// <summary>Carries a notification whenever the history or the definitions have grown.</summary>
    public string NewsChannel => $"{Schema}_news";

    /// <summary>Carries a notification whenever definitions have changed.</summary>
    public string CatalogChannel => $"{Schema}_catalog";

    /// <summary>Does not connect yet.</summary>
    public static Database Open(string connection, string instance) => new(ConnectionText.Parse(connection), instance);

    public static string SchemaOf(string instance) => $"tjobs_{instance.ToLowerInvariant()}";

    /// <summary>Another instance in the same database.</summary>
    public Database OpenBeside(string instance) => new(new(_connection), instance);

    /// <summary>Creates the schema or brings it up to date; refuses one that a later release wrote.</summary>
    public void Migrate() => Migrator.Run(this);

    public NpgsqlConnection Connect() => Opened(_source.CreateConnection());

    /// <summary>Outside the pool and the instance's schema, as any other client of the same address would connect.</summary>
    public NpgsqlConnection ConnectApart(Action<NpgsqlConnectionStringBuilder> adjust)
    {
        var settings = new NpgsqlConnectionStringBuilder(_connection) { Pooling = false };
        adjust(settings);
        return Opened(new(settings.ConnectionString));
    }

    /// <summary>For work that needs no instance lock.</summary>
    public T Use<T>(Func<Sql, T> work)
    {
        using var connection = Connect();
        try
        {
            return work(new(connection));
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

    public void Dispose() => _source.Dispose();

    private NpgsqlConnection Opened(NpgsqlConnection connection)
    {
        try
        {
            connection.Open();
            return connection;
        }
        catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
        {
            connection.Dispose();
            throw new StoreException($"cannot reach the database at {Address}: {error.GetBaseException().Message}", error);
        }
    }
}
