using System.Security.Cryptography;
using Serilog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>A home's private PostgreSQL: on loopback, behind a generated password.</summary>
internal sealed class EmbeddedPostgres(ServiceProcess server, int port, string password) : IAsyncDisposable
{
    public const string User = "tjobs";

    private const string Data = $"{PostgresAccount.Folder}/data";

    private static readonly string[] NonDurableFlags =
        ["--fsync=off", "--synchronous_commit=off", "--full_page_writes=off", "--max_connections=400"];

    public int Port => port;

    public string Password => password;

    public string Url(string database = "postgres") => $"postgresql://{User}:{password}@127.0.0.1:{port}/{database}";

    /// <summary>
    /// Whether the address is that of the home's own server, as TJOBS_DATABASE still is after <c>eval "$(tjobs env)"</c> and
    /// <c>tjobs down</c>.
    /// </summary>
    public static bool IsOwn(InstanceHome home, string database) =>
        PrivateFile.ReadOrNull(Path.Combine(home.PostgresFolder, "password"))?.Trim() is { } password
        && database.StartsWith($"postgresql://{User}:{password}@127.0.0.1:", StringComparison.Ordinal);

    /// <summary>A server that is not <paramref name="durable"/> never waits for the disk.</summary>
    public static async Task<EmbeddedPostgres> StartAsync(InstanceHome home, bool durable, ILogger log, CancellationToken cancel)
    {
        home.Create();
        var folder = home.PostgresFolder;
        var major = PrivateFile.ReadOrNull(Path.Combine(folder, "data", "PG_VERSION"))?.Trim();
        var programs = await PostgresPrograms.FindOrInstallAsync(major, log);
        var account = await PostgresAccount.ChooseAsync();
        if (Directory.Exists(folder))
            await account.OwnAsync(folder);
        else
            await CreateAsync(folder, programs, account, durable, cancel);

        var password = File.ReadAllText(Path.Combine(folder, "password")).Trim();
        return await Ports.ListenAsync(home, Service.Postgres.Name, async port =>
        {
            var command = account.Command(folder,
            [
                Path.Combine(programs, "postgres"), "-D", Data, $"--port={port}", "--listen_addresses=127.0.0.1",
                "--unix_socket_directories=", "--logging_collector=off", $"--cluster_name=tjobs-{home.Name}",
                .. durable ? [] : NonDurableFlags,
            ]);
            var server = await ServiceProcess.StartAsync(
                home, Service.Postgres, command, pid => Task.FromResult(IsReady(folder, pid)), log, cancel);
            return new EmbeddedPostgres(server, port, password);
        });
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    /// <summary>Made under another name first, so that an interrupted start leaves no half-made database.</summary>
    private static async Task CreateAsync(
        string folder, string programs, PostgresAccount account, bool durable, CancellationToken cancel)
    {
        var draft = $"{folder}.new";
        if (Directory.Exists(draft))
            Directory.Delete(draft, recursive: true);
        Directory.CreateDirectory(draft, InstanceHome.OwnerOnly);
        PrivateFile.Write(Path.Combine(draft, "password"), RandomNumberGenerator.GetHexString(40, lowercase: true));
        await account.OwnAsync(draft);

        var (exitCode, output) = await Programs.RunAsync(account.Command(draft,
        [
            Path.Combine(programs, "initdb"), "-D", Data, $"--username={User}", $"--pwfile={PostgresAccount.Folder}/password",
            "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C", .. durable ? [] : (string[])["--no-sync"],
        ]));
        cancel.ThrowIfCancellationRequested();
        if (exitCode != 0)
            throw new CommandException($"PostgreSQL could not make its database in {draft}: {Programs.LastOutput(output)}");

        Directory.Move(draft, folder);
    }

    /// <summary>Reads the server's own status line, as pg_ctl does: an answer on the port might be another server's.</summary>
    private static bool IsReady(string folder, int pid) =>
        PrivateFile.ReadOrNull(Path.Combine(folder, "data", "postmaster.pid"))?.Split('\n', StringSplitOptions.TrimEntries)
            is [var owner, _, _, _, _, _, _, "ready", ..] && owner == $"{pid}";
}
