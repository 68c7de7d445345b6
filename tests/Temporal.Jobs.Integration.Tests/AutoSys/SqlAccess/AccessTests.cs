using Npgsql;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.SqlAccess;

public sealed class AccessTests(InstanceFixture fixture) : IClassFixture<InstanceFixture>
{
    private const string Send = "select sendevent('COMMENT','','','','','hello')";

    [Fact]
    public void The_reader_role_reads_the_views_and_nothing_else()
    {
        var reader = fixture.LoginOf(fixture.NewUser("reader"));

        fixture.Rows("select * from jobst; select * from ujo_eventvu; select * from machine; select * from chk_cond()", reader);

        string[] statements = [Send, $"select * from {fixture.Live.Database.Schema}.sent_event", "create table kept ()"];
        foreach (var statement in statements)
            Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, fixture.Refusal(statement, reader).SqlState);
    }

    [Fact]
    public void The_sender_role_sends_under_its_own_name_and_a_stranger_cannot()
    {
        var sender = fixture.NewUser("sender");

        fixture.Rows($"create temporary table sent_event (); {Send}", fixture.LoginOf(sender));

        Assert.Equal(1, fixture.Live.Count($"sent_event where sender = '{sender}'"));
        Assert.Equal(
            PostgresErrorCodes.InsufficientPrivilege, fixture.Refusal("select * from jobst", fixture.LoginOf(sender)).SqlState);
        Assert.Equal(
            PostgresErrorCodes.InsufficientPrivilege,
            fixture.Refusal(
                $"select {fixture.Views}.sendevent('COMMENT','','','','','hello')", fixture.LoginOf(fixture.NewUser())).SqlState);
    }

    [Fact]
    public async Task A_user_who_may_not_create_roles_gets_the_views_and_keeps_a_table_of_the_same_name()
    {
        var (server, user, name) = (await TestPostgres.NewDatabaseAsync(), fixture.NewUser(), InstanceName.Unique());
        await server.ScalarAsync($"""
            grant create on database {await server.ScalarAsync("select current_database()")} to {user};
            create table public.job as select 'theirs' as whose;
            grant select on public.job to {user}
            """);
        var plain = server with { ConnectionString = $"{server.ConnectionString};Username={user};Password={user}" };
        using var database = Database.Open(plain.ConnectionString, name);

        database.Migrate();

        await plain.ScalarAsync(Send);
        Assert.Equal("hello", await plain.ScalarAsync("select text from eventvu"));
        Assert.Equal("theirs", await plain.ScalarAsync("select whose from job"));
        Assert.Equal(0L, await plain.ScalarAsync("select count(*) from ujo_job"));

        ViewSchema.Drop(database);
        Assert.Equal("\"$user\", public", await plain.ScalarAsync("show search_path"));
    }

    [Fact]
    public void A_second_instance_is_reached_by_its_schema_and_leaves_the_plain_names_to_the_first()
    {
        const string Which = "alamode where type = 'AUTOSERV'";
        using var second = fixture.Live.Database.OpenOtherInstance(InstanceName.Unique());

        second.Migrate();

        Assert.Equal(fixture.Live.Name, fixture.Row($"select str_val from {Which}"));
        Assert.Equal(second.Instance, fixture.Row($"select str_val from {ViewSchema.Of(second)}.{Which}"));
    }

    [Fact]
    public void Queries_by_job_name_use_indexes()
    {
        fixture.Seed("""
            insert into job select n, 'j' || n, null, '[]', '{}', now() from generate_series(1, 3000) n;
            insert into job_state select id, name, '{}', 8, false, false, null, now(), 0 from job;
            insert into job_run (id, job_id, job_name, run, try, status) select id, id, name, 1, 1, 4 from job;
            insert into event (position, at, processed_at, kind, job_id, job_name, run, try, passing)
            select id * 10 + n, now(), now(), 101, id, name, 1, 1, false from job, generate_series(0, 5) n;
            analyze job, job_state, job_run, event
            """);
        string Plan(string source) => string.Join('\n', fixture.Rows($"explain select * from {source} where job_name = 'j7'"));

        Assert.All(
            ["eventvu", "proc_eventvu", "jobst", "alarm", "job join job_runs using (joid)"],
            source => Assert.DoesNotMatch(@"Seq Scan on (job|job_state|job_run|event)\b", Plan(source)));
        Assert.DoesNotMatch(@"Seq Scan on event\b", Plan("job join (select joid, eoid from eventvu) e using (joid)"));
    }
}
