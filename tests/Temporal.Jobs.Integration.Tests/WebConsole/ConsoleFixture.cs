using System.Collections.Concurrent;
using Temporal.Jobs.Cli.Hosting.ConsoleCommands;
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
public class ConsoleFixture : InstanceFixture
{
    private readonly ConcurrentBag<ConsoleServer> _servers = [];

    internal Uri Url { get; private set; } = null!;

    internal ApiClient Admin { get; private set; } = null!;

    internal Credentials Credentials => new(Live.Database);

    internal List<string> LogFolders { get; } = [];

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        Live.Execute("""
            update instance set tracking = 1;
            insert into access
            values ('EditSuperuser', '', 'admin'), ('ExecSuperuser', '', 'admin'), ('ExecSuperuser', '', 'operator'),
                   ('ExecSuperuser', '', 'tester')
            """);
        Url = await ServeAsync(new() { LogFolders = () => LogFolders, TemporalUi = new("http://temporal.test/namespaces/ops") });
        Admin = ApiAs("admin");
    }

    public override async Task DisposeAsync()
    {
        await Task.WhenAll(_servers.Select(server => server.DisposeAsync().AsTask()));
        await base.DisposeAsync();
    }

    /// <summary>Starts one more console, and returns where it listens.</summary>
    internal async Task<Uri> ServeAsync(ConsoleOptions options, Database? database = null)
    {
        var server = await ConsoleServer.StartAsync(
            database ?? Live.Database, options with { Commands = new ConsoleCommandRunner() },
            _ => Task.FromResult<ITemporalClient>(Live.Temporal), LiveInstance.Log, default);
        _servers.Add(server);
        return server.Address;
    }

    /// <summary>A client of the API, with a token for that user.</summary>
    internal ApiClient ApiAs(string user) =>
        new ApiClient(Url).With("Authorization", $"Bearer {TokenOf(user)}");

    internal string TokenOf(string user) => Credentials.AddToken($"{Guid.NewGuid()}", Person(user), null, "test")!;

    internal string Link(string user, string page = "") => Credentials.NewLink(Person(user), Url.AbsoluteUri, page);

    private static Sender Person(string user) => new(user, SenderKind.Console);
}

/// <summary>A console with a scheduler and an agent for <c>m1</c>.</summary>
public class RunningConsoleFixture : ConsoleFixture
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await Live.StartWorkersAsync();
    }
}
