using Npgsql;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;

// Not named after its folder: a namespace Sql would hide the type of that name from every test.
namespace Temporal.Jobs.Integration.Tests.AutoSys.SqlAccess;

/// <summary>
/// An instance in a database of its own, as a user sees it through SQL and the commands. No worker runs at first.
/// </summary>
public class SqlSite : IAsyncLifetime
{
    internal LiveInstance Live { get; private set; } = null!;

    internal TestInstance Shell { get; } = new();

    internal string Views => $"autosys_{Live.Name.ToLowerInvariant()}";

    public virtual async Task InitializeAsync()
    {
        Live = await LiveInstance.CreateAsync();
        (Shell.Variables["TJOBS_DATABASE"], Shell.Variables["AUTOSERV"]) = (Live.Server.Url, Live.Name);
        Shell.Variables["AUTOUSER"] = null;
    }

    public async Task DisposeAsync()
    {
        await Shell.DisposeAsync();
        await Live.DisposeAsync();
    }

    internal Session As(string user) => new(Live.Database, user);

    internal async Task LoadAsync(string jil, string user = "jane@taurus") => Assert.DoesNotContain(
        await As(user).LoadAsync(JilReader.Read(jil, "test.jil").Statements, verifyReferences: false),
        loaded => loaded.Result.IsRefused);

    /// <summary>On a new connection to the plain address. Gives the last statement's rows, with | between fields.</summary>
    internal string[] Rows(string statements, string? login = null)
    {
        using var connection = new NpgsqlConnection($"{Live.Server.ConnectionString};Pooling=false;{login}");
        connection.Open();
        using var command = new NpgsqlCommand(statements, connection);
        using var reader = command.ExecuteReader();
        var rows = new List<string>();
        do
        {
            rows.Clear();
            while (reader.Read()) rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)));
        }
        while (reader.NextResult());
        return [.. rows];
    }

    internal string Row(string statements, string? login = null) => Assert.Single(Rows(statements, login));

    internal PostgresException Refusal(string statements, string? login = null) =>
        Assert.Throws<PostgresException>(() => Rows(statements, login));

    /// <summary>Makes a database user whose password is its name, and returns the name.</summary>
    internal string NewUser(string? role = null)
    {
        var name = $"u{Guid.NewGuid():N}";
        Rows($"create role {name} login password '{name}' {(role is null ? "" : $"in role {Views}_{role}")}");
        return name;
    }

    internal string LoginOf(string user) => $"Username={user};Password={user};Search Path={Views}";

    /// <summary>On the instance's own tables.</summary>
    internal void Seed(string statements) =>
        Live.Database.Use(sql => new Sql(sql.Connection) { TimeoutSeconds = 0 }.Execute(statements));

    internal async Task<string> RunAsync(params string[] arguments) => (await Shell.RunAsync(arguments)).Succeeded();
}

/// <summary>A site with its workers running, whose box <c>nightly</c> psql has started and which has run to its end.</summary>
public sealed class FinishedRun : SqlSite
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await Live.StartSchedulerAsync();
        Live.StartAgent();
        await Live.LoadAsync(
            LiveInstance.Box("nightly")
            + LiveInstance.Command("extract", "box_name: nightly\nn_retrys: 2\ndescription: \"Pulls, then checks\"")
            + LiveInstance.Command("load", "box_name: nightly\ncondition: s(extract)", "exit 3"));
        (await Shell.ShellAsync("""psql -X "$TJOBS_DATABASE" -c "select sendevent('STARTJOB','nightly','','','','')" """))
            .Succeeded();
        await Live.ReachesAsync("nightly", JobStatus.Failure);
    }
}
