using Npgsql;
using Serilog;
using Temporal.Jobs.Cli.Hosting.Embedded;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>One database, in both of the forms that TJOBS_DATABASE takes.</summary>
internal sealed record TestDatabase(string Url, string ConnectionString)
{
    /// <summary>The first value that a statement gives, if any.</summary>
    public async Task<object?> ScalarAsync(string sql)
    {
        await using var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }
}

/// <summary>One PostgreSQL for all of this assembly's tests. It starts at first use and ends after the last test.</summary>
internal static class TestPostgres
{
    private static readonly Lazy<ThrowawayHome> Throwaway = new(() => new("TESTS"));
    private static readonly Lazy<Task<EmbeddedPostgres>> Server = new(() => Task.Run(StartAsync));

    public static async Task<TestDatabase> NewDatabaseAsync()
    {
        var server = await Server.Value;
        var name = $"test_{Guid.NewGuid():N}";
        await server.Database().ScalarAsync($"create database {name}");
        return server.Database(name);
    }

    /// <summary>Gives the harness's commands a new database, for the instance ACE.</summary>
    public static async Task ConnectAsync(this CommandHarness harness) =>
        harness.Database = Store.Database.Open((await NewDatabaseAsync()).Url, "ACE");

    public static TestDatabase Database(this EmbeddedPostgres server, string name = "postgres") => new(
        server.Url(name),
        $"Host=127.0.0.1;Port={server.Port};Username={EmbeddedPostgres.User};Password={server.Password};Database={name}"
            + ";GSS Encryption Mode=Disable");

    public static async Task StopAsync()
    {
        if (Server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
            await (await Server.Value).DisposeAsync();
        if (Throwaway.IsValueCreated)
            Throwaway.Value.Dispose();
    }

    private static async Task<EmbeddedPostgres> StartAsync()
    {
        var log = new LoggerConfiguration().WriteTo.Console(formatProvider: null).CreateLogger();
        var server = await EmbeddedPostgres.StartAsync(Throwaway.Value.Home, durable: false, log, CancellationToken.None);
        // Autovacuum would visit the hundreds of finished tests' databases every minute, and take CPU from the running tests.
        await server.Database().ScalarAsync("alter system set autovacuum = off");
        await server.Database().ScalarAsync("select pg_reload_conf()");
        return server;
    }
}
