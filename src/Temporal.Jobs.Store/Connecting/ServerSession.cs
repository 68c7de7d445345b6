using Npgsql;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>Describes the server session that a new connection has reached.</summary>
internal sealed record ServerSession(int ProcessId, string SearchPath, bool IsStandby, bool IsReadOnly)
{
    public static ServerSession Of(NpgsqlConnection connection) => new Sql(connection).Single(
        """
        select pg_backend_pid(), current_setting('search_path'), pg_is_in_recovery(),
               current_setting('transaction_read_only') = 'on'
        """,
        row => new ServerSession(row.GetInt32(0), row.GetString(1), row.GetBoolean(2), row.GetBoolean(3)))!;

    /// <summary>The exception counts as an outage, since a failover may soon put the right server at this address.</summary>
    public void Require(string? targetSessionAttributes)
    {
        var fault = targetSessionAttributes switch
        {
            "read-write" when IsReadOnly => "is read-only",
            "read-only" when !IsReadOnly => "is not read-only",
            "primary" when IsStandby => "is a standby",
            "standby" when !IsStandby => "is not a standby",
            _ => null,
        };
        if (fault is null) return;
        var cause = $"the server {fault}, and target_session_attrs is {targetSessionAttributes}";
        throw new NpgsqlException(cause, new IOException(cause));
    }
}
