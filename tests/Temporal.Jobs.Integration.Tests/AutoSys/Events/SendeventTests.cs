using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Events;

public sealed class SendeventTests(TjobsUpFixture fixture) : IClassFixture<TjobsUpFixture>
{
    private readonly TestInstance _cli = fixture.Cli;

    [Fact]
    public async Task A_job_is_started_and_one_whose_condition_is_false_only_by_force()
    {
        await _cli.LoadAsync(Job("test_install") + Job("gated", "condition: f(test_install)"));

        await _cli.DoAsync("sendevent -E STARTJOB -J gated; sendevent -J test_install -E STARTJOB");
        await _cli.ReachesAsync("test_install", "SUCCESS");
        Assert.Equal("INACTIVE\n", await _cli.DoAsync("autostatus -jgated; sendevent -Eforce_startjob -jgated"));
        await _cli.ReachesAsync("gated", "SUCCESS");
    }

    [Fact]
    public async Task Holds_ice_statuses_and_deletion_take_effect_in_the_order_sent()
    {
        await _cli.LoadAsync(Job("held") + Job("iced") + Job("skipped") + Job("marked") + Job("doomed"));

        await _cli.DoAsync("""
            sendevent -E JOB_ON_ICE -J held; sendevent -E JOB_OFF_ICE -J held; sendevent -E JOB_ON_HOLD -J held -P 1
            sendevent -E JOB_ON_ICE -J iced; sendevent -E JOB_ON_NOEXEC -J skipped; sendevent -E DELETEJOB -J doomed
            sendevent -E CHANGE_STATUS -s failure -J marked
            """);

        await _cli.ReachesAsync("marked", "FAILURE");
        var report = await _cli.DoAsync("autorep -J ALL");
        Assert.Matches(@"\nheld .* OH .*\niced .* OI .*\nskipped .* NE ", report);
        Assert.DoesNotContain("doomed", report, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_signal_reaches_the_job_and_a_kill_ends_it()
    {
        var folder = _cli.Folder;
        await _cli.LoadAsync(
            Job("RunData", command: $"trap 'touch {folder}/hup' 1; touch {folder}/up; while true; do sleep 0.1; done"));
        await _cli.DoAsync("sendevent -E STARTJOB -J RunData");
        await Eventually.TrueAsync(() => File.Exists($"{folder}/up"));

        await _cli.DoAsync("sendevent -E SEND_SIGNAL -J RunData -k 1");
        await Eventually.TrueAsync(() => File.Exists($"{folder}/hup"));
        await _cli.DoAsync("sendevent -E KILLJOB -J RunData -k -9");
        await _cli.ReachesAsync("RunData", "TERMINATED");
    }

    [Fact]
    public async Task Priority_zero_starts_a_queued_job()
    {
        await _cli.LoadAsync("insert_machine: small node_name: localhost max_load: 1\n"
            + "insert_job: resource_hog machine: small job_load: 5 priority: 7 command: true");
        await _cli.DoAsync("sendevent -E STARTJOB -J resource_hog");
        await _cli.ShowsAsync("autorep -J resource_hog", @" QU +\d+/1 +7\n");
        Assert.Matches(@"\nresource_hog +small +QUE_WAIT +5 +7\n", await _cli.DoAsync("autorep -M small -d"));

        await _cli.DoAsync("sendevent -E CHANGE_PRIORITY -J resource_hog -q 0");
        await _cli.ReachesAsync("resource_hog", "SUCCESS");
    }

    [Fact]
    public async Task A_global_is_set_and_deleted()
    {
        await _cli.DoAsync("sendevent -E SET_GLOBAL -G 'today= 12/25/2079 '");
        await _cli.ShowsAsync("autostatus -G today", "^12/25/2079\n$");

        await _cli.DoAsync("sendevent -E SET_GLOBAL -Gtoday=DELETE");
        await Eventually.PassesAsync(async () => (await _cli.TryAsync("autostatus -G today")).FailedInOneLine());
    }

    [Fact]
    public async Task Future_events_wait_in_the_instances_zone_until_they_are_cancelled()
    {
        await _cli.LoadAsync(Job("lock_out"));
        await _cli.DoAsync("""
            sendevent -E JOB_ON_HOLD -J lock_out -T "11/08/79 11:00"; sendevent -E JOB_ON_HOLD -J lock_out -T "11/09/2079 11:00"
            sendevent -E JOB_OFF_HOLD -J lock_out -T "11/08/2079 14:00"
            """);

        Assert.Equal(
            "Cancelled 1 event.\n", await _cli.DoAsync("sendevent -E JOB_ON_HOLD -J lock_out -u -T 2079-11-09T18:00Z"));
        Assert.Matches(
            @"\[JOB_ON_HOLD\] +11/08/2079 11:00:00 +0  UP\s+\[JOB_OFF_HOLD\] +11/08/2079 14:00:00 +0  UP"
                + @"\s+\[JOB_ON_HOLD\] +11/09/2079 11:00:00 +0  US",
            await _cli.DoAsync("autorep -J lock_out -d"));
        await _cli.FailsAsync("sendevent -E STARTJOB -J lock_out -u", "none was cancelled");
    }

    [Fact]
    public async Task The_schedulers_stop_can_be_planned_and_called_off() => Assert.Equal(
        "Cancelled 1 event.\n",
        await _cli.DoAsync("""
            sendevent -E STOP_DEMON -T "11/09/2079 02:30" -C "stopped for upgrade"
            sendevent -E STOP_DEMON -u -C "put off"
            """));

    [Fact]
    public async Task A_group_and_an_application_choose_every_job_that_has_both()
    {
        await _cli.LoadAsync(Job("g1", "group: pay_eu application: hr") + Job("g2", "group: pay_eu application: hr")
            + Job("g3", "group: pay_eu application: tax") + Job("g4", "group: pay-eu application: hr"));

        await _cli.DoAsync("sendevent -E JOB_ON_HOLD -B pay_eu -I hr");

        await _cli.ShowsAsync("autorep -J g_", @"\ng1 .* OH .*\ng2 .* OH .*\ng3 .* IN .*\ng4 .* IN ");
        Assert.Matches(@"_\ng3 [^\n]*\n$", await _cli.DoAsync("autorep -I tax"));
    }

    [Theory]
    [InlineData("-E STARTJOB -J nobody", "the job 'nobody' is not defined")]
    [InlineData("-E STARTJOB -B nobody", "no job matches -B 'nobody'")]
    [InlineData("-E START_JOB -J x", "did you mean 'STARTJOB'?")]
    [InlineData("-E CHANGE_STATUS -J x", "needs a status")]
    [InlineData("-E KILLJOB -u", "needs a job")]
    [InlineData("-E COMMENT -C x -T noon", "'noon' is not a time")]
    [InlineData("-E COMMENT -C x -P 0", "from 1 to 1000")]
    public async Task A_mistake_is_one_line(string flags, string cause) =>
        await _cli.FailsAsync($"sendevent {flags}", cause);

    private static string Job(string name, string more = "", string command = "true") =>
        $"insert_job: {name} machine: localhost {more}\ncommand: {command}\n";
}
