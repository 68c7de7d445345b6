using Npgsql;

namespace Temporal.Jobs.Store.Maintenance;

/// <summary>Runs a user's own statements for <c>xql</c>, on a connection that it owns.</summary>
internal sealed class AdHocSession(NpgsqlConnection connection) : IDisposable
{
    public string DatabaseName => connection.Database;

    public bool HasViewsOf(Database instance) =>
        new Sql(connection).Single("select true from pg_namespace where nspname = $1", _ => true, ViewSchema.Of(instance));

    /// <summary>
    /// Runs one statement with no timeout. If it returns a table, <paramref name="read"/> gets the column names and the rows
    /// as they arrive, with each value in PostgreSQL's text form.
    /// </summary>
    public void Run(string statement, Action<List<string>, IEnumerable<string?[]>> read)
    {
        using var command = new NpgsqlCommand(statement, connection) { AllResultTypesAreUnknown = true, CommandTimeout = 0 };
        using var reader = command.ExecuteReader();
        if (reader.FieldCount > 0) read([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)], Rows(reader));
    }

    public void Dispose() => connection.Dispose();

    private static IEnumerable<string?[]> Rows(NpgsqlDataReader reader)
    {
        while (reader.Read())
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetStringOrNull)];
    }
}
