using Temporal.Jobs.Cli.AutoSys.Monitors;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Alarms;
using static Temporal.Jobs.Integration.Tests.Support.ReportText;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Monitors;

public sealed class MonitorTests() : InstanceFixture("""
    insert_job: pay  command: true  machine: m  alarm_if_fail: 0
    insert_monbro: mon1  mode: m  failure: y  alarm: y
    insert_monbro: mon2  mode: monitor  alarm: y  alarm_verif: y

    insert_monbro: alarm_monitor
    mode: m /* "monitor" can also be specified */
    alarm: y
    job_filter: a /* the default */
    sound: y
    """)
{
    [Fact]
    public async Task A_monitor_follows_new_events_and_misses_none_while_the_database_is_away()
    {
        await Live.RaiseAlarmAsync("pay", "before");
        Cli.Variables["TJOBS_DATABASE"] = $"{Live.Server.ConnectionString};Application Name=monitor";
        var monitor = await FollowAsync(Cli.Start("monbro", "-N", "mon1", "-P", "3600"));
        await Live.SetStatusAsync("pay", JobStatus.Success);
        await Live.SetStatusAsync("pay", JobStatus.Failure);
        await PrintsAsync(monitor, "Job: pay  FAILURE");

        // This process keeps its pooled connection, so it can write while the monitor is locked out.
        var name = (string)(await Live.Server.ScalarAsync("select current_database()::text"))!;
        var server = Live.Server with { ConnectionString = $"{Live.Server.ConnectionString};Database=postgres" };
        await server.ScalarAsync($"alter database {name} allow_connections false");
        await server.ScalarAsync(
            "select count(pg_terminate_backend(pid)) from pg_stat_activity "
            + $"where datname = '{name}' and application_name = 'monitor'");
        await monitor.LogsAsync("reconnecting");
        await Live.RaiseAlarmAsync("pay", "while\u001b[2J away");
        await server.ScalarAsync($"alter database {name} allow_connections true");
        await Live.RaiseAlarmAsync(null, "after");
        await PrintsAsync(monitor, "<after>");

        Assert.Matches(
            @"\AJob: pay  FAILURE .*\nAlarm: MAXRUNALARM  Job: pay .*<while\?\[2J away>\nAlarm: MAXRUNALARM .*<after>\n\z",
            monitor.Stdout);
    }

    [Fact]
    public async Task An_alarm_is_acknowledged_with_initials_and_a_comment_once_for_all_monitors()
    {
        using var monitor = await FollowAsync(new(
            ThisProgram.Executable, ["monbro", "-N", "mon%"], Cli.Variables, Cli.Folder,
            "\nJS\nrerunning\n"));

        await Live.RaiseAlarmAsync("pay", "first");
        await Live.RaiseAlarmAsync("pay", "second");
        await Live.RaiseAlarmAsync("pay", "third");
        await PrintsAsync(monitor, "<third>");

        var alarms = new AlarmStore(Live.Database).List(new());
        Assert.Equal([AlarmState.Open, AlarmState.Open, AlarmState.Acknowledged], alarms.Select(alarm => alarm.State));
        Assert.Equal(("JS (", "rerunning"), (alarms[2].By![..4], alarms[2].Response));
        Assert.Equal(["[mon1,mon2]", "[mon1,mon2]", "[mon1,mon2]"], Lines(monitor.Stdout).Select(line => line.Split(' ')[0]));
        await monitor.LogsAsync("alarms stay open");
    }

    [Fact]
    public async Task Sound_plays_the_clip_of_the_job_and_then_that_of_the_alarm()
    {
        Cli.Variables[SoundProgram.PlayerVariable] = $"sh {Cli.WriteFile("player", """cat "$1" >> played""")}";
        Cli.WriteFile("pay.wav", "payroll ");
        Cli.WriteFile("MAXRUNALARM.au", "is slow;");
        await Cli.OutputAsync("record_sounds", "--import", "pay.wav", "MAXRUNALARM.au");
        var played = Cli.WriteFile("played", "");
        await FollowAsync(Cli.Start("monbro", "-N", "alarm_monitor"));

        await Live.RaiseAlarmAsync("pay", "one");
        await Live.RaiseAlarmAsync(null, "two");

        await Eventually.EqualAsync("payroll is slow;is slow;", () => File.ReadAllTextAsync(played));
    }

    [Fact]
    public async Task Without_a_player_sound_is_ignored_with_one_note()
    {
        Cli.Variables["PATH"] = Cli.Folder;
        Cli.Variables[SoundProgram.PlayerVariable] = null;
        var monitor = await FollowAsync(Cli.Start("monbro", "-N", "alarm_monitor", "--format", "json"));

        foreach (var text in (string[])["one", "two", "three"]) await Live.RaiseAlarmAsync("pay", text);
        await PrintsAsync(monitor, "\"text\":\"three\"}\n");
        await monitor.LogsAsync("sound is ignored");

        Assert.Equal(2, Lines(monitor.Stderr).Length);
    }

    private static async Task<TjobsProcess> FollowAsync(TjobsProcess monitor)
    {
        await monitor.LogsAsync("following");
        return monitor;
    }

    private static async Task PrintsAsync(TjobsProcess monitor, string text)
    {
        await Eventually.TrueAsync(() => monitor.HasExited || monitor.Stdout.Contains(text, StringComparison.Ordinal));
        Assert.False(monitor.HasExited, monitor.Stderr);
    }
}
