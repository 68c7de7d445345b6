using System.Runtime.CompilerServices;
using Npgsql;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>
/// Hands out connections that have a given search path. PostgreSQL takes the path as a start-up parameter, which survives
/// Npgsql's reset of a returned connection. A pooler such as PgBouncer refuses or drops that parameter, so behind one the path
/// is set by a statement, and resets are done here instead.
/// </summary>
internal sealed class ConnectionPool : IDisposable
{
    /// <summary>An idle connection keeps one of the pooler's few server connections from other clients.</summary>
    private const int IdleSecondsBehindPooler = 10;

    /// <summary>Not DISCARD ALL, which would also drop the statements that Npgsql has prepared.</summary>
    private const string Reset = "close all; reset all; unlisten *; select pg_advisory_unlock_all(); discard temp;";

    private readonly DatabaseAddress _address;
    private readonly NpgsqlDataSource _direct;
    private readonly Lock _switching = new();

    /// <summary>
    /// The physical connections whose last user may have changed the session. The key is the connection's
    /// <c>PostgresParameters</c> object.
    /// </summary>
    private readonly ConditionalWeakTable<object, object> _needReset = [];

    private volatile NpgsqlDataSource? _throughPooler;
    private volatile bool _isBehindPooler;

    /// <summary>Uses the search path of <paramref name="address"/>. If it has none, sessions keep the server's default.</summary>
    public ConnectionPool(DatabaseAddress address)
    {
        _address = address;
        _direct = address.With(settings =>
        {
            // The server would spend a second on compiling a query whose cost it overestimates, perhaps under the instance lock.
            if (settings.SearchPath is not null)
                settings.Options = $"-c jit=off {settings.Options ?? Environment.GetEnvironmentVariable("PGOPTIONS")}";
        }).CreateSource(LookForPooler);
    }

    private string SetUp => _address.Settings.SearchPath is { } path ? $"set search_path = {path}; set jit = off" : "select";

    /// <summary><paramref name="keepsSessionClean"/> promises no SET, LISTEN or lock that outlasts a transaction.</summary>
    public NpgsqlConnection Open(bool keepsSessionClean)
    {
        if (!_isBehindPooler && OpenDirect() is { } direct) return direct;

        var connection = (_throughPooler ?? SwitchToPooler()).OpenConnection();
        try
        {
            var physical = connection.PostgresParameters;
            if (_needReset.TryGetValue(physical, out _)) new Sql(connection).Execute(Reset + SetUp);
            if (keepsSessionClean) _needReset.Remove(physical);
            else _needReset.AddOrUpdate(physical, this);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Closes the idle connections now, and those in use when they come back.</summary>
    public void Clear()
    {
        _direct.Clear();
        _throughPooler?.Clear();
    }

    public void Dispose()
    {
        _direct.Dispose();
        _throughPooler?.Dispose();
    }

    /// <summary>PgBouncer's answer to a start-up parameter that it does not know. Each host of a list may give its own.</summary>
    private static bool IsRefusedParameter(Exception? error) => error switch
    {
        null => false,
        PostgresException refusal => refusal.SqlState == PostgresErrorCodes.ProtocolViolation
            && refusal.MessageText.Contains("startup parameter", StringComparison.Ordinal),
        AggregateException several => several.InnerExceptions.Any(IsRefusedParameter),
        _ => IsRefusedParameter(error.InnerException),
    };

    /// <summary>Null if a pooler answered.</summary>
    private NpgsqlConnection? OpenDirect()
    {
        try
        {
            var connection = _direct.OpenConnection();
            if (!_isBehindPooler) return connection;
            connection.Dispose();
            _direct.Clear();
        }
        catch (NpgsqlException error) when (IsRefusedParameter(error))
        {
            _isBehindPooler = true;
        }
        return null;
    }

    /// <summary>Detects a pooler, which reports a made-up process id to its client.</summary>
    private void LookForPooler(NpgsqlConnection connection)
    {
        var session = Checked(connection);
        var hasPath = _address.Settings.SearchPath is not { } path || session.SearchPath == path;
        if (session.ProcessId != connection.ProcessID || !hasPath) _isBehindPooler = true;
    }

    private ServerSession Checked(NpgsqlConnection connection)
    {
        var session = ServerSession.Of(connection);
        if (!_address.Settings.Host!.Contains(',')) session.Require(_address.Settings.TargetSessionAttributes);
        return session;
    }

    private NpgsqlDataSource SwitchToPooler()
    {
        lock (_switching)
        {
            if (_throughPooler is not null) return _throughPooler;
            var address = _address.With(settings =>
            {
                (settings.SearchPath, settings.NoResetOnClose) = (null, true);
                settings.ConnectionIdleLifetime = Math.Min(settings.ConnectionIdleLifetime, IdleSecondsBehindPooler);
                settings.ConnectionPruningInterval = Math.Min(settings.ConnectionPruningInterval, IdleSecondsBehindPooler / 2);
            });
            PoolerMode.RequireSession(address);
            return _throughPooler = address.CreateSource(connection =>
            {
                Checked(connection);
                new Sql(connection).Execute(SetUp);
            });
        }
    }
}
