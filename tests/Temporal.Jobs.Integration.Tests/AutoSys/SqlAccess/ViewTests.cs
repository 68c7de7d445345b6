using NodaTime;
using Npgsql;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.SqlAccess;

public sealed class ViewTests(InstanceFixture fixture) : IClassFixture<InstanceFixture>
{
    private const string Names = """
        alamode alarm audit_info audit_msg avg_job_runs calendar event event0 event2 eventvu ext_job glob intcodes job job2
        job_cond job_delete job_runs job_status jobst last_eoid_counter machine monbro msg_ack next_oid next_run_num overjob
        proc_event proc_eventvu restart timezones wait_que
        command_job cred file_watch_job job_resource_dep job_tree jobblob meta_enumerations sched_info service_desk virt_resource
        virt_resource_lookup workflow ha_process
        """;

    [Fact]
    public void Every_view_can_be_read_under_both_names_and_changed_under_neither()
    {
        var names = Names.Split([' ', '\n']).SelectMany(name => new[] { name, $"ujo_{name}" }).ToList();

        fixture.Rows(string.Concat(names.Select(name => $"select * from {name};")));

        Assert.Equal(
            names.Select(name => $"{name}|0").Order(StringComparer.Ordinal),
            fixture.Rows($"""
                select relname, pg_relation_is_updatable(oid, true) from pg_class
                where relnamespace = '{fixture.Views}'::regnamespace
                """).Order(StringComparer.Ordinal));
        Assert.Equal(PostgresErrorCodes.ObjectNotInPrerequisiteState, fixture.Refusal("delete from glob").SqlState);
    }

    [Fact]
    public void Intcodes_agrees_with_the_engine()
    {
        Agrees<JobStatus>("status");
        Agrees<EventKind>("event");
        Agrees<Alarm>("alarm");

        void Agrees<T>(string field) where T : struct, Enum => Assert.Equal(
            Enum.GetValues<T>().Select(code => $"{code:D}|{code.AutoSysName()}"),
            fixture.Rows($"select code, text from intcodes where fld = '{field}' and code > 0 order by code"));
    }

    [Fact]
    public async Task Waiting_and_cancelled_events_and_next_starts_show_their_que_status()
    {
        await fixture.LoadAsync(Command("timed", "date_conditions: 1\ndays_of_week: all\nstart_times: \"03:00\""));
        fixture.Rows("select sendevent('KILLJOB','timed','','','2096-12-25 12:00Z','later')");
        fixture.Rows("select sendevent('JOB_ON_ICE','timed','','','1/2/75 3:04Z','')");
        fixture.As("jane@taurus").Cancel([new(EventKind.OnIce) { Job = "timed" }], null);
        var next = fixture.Live.Job("timed").NextStart!.Value.ToUnixTimeSeconds();

        Assert.Equal(
            [$"STARTJOB|0|{next}|", $"JOB_ON_ICE|4|{Epoch(2075, 1, 2, 3, 4)}|", $"KILLJOB|0|{Epoch(2096, 12, 25, 12, 0)}|later"],
            fixture.Rows("select eventtxt, que_status, event_time_gmt, text from eventvu where job_name = 'timed' order by 3"));
    }

    [Fact]
    public async Task A_time_is_read_in_the_instances_zone_unless_it_has_an_offset()
    {
        await fixture.Live.Ledger.ChangeAsync(change => change.ChangeSettings(new() { TimeZone = "America/New_York" }));
        string[] times = ["07/01/2090 12:00", "2090-07-01T16:00:00Z", "2090-07-01 18:00+02:00", "Jul 1 2090 12:00PM"];

        var zoneAfter = fixture.Row(
            "set timezone = 'Asia/Tokyo';"
            + string.Concat(times.Select(time => $"select sendevent('COMMENT','','','','{time}','zoned');"))
            + "show timezone");

        Assert.Equal("Asia/Tokyo", zoneAfter);
        Assert.Equal(
            $"{Epoch(2090, 7, 1, 16, 0)}|4",
            fixture.Row("select event_time_gmt, count(*) from event where text = 'zoned' group by 1"));
    }

    [Theory]
    [InlineData("'START','x','','','',''", "there is no event 'START'")]
    [InlineData("'STARTJOB','nobody','','','',''", "the job 'nobody' is not defined")]
    [InlineData("'STARTJOB',null,null,null,null,null", "STARTJOB needs a job")]
    [InlineData("'CHANGE_STATUS','x','ON_ICE','','',''", "CHANGE_STATUS needs a status")]
    [InlineData("'ALARM','','','','',''", "ALARM needs an alarm")]
    [InlineData("'SET_GLOBAL','Today','','','',''", "SET_GLOBAL needs name=value")]
    [InlineData("'SET_GLOBAL','a b=1','','','',''", "SET_GLOBAL needs a name of")]
    [InlineData("'COMMENT','','','','13/45/2030','x'", "'13/45/2030' is not a time")]
    [InlineData("'COMMENT','','','','infinity','x'", "'infinity' is not a time")]
    public void Sendevent_says_what_is_wrong(string arguments, string cause) =>
        Assert.StartsWith(
            $"sendevent: {cause}", fixture.Refusal($"select sendevent({arguments})").MessageText, StringComparison.Ordinal);

    [Fact]
    public async Task Definitions_show_in_their_views()
    {
        await fixture.LoadAsync("""
            insert_machine: pool
            type: v
            machine: left
            max_load: 5
            machine: right
            factor: 0.5
            insert_monbro: watch
            mode: monitor
            failure: y

            """ + Command("picky", "condition: s(a,1.30) & e(b^PRD) > 4 | v(X) = y") + "override_job: picky\ncommand: date\n");
        await fixture.As("jane@taurus").SaveCalendarsAsync(
            [new StandardCalendar("paydays", [new LocalDateTime(2030, 1, 31, 9, 30)])]);

        Assert.Equal(
            ["left|pool|r|5|", "pool||v||", "right|pool|r||0.5"],
            fixture.Rows("select name, parent_name, type, max_load, factor::text from machine order by name"));
        Assert.Equal("m|1|0", fixture.Row("select mon_mode, failure, success from monbro"));
        Assert.Equal("paydays|2030-01-31 09:30:00", fixture.Row("select name, day::text from calendar"));
        Assert.Equal("1|date|jane@taurus", fixture.Row("select over_num, command, owner from overjob"));
        Assert.Equal(
            ["s|a|||||5400", "e|b|PRD|>|4||", "g|X||=||y|"],
            fixture.Rows("""
                select type, cond_job_name, cond_job_autoserv, operator, value, test_glovalue, lookback_secs
                from job_cond join job using (joid) where job_name = 'picky' order by indx
                """));
    }

    [Fact]
    public async Task Chk_cond_names_undefined_jobs_as_a_function_a_command_and_in_xql()
    {
        await fixture.LoadAsync(Command("sound") + Command("hopeful", "condition: s(sound) & s(ghost) & s(far^PRD) & v(G) = 1"));

        Assert.Equal("hopeful|ghost", fixture.Row("select * from chk_cond('hopeful')"));
        Assert.Empty(fixture.Rows("select * from ujo_chk_cond('sound')"));
        Assert.Equal("hopeful depends on ghost, which is not defined\n", await fixture.Cli.OutputAsync("chk_cond", "hopeful"));
        Assert.Contains(
            "hopeful|ghost\n", (await fixture.Cli.PipeAsync("chk_cond\ngo\n", "xql")).Succeeded(), StringComparison.Ordinal);
        Assert.Contains(
            "not defined", (await fixture.Cli.RunAsync("chk_cond", "ghost")).FailedInOneLine(), StringComparison.Ordinal);
    }

    private static long Epoch(int year, int month, int day, int hour, int minute) =>
        Instant.FromUtc(year, month, day, hour, minute).ToUnixTimeSeconds();
}
