using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Maintenance;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Hosting.Deployment;

public sealed class PoolerTests
{
    private const string Ignoring = "ignore_startup_parameters = options,search_path";

    private const string MeetOther = """
        do $$ begin
            while (select count(*) from pg_stat_activity where datname = current_database() and usename is not null) < 2 loop
                perform pg_sleep(0.01), pg_stat_clear_snapshot();
            end loop;
        end $$
        """;

    private const string Created = "select count(*) from pg_class where relnamespace = 'public'::regnamespace";

    [TheoryWithPgBouncer]
    [InlineData("")]
    [InlineData(Ignoring)]
    public async Task Jobs_run_through_session_mode_and_nothing_lands_in_the_public_schema(string settings)
    {
        using var pooler = await PgBouncer.StartAsync(settings);
        await using var live = await CreateAsync(pooler.Pooled);
        await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(Command("a") + Command("b", "condition: s(a)"));

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("b", JobStatus.Success);

        Assert.Equal(["a", "b"], live.Marks);
        Assert.Equal(0L, await pooler.Direct.ScalarAsync(Created));
        using var views = ViewSchema.Connect(live.Database);
        Assert.Equal(2, new Sql(views).Single("select count(*) from ujo_job", row => row.GetInt64(0)));
    }

    [TheoryWithPgBouncer]
    [InlineData("default_pool_size = 1")]
    [InlineData("ignore_startup_parameters = options")]
    public async Task A_reused_connection_keeps_our_settings_and_nothing_of_its_last_user(string settings)
    {
        const string State = """
            select concat_ws(' ', pg_backend_pid(), current_setting('search_path'), current_setting('jit'),
                current_setting('lock_timeout'), (select count(*) from pg_listening_channels()),
                (select count(*) from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()))
            """;
        using var pooler = await PgBouncer.StartAsync(settings);
        using var database = Database.Open(pooler.Pooled.Url, "ACE");
        var fresh = database.Use(sql => sql.Single(State, row => row.GetString(0)));

        using (var connection = database.Connect())
            new Sql(connection).Execute("listen news; set lock_timeout = 5; set search_path = x; select pg_advisory_lock(1)");

        Assert.EndsWith(" tjobs_ace off 0 0 0", fresh);
        Assert.Equal(fresh, database.Use(sql => sql.Single(State, row => row.GetString(0))));
    }

    [TheoryWithPgBouncer]
    [InlineData("pool_mode = transaction")]
    [InlineData($"pool_mode = transaction\nserver_round_robin = 1\n{Ignoring}")]
    [InlineData("pool_mode = statement")]
    public async Task Other_modes_are_refused_before_anything_is_created(string settings)
    {
        using var pooler = await PgBouncer.StartAsync(settings);
        using var database = Database.Open(pooler.Pooled.Url, "ACE");

        // Two overlapping statements leave the pool with two idle servers to choose from.
        await Task.WhenAll(RunAsync(), RunAsync());

        Assert.Contains("set pool_mode = session", Assert.Throws<StoreException>(database.Migrate).Message);
        Assert.Equal(0L, await pooler.Direct.ScalarAsync(Created));
        Assert.Null(await pooler.Direct.ScalarAsync("select 1 from pg_namespace where nspname = 'tjobs_ace'"));

        async Task RunAsync()
        {
            await using var shell = new TestInstance();
            (shell.Variables["URL"], shell.Variables["SQL"]) = (pooler.Pooled.Url, MeetOther);
            (await shell.ShellAsync("""psql -X "$URL" -c "$SQL" """)).Succeeded();
        }
    }

    [Fact]
    public async Task A_direct_connection_keeps_its_start_up_parameters_and_so_needs_no_statement_at_each_use()
    {
        using var database = Database.Open((await TestPostgres.NewDatabaseAsync()).Url, "ACE");

        Assert.Equal(["client", "client"], database.Use(sql =>
            sql.Query("select source from pg_settings where name in ('search_path', 'jit')", row => row.GetString(0))));
    }

    [Fact]
    public async Task A_schema_whose_tables_went_elsewhere_is_named_as_that()
    {
        var server = await TestPostgres.NewDatabaseAsync();
        await server.ScalarAsync("create schema tjobs_ace; create table tjobs_ace.migration as select '001.sql' as scriptname");
        using var database = Database.Open(server.Url, "ACE");

        Assert.Contains("lacks its tables", Assert.Throws<StoreException>(database.Migrate).Message);
    }
}
