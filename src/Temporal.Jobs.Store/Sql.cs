using NodaTime;
using Npgsql;

namespace Temporal.Jobs.Store;

/// <summary>Runs statements with positional parameters on one connection.</summary>
internal sealed class Sql(NpgsqlConnection connection)
{
    public NpgsqlConnection Connection => connection;

    public int TimeoutSeconds { get; init; } = connection.CommandTimeout;

    public static string Quote(string identifier) => $"\"{identifier.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static NpgsqlParameter Parameter(object? value) =>
        new() { Value = value is Instant instant ? instant.ToDateTimeUtc() : value ?? DBNull.Value };

    public int Execute(string statement, params object?[] parameters)
    {
        using var command = Command(statement, parameters);
        return command.ExecuteNonQuery();
    }

    public List<T> Query<T>(string statement, Func<NpgsqlDataReader, T> read, params object?[] parameters) =>
        [.. Stream(statement, read, parameters)];

    /// <summary>The connection can do nothing else until the rows are all read.</summary>
    public IEnumerable<T> Stream<T>(string statement, Func<NpgsqlDataReader, T> read, params object?[] parameters)
    {
        using var command = Command(statement, parameters);
        using var rows = command.ExecuteReader();
        while (rows.Read()) yield return read(rows);
    }

    /// <summary>Reads the first row, or returns the default if there is none.</summary>
    public T? Single<T>(string statement, Func<NpgsqlDataReader, T> read, params object?[] parameters)
    {
        using var command = Command(statement, parameters);
        using var rows = command.ExecuteReader();
        return rows.Read() ? read(rows) : default;
    }

    private NpgsqlCommand Command(string statement, object?[] parameters)
    {
        var command = new NpgsqlCommand(statement, connection) { CommandTimeout = TimeoutSeconds };
        foreach (var parameter in parameters) command.Parameters.Add(Parameter(parameter));
        return command;
    }
}

/// <summary>Reads the columns whose types Npgsql does not map by itself.</summary>
internal static class Columns
{
    public static Instant GetInstant(this NpgsqlDataReader row, int column) => Instant.FromDateTimeUtc(row.GetDateTime(column));

    public static Instant? GetInstantOrNull(this NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetInstant(column);

    public static long? GetInt64OrNull(this NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetInt64(column);

    public static string? GetStringOrNull(this NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    public static T GetJson<T>(this NpgsqlDataReader row, int column) => Json.Read<T>(row.GetString(column));
}
