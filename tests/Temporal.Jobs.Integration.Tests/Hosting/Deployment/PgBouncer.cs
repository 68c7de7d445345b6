using System.Net;
using System.Net.Sockets;
using Npgsql;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Deployment;

/// <summary>A theory that is skipped on a machine without PgBouncer, which <c>.ci/run</c> installs.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TheoryWithPgBouncerAttribute : TheoryAttribute
{
    public TheoryWithPgBouncerAttribute() => Skip = PgBouncer.Program is null ? "It needs pgbouncer to be installed" : null;
}

/// <summary>A real PgBouncer in front of a fresh database.</summary>
internal sealed class PgBouncer(TestDatabase direct, TestDatabase pooled, TjobsProcess process, string folder) : IDisposable
{
    /// <summary>Debian puts it in a folder that only root has on PATH.</summary>
    public static string? Program =>
        Programs.OnPath("pgbouncer") ?? (File.Exists("/usr/sbin/pgbouncer") ? "/usr/sbin/pgbouncer" : null);

    public TestDatabase Direct => direct;

    public TestDatabase Pooled => pooled;

    public static async Task<PgBouncer> StartAsync(string settings)
    {
        var direct = await TestPostgres.NewDatabaseAsync();
        var server = new NpgsqlConnectionStringBuilder(direct.ConnectionString);
        var (folder, port) = (Directory.CreateTempSubdirectory("tjobs-pgbouncer-").FullName, FreePort());
        await File.WriteAllTextAsync(Path.Combine(folder, "users"), $"\"{server.Username}\" \"{server.Password}\"\n");
        await File.WriteAllTextAsync(Path.Combine(folder, "pgbouncer.ini"), $"""
            [databases]
            * = host=127.0.0.1 port={server.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {PostgresAccount.Folder}/users
            {settings}
            """);

        var account = await PostgresAccount.ChooseAsync();
        await account.OwnAsync(folder);
        var command = account.Command(folder, "setpriv", "--pdeathsig=TERM", Program!, $"{PostgresAccount.Folder}/pgbouncer.ini");
        var process = new TjobsProcess(command[0], command[1..], new Dictionary<string, string?>(), "/", "");
        await process.LogsAsync("process up");
        var pooled = new TestDatabase(
            direct.Url.Replace($":{server.Port}/", $":{port}/", StringComparison.Ordinal),
            $"{direct.ConnectionString};Port={port}");
        return new(direct, pooled, process, folder);
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Dispose()
    {
        process.Dispose();
        Directory.Delete(folder, recursive: true);
    }
}
