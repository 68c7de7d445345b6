using Npgsql;
using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>
/// A <see cref="LiveInstance"/> with the built program pointed at it. No worker runs at first. Use it as a class fixture to share
/// one instance among tests, each with job names of its own, or derive from it to give each test a new instance.
/// </summary>
public class InstanceFixture : IAsyncLifetime
{
    private readonly string? _jil;

    public InstanceFixture()
    {
    }

    protected InstanceFixture(string jil) => _jil = jil;

    internal LiveInstance Live { get; private set; } = null!;

    internal TestInstance Cli { get; } = new();

    /// <summary>The schema that holds AutoSys's views.</summary>
    internal string Views => $"autosys_{Live.Name.ToLowerInvariant()}";

    public virtual async Task InitializeAsync()
    {
        Live = await LiveInstance.CreateAsync(name: Cli.Name);
        Live.Options = Live.Options with { RunJobCommand = RelayedCommands.RunForJob };
        Cli.Variables["TJOBS_DATABASE"] = Live.Server.Url;
        Cli.Variables["TEMPORAL_ADDRESS"] = Live.Temporal.Connection.Options.TargetHost;
        Cli.Variables["AUTOUSER"] = null;
        if (_jil is not null) Assert.Empty(await Live.TryLoadAsync(_jil));
    }

    public virtual async Task DisposeAsync()
    {
        await Cli.DisposeAsync();
        await Live.DisposeAsync();
    }

    internal Session As(string user) => new(Live.Database, user);

    /// <summary>Loads JIL as that user, whose permissions apply.</summary>
    internal async Task LoadAsync(string jil, string user = "jane@taurus") => Assert.DoesNotContain(
        await As(user).LoadAsync(JilReader.Read(jil, "test.jil").Statements, verifyReferences: false),
        loaded => loaded.Result.IsRefused);

    /// <summary>Runs SQL on a new connection, and returns the last statement's rows, with | between fields.</summary>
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

    /// <summary>Runs SQL on the instance's own tables, with no time limit.</summary>
    internal void Seed(string statements) =>
        Live.Database.Use(sql => new Sql(sql.Connection) { TimeoutSeconds = 0 }.Execute(statements));
}
