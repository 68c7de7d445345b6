using DbUp;
using DbUp.Engine.Transactions;

namespace Temporal.Jobs.Store;

/// <summary>Applies the numbered migrations that a schema lacks.</summary>
internal static class Migrator
{
    private const string MigrationTable = "migration";

    private static IEnumerable<string> Known =>
        typeof(Migrator).Assembly.GetManifestResourceNames().Where(name => name.EndsWith(".sql", StringComparison.Ordinal));

    public static void Run(Database database)
    {
        using var connection = database.Connect();
        var sql = new Sql(connection);
        DatabaseEncoding.Require(database, sql);
        if (IsCurrent(database, sql)) return;

        // Two schedulers may start together. The lock covers the whole database, as migrations may create shared objects.
        sql.Execute("select pg_advisory_lock(hashtext('tjobs migration'))");
        try
        {
            if (!IsCurrent(database, sql)) Upgrade(database, sql);
        }
        finally
        {
            sql.Execute("select pg_advisory_unlock_all()");
        }
    }

    private static bool IsCurrent(Database database, Sql sql)
    {
        var table = $"{Sql.Quote(database.Schema)}.{MigrationTable}";
        var (hasMigrationTable, hasTables) = sql.Single(
            "select to_regclass($1) is not null, to_regclass($2) is not null",
            row => (row.GetBoolean(0), row.GetBoolean(1)), table, $"{Sql.Quote(database.Schema)}.instance");
        if (!hasMigrationTable) return false;
        var applied = sql.Query($"select scriptname from {MigrationTable}", row => row.GetString(0));
        if (applied.Count > 0 && !hasTables)
            throw new StoreException(
                $"the schema {database.Schema} at {database.Address} lacks its tables, which release 0.1.0 put into public when"
                + $" behind a pooler; use a new database, or drop those and {database.Schema}");
        if (applied.Except(Known).FirstOrDefault() is { } later)
            throw new StoreException(
                $"a later release has upgraded the database at {database.Address} (migration {later}); use that release");
        return !Known.Except(applied).Any();
    }

    private static void Upgrade(Database database, Sql sql)
    {
        sql.Execute($"create schema if not exists {Sql.Quote(database.Schema)}");
        var result = DeployChanges.To.PostgresqlDatabase(new Connections(database))
            .WithScriptsEmbeddedInAssembly(typeof(Migrator).Assembly)
            .JournalToPostgresqlTable(database.Schema, MigrationTable)
            .WithVariablesDisabled()
            .WithTransaction()
            .LogToNowhere()
            .Build()
            .PerformUpgrade();
        if (!result.Successful)
            throw new StoreException(
                $"migration {result.ErrorScript?.Name} failed, and nothing was changed: {result.Error.Message}", result.Error);
        Maintenance.ViewSchema.AddToSearchPath(database);
    }

    /// <summary>Sends each script whole: Npgsql splits statements itself, and knows dollar quotes.</summary>
    private sealed class Connections(Database database) : DatabaseConnectionManager(_ => database.Connect())
    {
        public override IEnumerable<string> SplitScriptIntoCommands(string scriptContents) => [scriptContents];
    }
}
