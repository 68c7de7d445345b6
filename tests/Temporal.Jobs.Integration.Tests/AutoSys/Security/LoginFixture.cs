using Npgsql;
using Temporal.Jobs.Cli.AutoSys.Security;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Security;

/// <summary>A running instance that tracks changes, with no superuser and a login for <c>jane@taurus</c>.</summary>
public sealed class LoginFixture : InstanceFixture
{
    internal string Login { get; } = $"u{Guid.NewGuid():N}";

    /// <summary>The database as the login reaches it.</summary>
    internal Database AsLogin { get; private set; } = null!;

    internal RunningWorker Scheduler { get; private set; } = null!;

    internal Session Administrator => As("root@console");

    /// <summary>A session on jane's login. It claims another user's name, which must be ignored.</summary>
    internal Session Jane => new(AsLogin, "bob@taurus");

    internal string Address => $"{Live.Server.ConnectionString};Username={Login};Password={Login}";

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        (Scheduler, _) = await Live.StartWorkersAsync();
        await Administrator.SetTrackingAsync(1);
        new AccessEditor(Administrator, TextWriter.Null).AddLogin(Login, new("jane", "taurus"), password: Login);
        AsLogin = Database.Open(Address, Live.Name);
    }

    public override Task DisposeAsync()
    {
        AsLogin.Dispose();
        return base.DisposeAsync();
    }

    /// <summary>A command job that the test's agent can run, and whose owner is on no machine that anybody uses.</summary>
    internal static string Job(string name, string attributes = "") =>
        LiveInstance.Command(name, $"owner: {Environment.UserName}@far\n{attributes}");

    internal Task<CommandResult> ShellAsLoginAsync(string script) =>
        Cli.ShellAsync($"set -e; export TJOBS_DATABASE='{Address}'; {script}");

    internal string RefusalAsLogin(string statement) =>
        Assert.Throws<PostgresException>(() => AsLogin.Use(sql => sql.Execute(statement))).SqlState;

    /// <summary>Who was refused something on that job, as autotrack has it.</summary>
    internal string[] RefusedOn(string job) => Rows(
        $"select entity from {Live.Database.Schema}.audit where type = 'A' and job_name = '{job}' order by id");

    /// <summary>Waits until that many events on the job have been refused, each with its reason and its alarm.</summary>
    internal async Task RefusesAsync(string job, int count = 1)
    {
        await Eventually.TrueAsync(() =>
            Live.Count($"sent_event where payload->>'job' = '{job}' and state = 3 and error like '% was refused: %'") == count);
        Assert.Equal(count, Live.Count($"event where job_name = '{job}' and alarm = 507"));
        Assert.Equal(count, Live.Count($"event where job_name = '{job}'"));
    }
}
