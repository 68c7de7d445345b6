using Serilog.Core;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Embedded;

public sealed class ThrowawayTests
{
    [Fact]
    public async Task A_throwaway_instance_takes_its_jobs_its_server_and_its_home_with_it()
    {
        InstanceHome home;
        ProcessId[] processes;
        await using (var instance = await EmbeddedInstance.StartThrowawayAsync(new() { Database = null }, Logger.None, default))
        {
            home = instance.Home;
            processes = [await PlantedJob.StartAsync(home, "localhost", "payroll"), home.Server(Service.Postgres)];
        }

        Assert.DoesNotContain(processes, process => process.IsAlive);
        Assert.False(Directory.Exists(home.Folder));
    }

    [Fact]
    public async Task A_throwaway_instance_leaves_no_schema_in_a_shared_database()
    {
        const string Schemas = "select count(*) from pg_namespace where nspname like 'tjobs%'";
        var shared = await TestPostgres.NewDatabaseAsync();

        await using (await EmbeddedInstance.StartThrowawayAsync(new() { Database = shared.Url }, Logger.None, default))
            Assert.Equal(1L, await shared.ScalarAsync(Schemas));

        Assert.Equal(0L, await shared.ScalarAsync(Schemas));
    }
}
