using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.SqlAccess;

public sealed class LiveViewTests(LiveViewTests.FinishedRun fixture) : IClassFixture<LiveViewTests.FinishedRun>
{
    [Fact]
    public async Task Psql_shows_a_finished_run_in_eventvu_jobst_and_job_runs()
    {
        var shown = await fixture.Cli.ShellAsync("""
            psql -XAt -v ON_ERROR_STOP=1 "$TJOBS_DATABASE" <<'END'
            select eventtxt, statustxt, alarmtxt, exit_code, que_status, box_name from eventvu
            where job_name = 'load' and (status in (1, 5) or alarm = 503) order by evt_num;
            select job_name, job_type, status, ntry, exit_code, n_retrys, run_machine, pid > 0,
                   last_end between extract(epoch from now()) - 3600 and extract(epoch from now())
            from ujo_jobst where job_name in ('nightly', 'extract') order by joid;
            select job_name, r.status, r.exit_code, runtime = endtime - startime, startime > 0
            from job j join job_runs r using (joid)
            where box_joid = (select joid from job where job_name = 'nightly') order by joid;
            END
            """);

        Assert.Equal(
            """
            CHANGE_STATUS|RUNNING||-656|2|nightly
            CHANGE_STATUS|FAILURE||3|2|nightly
            ALARM||JOBFAILURE|-656|2|nightly
            nightly|98|5|1|1|0||f|t
            extract|99|4|1|0|2|m1|t|t
            extract|4|0|t|t
            load|5|3|t|t

            """,
            shown.Succeeded());
    }

    [Fact]
    public void An_alarm_is_open_until_someone_answers_it()
    {
        const string Alarm = "from alarm where job_name = 'load' and alarm = 503";
        Assert.Equal("43", fixture.Row($"select state {Alarm}"));

        fixture.Seed($"insert into alarm_response values ({fixture.Row($"select evt_num {Alarm}")}, 44, 'sue', now(), 'on it')");

        Assert.Equal("44|sue|on it", fixture.Row($"select state, the_user, response {Alarm}"));
        Assert.Equal("sue|on it|JOBFAILURE", fixture.Row("select who, comm, alarmtxt from msg_ack join eventvu using (eoid)"));
    }

    [Fact]
    public async Task A_trigger_starts_a_job_only_if_its_transaction_commits()
    {
        await fixture.Live.LoadAsync(Command("on_order"));
        fixture.Rows("""
            create table orders (id integer);
            create function start_job() returns trigger language plpgsql as
                $$ begin perform sendevent('FORCE_STARTJOB', 'on_order', null, null, null, 'order ' || new.id);
                return new; end $$;
            create trigger placed after insert on orders for each row execute function start_job()
            """);

        fixture.Rows("begin; insert into orders values (1); rollback");
        fixture.Rows("insert into orders values (2)");

        await fixture.Live.ReachesAsync("on_order", JobStatus.Success);
        Assert.Equal("order 2", fixture.Row("select text from eventvu where job_name = 'on_order' and event = 108"));
    }

    [Fact]
    public async Task A_sent_event_keeps_its_eoid_whether_it_is_processed_or_fails()
    {
        await fixture.Live.LoadAsync(Command("doomed"));

        var eoids = fixture.Row("select sendevent('DELETEJOB','doomed','','','',''), sendevent('STARTJOB','doomed','','','','')")
            .Split('|');
        await Eventually.TrueAsync(() => fixture.Rows("select from event0 where job_name = 'doomed'").Length == 0);

        Assert.Equal(
            [$"{eoids[0]}|119|2", $"{eoids[1]}|107|3"],
            fixture.Rows(
                "select eoid, event, que_status from event where job_name = 'doomed' and event <> 106 order by evt_num"));
        Assert.Equal("tjobs", fixture.Row("select owner from job_delete where job_name = 'doomed'"));
    }

    [Fact]
    public async Task Xql_sets_a_global_with_the_guides_Sybase_call()
    {
        (await fixture.Cli.PipeAsync("sendevent 'SET_GLOBAL','Today=12/12/1997','',\n'','',''\ngo\n", "xql")).Succeeded();

        await Eventually.TrueAsync(() => fixture.Rows("select value from glob where glo_name = 'Today'") is ["12/12/1997"]);
    }

    [Fact]
    public async Task A_status_change_for_a_past_time_takes_effect_at_once()
    {
        await fixture.Live.LoadAsync(Command("test_job", "status: SUCCESS"));

        fixture.Rows("select sendevent('CHANGE_STATUS','test_job','INACTIVE','','12:00:00 12/25/1997','Reset for today')");

        await fixture.Live.ReachesAsync("test_job", JobStatus.Inactive);
    }

    [Fact]
    public async Task Signals_are_tracked_once_and_a_deleted_boxs_members_by_who_deleted_it()
    {
        await fixture.Live.LoadAsync(
            Box("old_box", "permission: we,me") + Command("old_member", "box_name: old_box\npermission: we,me"));
        await fixture.As("jane@taurus").SetTrackingAsync(1);

        await fixture.Live.SignalAsync("old_box", new { @event = "DELETEJOB", job = "old_box", id = "once" });
        await fixture.Live.SignalAsync("old_box", new { @event = "DELETEJOB", job = "old_box", id = "once" });
        await Eventually.TrueAsync(() => fixture.Rows("select from job where job_name = 'old_box'").Length == 0);

        Assert.Equal(["application", "application"], fixture.Rows("select owner from job_delete where job_name like 'old%'"));
        Assert.Equal(
            ["S", "J", "J"], fixture.Rows("select type from audit_info where entity = 'application' order by audit_info_num"));
    }

    /// <summary>An instance whose box <c>nightly</c> was started from psql and has run to its end.</summary>
    public sealed class FinishedRun : InstanceFixture
    {
        public override async Task InitializeAsync()
        {
            await base.InitializeAsync();
            await Live.StartWorkersAsync(
                LiveInstance.Box("nightly")
                + LiveInstance.Command("extract", "box_name: nightly\nn_retrys: 2\ndescription: \"Pulls, then checks\"")
                + LiveInstance.Command("load", "box_name: nightly\ncondition: s(extract)", "exit 3"));
            (await Cli.ShellAsync("""psql -X "$TJOBS_DATABASE" -c "select sendevent('STARTJOB','nightly','','','','')" """))
                .Succeeded();
            await Live.ReachesAsync("nightly", JobStatus.Failure);
        }
    }
}
