using Npgsql;

namespace Temporal.Jobs.Store;

/// <summary>
/// Waits for PostgreSQL notifications on a connection of its own. To miss no change, create it before querying.
/// </summary>
internal sealed class Listener : IDisposable
{
    private readonly NpgsqlConnection _connection;
    private readonly List<string> _messages = [];

    public Listener(Database database, params string[] channels)
    {
        _connection = database.Connect();
        try
        {
            _connection.Notification += (_, notification) => _messages.Add(notification.Payload);
            Sql = new(_connection);
            foreach (var channel in channels) Sql.Execute($"listen {Sql.Quote(channel)}");
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    /// <summary>The connection, for use between waits. Each statement also receives any pending notifications.</summary>
    public Sql Sql { get; }

    /// <summary>Returns the messages since the last call; none if the time ran out.</summary>
    public async Task<IReadOnlyList<string>> WaitAsync(TimeSpan timeout, CancellationToken cancel)
    {
        // Npgsql takes a timeout of zero to mean for ever.
        if (_messages.Count == 0)
            await _connection.WaitAsync((int)Math.Clamp(Math.Ceiling(timeout.TotalMilliseconds), 1, int.MaxValue), cancel);
        string[] messages = [.. _messages];
        _messages.Clear();
        return messages;
    }

    public void Dispose() => _connection.Dispose();
}
