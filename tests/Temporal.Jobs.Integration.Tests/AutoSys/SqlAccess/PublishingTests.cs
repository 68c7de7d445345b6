using Npgsql;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Integration.Tests.Upgrades;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.SqlAccess;

/// <summary>Each test has a database of its own, since the name aedbadmin belongs to a database.</summary>
public sealed class PublishingTests : InstanceFixture
{
    private const string Which = "select str_val from aedbadmin.ujo_alamode where type = 'AUTOSERV'";

    [Fact]
    public async Task What_a_site_built_on_the_views_of_0_1_0_survives_the_upgrade_and_a_change_of_release()
    {
        const string Columns = """
            select attrelid::regclass::text, attnum, attname, atttypid, attcollation
            from pg_attribute join pg_class c on c.oid = attrelid where relnamespace = current_schema::regnamespace
            """;
        var dump = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Upgrades/Recorded/0.1.0/dump.sql"));
        await Dumps.RestoreAsync(Live, new Placeholders(Live, Cli.Home).Fill(dump));
        var (analyst, login) = (NewUser(), NewUser());
        Rows($"""
            create view public.commands as select job_name, command from ujo_job;
            create view {Views}.sched_info as select 'theirs' as whose;
            grant usage on schema {Views} to {analyst};
            grant select on ujo_jobst to {analyst}
            """);
        Seed($"insert into access values ('Login', '{login}', 'sue'); select admit('{login}')");
        var (columns, commands) = (Rows(Columns, $"Search Path={Views}"), Rows("select * from commands order by 1"));

        Live.Database.Migrate();
        Assert.Null(Live.Database.Use(ViewSchema.PublishAedbadmin));
        Assert.Empty(columns.Except(Rows(Columns, $"Search Path={Views}")));
        Assert.Equal("processed", Row("select text from ujo_intcodes where fld = 'que_status' and code = 2"));

        await ChangeReleaseAsync(AutoSysRelease.R12);
        Assert.Equal(commands, Rows("select * from commands order by 1"));
        Assert.Equal("theirs", Row("select * from sched_info"));
        Assert.NotEmpty(Rows("select from ujo_jobst join aedbadmin.ujo_jobst using (joid)", LoginOf(analyst)));
        Assert.NotEmpty(Rows("select from ujo_sched_info join aedbadmin.ujo_job using (joid)", LoginOf(login)));
        Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, Refusal(Which, LoginOf(analyst)).SqlState);

        await Dumps.RestoreAsync(Live, await Dumps.TakeAsync(Live));
        await ChangeReleaseAsync(AutoSysRelease.R4);
        Assert.Empty(columns.Except(Rows(Columns, $"Search Path={Views}")));
    }

    [Fact]
    public void The_name_stays_with_the_first_instance_and_its_logins_and_never_replaces_a_sites_tables()
    {
        using var second = Live.Database.OpenOtherInstance(InstanceName.Unique());
        second.Migrate();
        Rows("create schema aedbadmin; create table aedbadmin.ujo_job ()");
        Assert.Equal("that schema already has ujo_ tables", Live.Database.Use(ViewSchema.PublishAedbadmin));
        Rows("drop table aedbadmin.ujo_job");

        Assert.Null(Live.Database.Use(ViewSchema.PublishAedbadmin));
        Assert.Equal($"it belongs to the instance {Live.Name}", second.Use(ViewSchema.PublishAedbadmin));
        var (ours, theirs) = (NewUser(), NewUser());
        Seed($"select admit('{ours}')");
        second.Use(sql => sql.Execute("select admit($1)", theirs));
        Assert.Equal(Live.Name, Row(Which, LoginOf(ours)));
        Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, Refusal(Which, LoginOf(theirs)).SqlState);
        Seed($"select dismiss('{ours}', false)");
        Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, Refusal(Which, LoginOf(ours)).SqlState);

        Live.Database.DropSchemas();
        Assert.Null(second.Use(ViewSchema.PublishAedbadmin));
        Assert.Equal(second.Instance, Row(Which));
    }

    private async Task ChangeReleaseAsync(AutoSysRelease release)
    {
        using var ledger = new Ledger(Live.Database);
        await ledger.ChangeAsync(change => change.ChangeSettings(change.Row.Settings with { Release = release }));
        using var connection = Live.Database.Connect();
        ViewSchema.FollowRelease(new(connection));
    }
}
