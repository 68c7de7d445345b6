namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>
/// An instance that <c>tjobs up</c> runs, in a zone that is not the machine's. The tests of a class share it, each with job names
/// of its own.
/// </summary>
public sealed class TjobsUpFixture : IAsyncLifetime
{
    internal TestInstance Cli { get; } = new();

    internal TestDatabase Server { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Server = await Cli.UseSharedPostgresAsync();
        await File.WriteAllTextAsync(Cli.Home.ConfigFile, "TimeZone=America/Denver\nMaxRestartWait=0\n");
        await Cli.UpAsync();
    }

    public async Task DisposeAsync() => await Cli.DisposeAsync();
}
