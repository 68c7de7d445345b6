using Serilog.Core;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Integration.Tests.Upgrades;

/// <summary>Backs up and restores an instance with the commands of docs/backup.md.</summary>
internal static class Dumps
{
    public static Task<string> TakeAsync(LiveInstance live, params string[] flags) =>
        RunAsync("pg_dump", [live.Server.Url, "-n", live.Database.Schema, "-n", ViewSchema.Of(live.Database), .. flags]);

    public static async Task RestoreAsync(LiveInstance live, string dump)
    {
        await File.WriteAllTextAsync(live.PathOf("dump.sql"), dump);
        await RunAsync(
            "psql", live.Server.Url, "-X", "-1", "-v", "ON_ERROR_STOP=1",
            "-c", $"drop schema if exists {live.Database.Schema}, {ViewSchema.Of(live.Database)} cascade",
            "-f", live.PathOf("dump.sql"));
    }

    private static async Task<string> RunAsync(string program, params string[] arguments)
    {
        var beside = Path.Combine(await PostgresPrograms.FindOrInstallAsync(null, Logger.None), program);
        var (exitCode, output) = await Programs.RunAsync([File.Exists(beside) ? beside : program, .. arguments]);
        Assert.True(exitCode == 0, output);
        return output;
    }
}
