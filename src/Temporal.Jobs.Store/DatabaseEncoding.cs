namespace Temporal.Jobs.Store;

/// <summary>Only UTF8 can hold every character that a definition, a global or a job's output may have.</summary>
internal static class DatabaseEncoding
{
    public static void Require(Database database, Sql sql)
    {
        var encoding = sql.Connection.PostgresParameters.GetValueOrDefault("server_encoding")
            ?? sql.Single("show server_encoding", row => row.GetString(0))!;
        if (encoding == "UTF8") return;

        var holdsInstance = sql.Single("select from pg_namespace where nspname = $1", _ => true, database.Schema);
        throw Refusal(database, encoding, holdsInstance);
    }

    public static StoreException Refusal(Database database, string encoding, bool holdsInstance = false) => new(
        $"the database at {database.Address} has the encoding {encoding}, which cannot hold all text; use one made with"
        + " \"create database NAME template template0 encoding 'UTF8' locale 'C'\""
        + (holdsInstance
            ? $". Instance {database.Instance} is unchanged; with its schedulers stopped, move it there: pg_dump \"$OLD\""
                + $" -E UTF8 -n {database.Schema} -n {Maintenance.ViewSchema.Of(database)}"
                + " | psql \"$NEW\" -X -1 -v ON_ERROR_STOP=1 -f -"
            : ""));
}
