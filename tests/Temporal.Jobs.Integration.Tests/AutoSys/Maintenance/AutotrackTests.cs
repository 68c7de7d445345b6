using System.Text.Json;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Audit;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Maintenance;

public sealed partial class AutotrackTests(InstanceFixture fixture) : IClassFixture<InstanceFixture>
{
    private static readonly string Rule = new(':', 48);

    [Fact]
    public async Task Level_1_reports_who_changed_and_started_a_job_as_the_guide_shows()
    {
        Assert.Equal("The tracking level is 1.\n", await fixture.Cli.OutputAsync("autotrack", "-u", "1"));
        await fixture.LoadAsync(Command("NightlyReport") + "update_job: NightlyReport\ncommand: date\n");
        fixture.As("jane@taurus").Send([("key", new(EventKind.StartJob) { Job = "NightlyReport" })]);

        var verbose = Time().Replace(await fixture.Cli.OutputAsync("autotrack", "-J", "NightlyReport", "-v"), "TIME");
        var brief = Time().Replace(await fixture.Cli.OutputAsync("autotrack", "-J", "Nightly%"), "TIME");

        Assert.Equal(
            $"""
            jane@taurus
            TIME
            job definition change
                insert_job: NightlyReport
            {Rule}
            jane@taurus
            TIME
            job definition change
                update_job: NightlyReport
                command: date
            {Rule}
            jane@taurus
            TIME
            sendevent issued
                event: STARTJOB
                job_name: NightlyReport

            """,
            verbose);
        Assert.Equal(verbose.Split('\n').Where(line => !line.StartsWith(' ')), brief.Split('\n'));
    }

    [Fact]
    public async Task Level_2_keeps_the_whole_definition_and_level_0_nothing()
    {
        await fixture.As("root@taurus").SetTrackingAsync(0);
        await fixture.LoadAsync(Command("whole"));
        await fixture.As("root@taurus").SetTrackingAsync(2);
        await fixture.LoadAsync("update_job: whole\ncommand: date\n");

        var lines = (await fixture.Cli.OutputAsync("autotrack", "-J", "whole", "-v")).Split('\n');

        Assert.Equal(
            ["    update_job: whole", "    job_type: CMD", "    machine: m1", "    owner: jane@taurus", "  * command: date", ""],
            lines[3..]);
    }

    [Fact]
    public async Task Each_kind_of_change_has_its_type_and_a_refused_one_leaves_no_entry()
    {
        var bob = fixture.As("bob@leo");
        await bob.SetTrackingAsync(2);

        await fixture.LoadAsync(
            Command("kinds") + "override_job: kinds\ncommand: date\n"
                + "insert_machine: m9\nkey_to_agent: secret\ninsert_monbro: eye\nmode: m\nalarm: y\n",
            "bob@leo");
        await bob.LoadAsync(JilReader.Read("delete_job: nobody\n", "test.jil").Statements, verifyReferences: false);
        await bob.ChangeDatesAsync("days", [new LocalDateTime(2030, 1, 1, 0, 0)], remove: false);
        bob.Send([("later", new(EventKind.KillJob) { Job = "kinds" })], Instant.FromUtc(2090, 1, 1, 0, 0));
        bob.Cancel([new(EventKind.KillJob) { Job = "kinds" }], null);
        await fixture.LoadAsync("delete_job: kinds\n", "bob@leo");
        await bob.SetTrackingAsync(0);

        Assert.Equal(
            "TJOMBCSSJT",
            string.Concat(fixture.Rows("select type from audit_info where entity = 'bob@leo' order by audit_info_num")));
        Assert.Empty(fixture.Rows("select from audit_msg where value = 'secret'"));
    }

    [Fact]
    public async Task The_guides_filters_select_by_time_user_type_and_machine()
    {
        fixture.Seed("""
            insert into audit (at, entity, type, job_name, lines) values
                ('1997-11-12 00:59Z', 'al@gemini', 'J', 'Old', '[]'), ('1997-11-12 01:00Z', 'cy@gemini', 'J', 'Old', '[]'),
                ('1997-11-17 23:59:30Z', 'sue@leo', 'C', null, '[]'), ('1997-11-18 00:00Z', 'sue@libra', 'C', null, '[]')
            """);
        await fixture.As("root@taurus").SetTrackingAsync(1);
        fixture.Live.Database.Use(sql =>
        {
            AuditLog.Record(sql, "root@Gemini.example.com", AuditType.Security, null, new AuditLine("edit_superuser", "root"));
            return true;
        });

        Assert.Equal("cy@gemini", await OnlyEntityAsync("-F", "11/12/1997 01:00", "-J", "Old"));
        Assert.Equal("sue@leo", await OnlyEntityAsync("-U", "sue", "-F", "11/16/1997 01:00", "-T", "11/17/1997 23:59"));
        Assert.Equal("root@Gemini.example.com", await OnlyEntityAsync("-t", "A", "-m", "gemini"));
    }

    [Theory]
    [InlineData("-u", "3", "from 0 to 2")]
    [InlineData("-t", "X", "-t takes one of")]
    [InlineData("-F", "soon", "is not a time")]
    public async Task A_bad_flag_is_one_line(string flag, string value, string cause) =>
        Assert.Contains(
            cause, (await fixture.Cli.RunAsync("autotrack", flag, value)).FailedInOneLine(), StringComparison.Ordinal);

    [Fact]
    public async Task An_instance_that_is_named_beside_a_database_is_the_one_meant() => Assert.Contains(
        "holds no instance OTHER",
        (await fixture.Cli.RunAsync("autotrack", "-l", "-S", "OTHER", "-D", fixture.Live.Server.Url)).FailedInOneLine(),
        StringComparison.Ordinal);

    [GeneratedRegex(@"\d\d/\d\d \d\d:\d\d:\d\d")]
    private static partial Regex Time();

    private async Task<string?> OnlyEntityAsync(params string[] flags) =>
        Assert.Single(JsonSerializer.Deserialize<JsonElement[]>(
            await fixture.Cli.OutputAsync(["autotrack", "--format", "json", .. flags]))!)
            .GetProperty("entity").GetString();
}
