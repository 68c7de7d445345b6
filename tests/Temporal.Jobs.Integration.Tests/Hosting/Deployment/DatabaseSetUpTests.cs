using Npgsql;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;

namespace Temporal.Jobs.Integration.Tests.Hosting.Deployment;

public sealed class DatabaseSetUpTests
{
    [Theory]
    [InlineData("SQL_ASCII")]
    [InlineData("LATIN1")]
    [InlineData("MULE_INTERNAL")]
    public async Task A_database_that_is_not_UTF8_is_refused_and_left_empty(string encoding)
    {
        await using var tjobs = new TestInstance();
        tjobs.Variables["TJOBS_DATABASE"] = await CreateAsync(encoding);

        var line = (await tjobs.RunAsync("up", "--detach")).FailedInOneLine();

        Assert.Matches($"has the encoding {encoding}.*template0 encoding 'UTF8'", line);
        var schemas = await tjobs.ShellAsync("""PGCLIENTENCODING=SQL_ASCII psql -XAt "$TJOBS_DATABASE" -c '\dn'""");
        Assert.StartsWith("public|", Assert.Single(schemas.Succeeded().Trim().Split('\n')));
    }

    [Theory]
    [InlineData("SQL_ASCII")]
    [InlineData("LATIN1")]
    public async Task An_instance_in_such_a_database_is_moved_as_the_refusal_and_the_manual_say(string encoding)
    {
        await using var shell = new TestInstance();
        var (seed, old, next) = (await CreateAsync("UTF8"), await CreateAsync(encoding), await CreateAsync("UTF8"));
        using (var made = Database.Open(seed, "ACE"))
        {
            made.Migrate();
            made.Use(sql => sql.Execute("create table kept as select 'café' as text"));
        }
        var move = Manual.Block("database.md", "pg_dump").Trim();
        (shell.Variables["OLD"], shell.Variables["NEW"]) = (seed, old);
        (await shell.ShellAsync(move)).Succeeded();

        using var refused = Database.Open(old, "ACE");
        Assert.EndsWith(move, Assert.Throws<StoreException>(refused.Migrate).Message);
        (shell.Variables["OLD"], shell.Variables["NEW"]) = (old, next);
        (await shell.ShellAsync(move)).Succeeded();

        using var moved = Database.Open(next, "ACE");
        moved.Migrate();
        Assert.Equal("café", moved.Use(sql => sql.Single("select text from kept", row => row.GetString(0))));
    }

    [Fact]
    public async Task The_manuals_user_needs_no_CREATEROLE_and_is_warned_of_it_where_it_is_dangerous()
    {
        await using var shell = new TestInstance();
        var (server, name) = (await TestPostgres.NewDatabaseAsync(), shell.Name.ToLowerInvariant());
        foreach (var statement in Manual.Block("deployment.md", "create database").Trim().Split('\n'))
            await server.ScalarAsync(statement.Replace("tjobs", name, StringComparison.Ordinal));
        var port = new NpgsqlConnectionStringBuilder(server.ConnectionString).Port;
        shell.Variables["TJOBS_DATABASE"] = $"host=127.0.0.1 port={port} user={name} password=SECRET";
        using var database = Database.Open(shell.Variables["TJOBS_DATABASE"]!, shell.Name);
        database.Migrate();

        Assert.Null(database.Use(LoginRoles.CreateRoleWarning));
        Assert.Contains("have an administrator run", (await AddLoginAsync()).FailedInOneLine());
        await server.ScalarAsync($"create role {name}_jane login");
        (await AddLoginAsync()).Succeeded();
        (await shell.ShellAsync(Manual.Block("backup.md", "pg_dumpall").Split('\n').Single(IsRoleDump))).Succeeded();

        await server.ScalarAsync($"alter role {name} createrole; create role {name}_joe login createrole");
        var isDangerous = (bool)(await server.ScalarAsync("select current_setting('server_version_num')::int < 160000"))!;
        Assert.Equal(isDangerous, database.Use(LoginRoles.CreateRoleWarning) is not null);
        Assert.Equal(isDangerous, (await AddLoginAsync("joe")).Stderr.Contains("has CREATEROLE", StringComparison.Ordinal));

        static bool IsRoleDump(string line) => line.StartsWith("pg_dumpall", StringComparison.Ordinal);

        Task<CommandResult> AddLoginAsync(string user = "jane") =>
            shell.RunAsync("autosys_secure", "-a", "-u", user, "-login", $"{name}_{user}");
    }

    private static async Task<string> CreateAsync(string encoding)
    {
        var server = await TestPostgres.NewDatabaseAsync();
        var name = $"{new NpgsqlConnectionStringBuilder(server.ConnectionString).Database}_2";
        await server.ScalarAsync($"create database {name} template template0 encoding '{encoding}' locale 'C'");
        return $"{server.Url}_2";
    }
}
