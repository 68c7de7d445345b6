using Npgsql;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.SqlAccess;

/// <summary>What reports and log monitors that were written for AutoSys 11.3 see.</summary>
public sealed class LaterReleaseTests(LaterRun fixture) : IClassFixture<LaterRun>
{
    private const string Key = "using (joid, job_ver, over_num)";

    [Theory]
    [InlineData("select text from ujo_jobst s join ujo_intcodes c on c.code = s.status where job_name = 'one'", "SUCCESS")]
    [InlineData("select count(*) - count(distinct code), count(*) filter (where code in (0, 13)) from ujo_intcodes", "0|2")]
    [InlineData("select count(*) from aedbadmin.ujo_job where job_name = 'one' and is_currver = 1", "1")]
    [InlineData("select int_val from ujo_alamode where type = 'gmt_offset'", "-19800")]
    [InlineData("select int_val, str_val from ujo_alamode where type = 'event_demon'", "1|RUNNING")]
    [InlineData($"select command from ujo_command_job join ujo_job {Key} where job_name = 'one'", "true")]
    [InlineData($"select command from aedbadmin.ujo_command_job join aedbadmin.ujo_job {Key} where job_name = 'one'", "true")]
    [InlineData("select j.command, saved_command from ujo_job j where job_name = 'one'", "true|true")]
    [InlineData($"select date_conditions, alarm_if_fail from ujo_sched_info join ujo_job {Key} where job_name = 'one'", "0|1")]
    [InlineData(
        $"""
        select str_value, d.priority, attribute, exit_code, has_condition from ujo_job j join ujo_service_desk d {Key}
        join ujo_job_status {Key} join ujo_meta_enumerations on enum_name = 'jobtype' and enumeration = job_type
        """,
        "CMD|2|team=pay|3|1")]
    [InlineData(
        """
        select job_name, res_name, amount, amount_defined from ujo_jobst join ujo_job_resource_dep using (joid, job_ver)
        join ujo_virt_resource_lookup using (roid) join ujo_virt_resource using (roid)
        """,
        "one|seats|2|3")]
    [InlineData(
        $"""
        select std_out_file like '%/one.out', e.status, e.mach_name, e.pid > 0, e.box_joid = j.box_joid
        from ujo_job j join ujo_job_runs r {Key} join ujo_proc_event e using (evt_num) where j.job_name = 'one'
        """,
        "True|4|m1|True|True")]
    [InlineData("select string_agg(que_name || mach_status, ' ' order by name) from ujo_machine", "pool.awaym pool.m1o poolo")]
    [InlineData("select hostname, ha_designator_id from ujo_ha_process", "127.0.0.1|1")]
    [InlineData("select count(*) from ujo_job_runs a where a.machine = 'm1' and status = 5", "1")]
    [InlineData("select count(*) from ujo_cred", "0")]
    public void Published_kinds_of_query_give_one_true_row(string query, string row) => Assert.Equal(row, fixture.Row(query));

    [Fact]
    public async Task An_extended_calendar_has_a_year_of_dates()
    {
        await fixture.Cli.OutputAsync(
            "autocal_asc", "-I", fixture.Cli.WriteFile("calendar", "extended_calendar: month_end\ncondition: EOMWORK\n"));

        Assert.Equal("True|1", fixture.Row("select count(*) between 11 and 13, count(distinct cal_id) from ujo_calendar"));
    }

    [Fact]
    public async Task An_override_keeps_the_tables_joined_and_is_no_update_of_the_job()
    {
        const string Query = $"""
            select command, start_times, over_num, has_override, create_userid, update_userid, update_stamp > create_stamp,
                job_ver
            from ujo_job join ujo_command_job {Key} join ujo_sched_info {Key} join ujo_job_status {Key} where job_name = 'edited'
            """;
        await fixture.LoadAsync(Command("edited", "start_times: \"03:00\"\npermission: we,me", "old"), "ann@a");
        await fixture.LoadAsync("update_job: edited\ncommand: new\n", "bob@b");
        Assert.Equal("new|03:00|-1|0|ann@a|bob@b|True|2", fixture.Row(Query));

        await fixture.LoadAsync("override_job: edited\ncommand: once\nstart_times: NULL\n", "ann@a");
        Assert.Equal("once||1|1|ann@a|bob@b|True|2", fixture.Row(Query));
    }

    [Fact]
    public async Task The_tree_has_each_jobs_lineage_at_any_depth()
    {
        await fixture.LoadAsync(
            Box("d0") + string.Concat(Enumerable.Range(1, 5).Select(n => Box($"d{n}", $"box_name: d{n - 1}"))));
        var ids = fixture.Rows("select joid from ujo_job where job_name like 'd_' order by job_name");

        Assert.Equal(
            ids.Select((_, depth) => $"{depth}|{(depth == 0 ? "0" : ids[depth - 1])}|/{string.Join('/', ids[..(depth + 1)])}/"),
            fixture.Rows(
                "select depth, parent_joid, lineage from job_tree join job using (joid) where job_name like 'd_' order by 1",
                fixture.LoginOf(fixture.NewUser("reader"))));
    }

    [Fact]
    public void A_reader_sees_no_output_blob_and_every_view_under_aedbadmin()
    {
        fixture.Seed("""
            insert into job_blob select id, kind, 1, 'text', null, now() from job, unnest('{in,out}'::text[]) as kind
            where name = 'load'
            """);
        var reader = fixture.LoginOf(fixture.NewUser("reader"));
        var views = fixture.Rows($"select viewname from pg_views where schemaname = '{fixture.Views}' and viewname like 'ujo%'");

        fixture.Rows(string.Concat(views.Select(view => $"select * from aedbadmin.{view};")), reader);
        Assert.Equal(
            ["i|text", "o|"], fixture.Rows("select type, convert_from(data, 'UTF8') from ujo_jobblob order by 1", reader));
        Assert.Equal(
            PostgresErrorCodes.InsufficientPrivilege,
            fixture.Refusal("select from aedbadmin.ujo_job", fixture.LoginOf(fixture.NewUser())).SqlState);
    }

    [Fact]
    public async Task The_log_tells_of_the_run_and_autosyslog_shows_the_same_lines()
    {
        const string Failure = "STATUS: FAILURE         JOB: load MACHINE: m1              EXITCODE:  3\n";
        await LogHasAsync("ALARM: JOBFAILURE       JOB: load EXITCODE:  3\n");

        Assert.Matches(
            @"(?s)CAUAJM_I_40246 .*STATUS: STARTING        JOB: load MACHINE: m1\n.*\[m1 connected for load \d+\.1\.1\]",
            await File.ReadAllTextAsync(fixture.EventLog));
        var shown = await fixture.Cli.OutputAsync("autosyslog", "-e", "-l", "1", "-p", "STATUS.*JOB: lo+ad");
        Assert.EndsWith(Failure, shown, StringComparison.Ordinal);
        Assert.Single(await File.ReadAllLinesAsync(fixture.EventLog), shown.TrimEnd());
    }

    [Fact]
    public async Task A_log_that_cannot_be_written_raises_one_alarm_stops_no_job_and_catches_up()
    {
        await fixture.Live.LoadAsync(Command("meanwhile"));
        await LogHasAsync("ALARM: JOBFAILURE       JOB: nightly");

        // Modes do not bind root, so a folder takes the name of the cursor's draft.
        var obstacle = Path.Combine(fixture.Cli.Home.Folder, "event_demon.position.new");
        await Eventually.TrueAsync(async () => (await fixture.Cli.ShellAsync($"mkdir {obstacle}")).ExitCode == 0);
        await fixture.Live.RunJobAsync("meanwhile");
        await fixture.Live.AlarmAsync(Alarm.EventHandlerError, "log", "cannot be written");
        fixture.Live.Send(
            new SentEvent(EventKind.ChangeStatus) { Job = "meanwhile", Status = JobStatus.Success, Comment = "by hand" });
        Directory.Delete(obstacle);

        await LogHasAsync("<by hand>");
        Assert.Equal(
            ["MACHINE: m1              EXITCODE:  0", ""],
            (await File.ReadAllLinesAsync(fixture.EventLog)).Select(line => line.Split("STATUS: SUCCESS         JOB: meanwhile"))
                .Where(parts => parts.Length == 2).Select(parts => parts[1].Trim()));
        Assert.Single(fixture.Live.Alarms(), Alarm.EventHandlerError);
    }

    private Task LogHasAsync(string text) => Eventually.PassesAsync(
        async () => Assert.Contains(text, await File.ReadAllTextAsync(fixture.EventLog), StringComparison.Ordinal));
}
