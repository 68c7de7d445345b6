using System.Text.Json;
using Npgsql;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Store.Writing;

/// <summary>Statements that go to the database together, in order.</summary>
internal sealed class Batch(Sql sql)
{
    private const int RowsPerStatement = 2000;

    private readonly List<NpgsqlBatchCommand> _commands = [];

    public void Add(string statement, params object?[] parameters)
    {
        var command = new NpgsqlBatchCommand(statement);
        foreach (var parameter in parameters) command.Parameters.Add(Sql.Parameter(parameter));
        _commands.Add(command);
    }

    /// <summary>Adds the statement with the keys as its one parameter, unless there are none.</summary>
    public void AddForKeys<T>(string statement, IEnumerable<T> keys)
    {
        if (keys.ToArray() is { Length: > 0 } all) Add(statement, all);
    }

    /// <summary>
    /// The rows' properties are the table's columns, in Pascal case. A row with a known <paramref name="key"/> is replaced.
    /// </summary>
    public void Insert<T>(string table, IEnumerable<T> rows, string? key = null)
    {
        foreach (var chunk in rows.Chunk(RowsPerStatement))
        {
            var (columns, newValues) = (ColumnsOf<T>.List(""), ColumnsOf<T>.List("excluded."));
            var source = $"select {columns} from jsonb_populate_recordset(null::{table}, $1::jsonb)";
            var replace = key is null ? "" : $"on conflict ({key}) do update set ({columns}) = row({newValues})";
            Add($"insert into {table} ({columns}) {source} {replace}", Json.Write(chunk));

            // Send full chunks at once, so that a large load is not held in memory twice.
            if (chunk.Length == RowsPerStatement) Send();
        }
    }

    /// <summary>Stores a cache's changes in a table keyed by name, and returns whether there were any.</summary>
    public bool Store<T, TRow>(string table, TrackedCache<T> cache, Func<string, T, TRow> row) where T : class
    {
        if (!cache.Changes.Any()) return false;
        var changes = cache.Changes.ToLookup(change => change.Value is not null);
        AddForKeys($"delete from {table} where name = any($1)", changes[false].Select(change => change.Name));
        Insert(table, changes[true].Select(change => row(change.Name, change.Value!)), "name");
        return true;
    }

    public void Send()
    {
        if (_commands.Count == 0) return;
        using var batch = new NpgsqlBatch(sql.Connection) { Timeout = sql.TimeoutSeconds };
        foreach (var command in _commands) batch.BatchCommands.Add(command);
        _commands.Clear();
        batch.ExecuteNonQuery();
    }

    private static class ColumnsOf<T>
    {
        private static readonly string[] Names =
            [.. typeof(T).GetProperties().Select(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name))];

        public static string List(string prefix) => string.Join(", ", Names.Select(name => prefix + name));
    }
}
