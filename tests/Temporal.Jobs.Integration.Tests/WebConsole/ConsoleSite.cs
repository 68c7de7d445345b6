using System.Collections.Concurrent;
using Serilog;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using Temporal.Jobs.WebConsole;
using Temporal.Jobs.WebConsole.SignIn;
using Temporalio.Client;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

/// <summary>
/// A console with no scheduler, which the tests of a class share. <c>admin</c> is both superusers, and <c>operator</c> an exec
/// superuser.
/// </summary>
public class ConsoleSite : IAsyncLifetime
{
    private static readonly ILogger Log =
        new LoggerConfiguration().MinimumLevel.Error().WriteTo.Console(formatProvider: null).CreateLogger();

    private readonly ConcurrentBag<ConsoleServer> _servers = [];

    internal LiveInstance Instance { get; private set; } = null!;

    internal Uri Url { get; private set; } = null!;

    internal ApiClient Admin { get; private set; } = null!;

    internal Credentials Credentials => new(Instance.Database);

    internal List<string> LogFolders { get; } = [];

    public virtual async Task InitializeAsync()
    {
        Instance = await LiveInstance.CreateAsync();
        Execute("""
            update instance set tracking = 1;
            insert into access
            values ('EditSuperuser', '', 'admin'), ('ExecSuperuser', '', 'admin'), ('ExecSuperuser', '', 'operator'),
                   ('ExecSuperuser', '', 'tester')
            """);
        Url = await ServeAsync(new() { LogFolders = () => LogFolders, TemporalUi = new("http://temporal.test/namespaces/ops") });
        Admin = As("admin");
    }

    public virtual async Task DisposeAsync()
    {
        await Task.WhenAll(_servers.Select(server => server.DisposeAsync().AsTask()));
        await Instance.DisposeAsync();
    }

    /// <summary>Starts one more console, and returns where it listens.</summary>
    internal async Task<Uri> ServeAsync(ConsoleOptions options, Database? database = null)
    {
        var server = await ConsoleServer.StartAsync(
            database ?? Instance.Database, options, _ => Task.FromResult<ITemporalClient>(Instance.Temporal), Log, default);
        _servers.Add(server);
        return server.Address;
    }

    internal ApiClient As(string user) =>
        new ApiClient(Url)
            .With("Authorization", $"Bearer {Credentials.AddToken($"{Guid.NewGuid()}", Person(user), null, "test")}");

    internal string Link(string user, string page = "") => Credentials.NewLink(Person(user), Url.AbsoluteUri, page);

    internal void Execute(string statement) => Instance.Database.Use(sql => sql.Execute(statement));

    private static Sender Person(string user) => new(user, SenderKind.Console);
}

/// <summary>The same, with a scheduler and an agent for <c>m1</c>.</summary>
public class RunningConsoleSite : ConsoleSite
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await Instance.StartSchedulerAsync();
        Instance.StartAgent();
    }
}
