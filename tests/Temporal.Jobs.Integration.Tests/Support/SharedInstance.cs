using Temporal.Jobs.Cli.Hosting;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>An instance that the tests of one class share, each with names of its own. No scheduler runs.</summary>
public class IdleInstance : IAsyncLifetime
{
    internal TestInstance Instance { get; } = new();

    internal TestDatabase Database { get; private set; } = null!;

    public virtual async Task InitializeAsync()
    {
        Database = await Instance.UseSharedPostgresAsync();
        using var database = Store.Database.Open(Database.Url, Instance.Name);
        database.Migrate();
    }

    public async Task DisposeAsync() => await Instance.DisposeAsync();

    /// <summary>Runs a line of shell in which AutoSys's commands have their plain names.</summary>
    internal Task<CommandResult> TryAsync(string script) => Instance.ShellAsync(
        string.Concat(CommandLinks.Names.Select(name => $"{name}() {{ \"$TJOBS\" {name} \"$@\"; }}; ")) + $"set -e; {script}");

    internal async Task FailsAsync(string script, string cause) =>
        Assert.Contains(cause, (await TryAsync(script)).FailedInOneLine(), StringComparison.Ordinal);

    internal async Task<string> DoAsync(string script) => (await TryAsync(script)).Succeeded();

    internal async Task LoadAsync(string jil) => (await Instance.PipeAsync(jil, "jil", "-q")).Succeeded();
}

/// <summary>The same, running, in a zone that is not the machine's.</summary>
public sealed class RunningInstance : IdleInstance
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await File.WriteAllTextAsync(Instance.Home.ConfigFile, "TimeZone=America/Denver\nMaxRestartWait=0\n");
        await Instance.UpAsync();
    }

    internal Task ReachesAsync(string job, string status) =>
        Eventually.EqualAsync(status + "\n", async () => (await Instance.RunAsync("autostatus", "-J", job)).Stdout);

    /// <summary>Waits until what a command prints matches, and returns that.</summary>
    internal async Task<string> ShowsAsync(string script, string pattern)
    {
        var output = "";
        await Eventually.PassesAsync(async () => Assert.Matches(pattern, output = await DoAsync(script)));
        return output;
    }
}
