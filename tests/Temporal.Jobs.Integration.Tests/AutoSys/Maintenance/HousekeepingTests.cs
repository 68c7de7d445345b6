using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Maintenance;

public sealed class HousekeepingTests : IAsyncLifetime
{
    private const string History = """
        insert into sent_event (key, sender, due_at, deliver_at, priority, payload, state)
        select key, 'x', now() - age * interval '1 day', now(), 10, jsonb_build_object('kind', 117, 'comment', key), state
        from (values ('done', 9, 2), ('failed', 6, 3), ('waiting', 9, 0), ('cancelled', 6, 4)) as sent (key, age, state);
        insert into event (position, at, processed_at, kind, run, try, text, sent_id, passing)
        select n, now(), now() - age * interval '1 day', 117, 0, 0, text, sent, false
        from (values (1, 9, 'done', 1), (2, 6, 'failed', 2), (3, 6, E'a "b",\nc', null), (4, 4, 'recent', null))
            as e (n, age, text, sent);
        update instance set last_position = 4;
        insert into alarm_response values (3, 45, 'sue', now(), 'fixed');
        insert into job_run (id, job_id, job_name, run, try, status, started_at, ended_at, open_try) values
            ('old', 1, 'a', 1, 1, 4, now() - interval '9 days 10 seconds', now() - interval '9 days', null),
            ('new', 1, 'a', 2, 1, 4, now() - interval '30 seconds', now(), null),
            ('open', 1, 'a', 3, 1, 1, now() - interval '9 days', null, '{}');
        insert into audit (at, entity, type, lines) values
            (now() - interval '9 days', 'old@x', 'J', '[{"name": "command", "value": "date"}]'), (now(), 'new@x', 'J', '[]')
        """;

    private readonly InstanceFixture _fixture = new();

    private string Archive => Path.Combine(_fixture.Cli.Home.Folder, "archive");

    public async Task InitializeAsync()
    {
        await _fixture.InitializeAsync();
        _fixture.Seed(History);
    }

    public Task DisposeAsync() => _fixture.DisposeAsync();

    [Fact]
    public async Task Old_events_go_to_a_file_that_psql_reads_back_and_a_later_run_does_not_overwrite()
    {
        await _fixture.Cli.OutputAsync("archive_events", "-A", "-n", "5", "-B", "2");

        var first = Assert.Single(Directory.GetFiles(Archive));
        Assert.Matches($@"/archive_events\.{_fixture.Live.Name}\.\d\d\.\d\d\.\d{{4}}$", first);
        Assert.Equal(["recent", "waiting"], _fixture.Rows("select text from event order by text"));
        Assert.Equal(0, _fixture.Live.Count("alarm_response"));
        Assert.Equal((0, 3), (_fixture.Live.Count("sent_event where key = 'done'"), _fixture.Live.Count("sent_event")));

        // As in a job of an agent that has a home of its own.
        var agent = Directory.CreateDirectory(Path.Combine(_fixture.Cli.Folder, "other/agent")).Parent!;
        _fixture.Cli.Variables["AUTOUSER"] = Path.Combine(agent.FullName, "autouser");
        await _fixture.Cli.OutputAsync("archive_events", "-A", "-n", "0");

        Assert.Equal(2, Directory.GetFiles(Archive).Length);
        Assert.Equal("waiting", _fixture.Row("select text from event"));
        var restored = await _fixture.Cli.ShellAsync($"""
            psql -XAtq -v ON_ERROR_STOP=1 "$TJOBS_DATABASE" <<'END'
            create temporary table old as
            select eoid, joid, job_name, box_name, autoserv, event, eventtxt, status, statustxt, alarm, alarmtxt, event_time_gmt,
                run_num, ntry, exit_code, machine, text, que_status, stamp, evt_num,
                0 as alarm_state, text as alarm_user, text as alarm_response
            from eventvu where false;
            \copy old from '{first}' csv header
            select text, que_status, alarm_response from old
            END
            """);
        Assert.Equal("done|2|\nfailed|3|\na \"b\",\nc|2|fixed\ncancelled|4|\n", restored.Succeeded());
    }

    [Fact]
    public async Task Runs_and_tracked_changes_go_only_once_their_file_is_written_and_an_open_try_stays()
    {
        var refused = await _fixture.Cli.RunAsync(
            "archive_events", "-A", "-j", "5", "-l", "5", "-d", _fixture.Cli.WriteFile("no-folder", ""));

        Assert.Contains("stay in the database", refused.FailedInOneLine(), StringComparison.Ordinal);
        Assert.Equal((3, 2), (_fixture.Live.Count("job_run"), _fixture.Live.Count("audit")));

        await _fixture.Cli.OutputAsync("archive_events", "-j", "5", "-l", "5", "-d", "kept/here");

        Assert.Equal(["new", "open"], _fixture.Rows("select try_id from job_runs order by 1"));
        Assert.Equal("new@x", _fixture.Row("select entity from audit_info"));
        Assert.Collection(
            Directory.GetFiles(Path.Combine(_fixture.Cli.Folder, "kept/here")).Order()
                .Select(file => File.ReadAllLines(file)[1..].Single()),
            audit => Assert.Matches("^1,old@x,[0-9]+,J,1,command,date,N$", audit),
            run => Assert.Matches("^a,1,1,1,[0-9]+,[0-9]+,10,4,", run));
    }

    [Fact]
    public async Task Deletions_are_recorded_without_tracking_and_job_delete_removes_the_old_records()
    {
        await _fixture.LoadAsync(Box("box") + Command("member", "box_name: box") + "delete_box: box\n", "sue@leo");
        _fixture.Seed("update job_deletion set at = now() - interval '7 days' where job_name = 'box'");

        Assert.Equal("job_delete: 1 removed\n", await _fixture.Cli.OutputAsync("job_delete", "-N", "7"));

        Assert.Equal("member|sue@leo", _fixture.Row("select job_name, owner from job_delete"));
    }

    [Fact]
    public async Task Dbstatistics_averages_runs_keeps_seeds_and_raises_an_alarm_near_the_size_limit()
    {
        const string Averages = "select avg_runtime, num_runs from avg_job_runs order by joid";
        await _fixture.LoadAsync(Command("a", "avg_runtime: 5") + Command("b", "avg_runtime: 1.5"));
        Assert.Equal(["300|0", "90|0"], _fixture.Rows(Averages));

        Assert.Matches(@"\njob_run +3 ", await _fixture.Cli.OutputAsync("dbstatistics"));

        Assert.Equal(["20|2", "90|0"], _fixture.Rows(Averages));
        Assert.Empty(_fixture.Live.Alarms());

        await File.WriteAllTextAsync(_fixture.Cli.Home.ConfigFile, "DatabaseSizeLimit=1\n");

        Assert.Contains(
            "\"nearly_full\":true", await _fixture.Cli.OutputAsync("dbstatistics", "--format", "json"), StringComparison.Ordinal);
        Assert.Equal([Alarm.DatabaseProblem], _fixture.Live.Alarms());
    }
}
