using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Operators;

public sealed class SchedulerTests : InstanceFixture
{
    [Fact]
    public async Task A_second_scheduler_is_the_shadow_keeps_the_settings_and_takes_over()
    {
        Assert.Equal(new(1, "", ""), await Cli.RunLineAsync("chk_auto_up -Q"));
        var primary = Cli.Start("eventor", "-f", "-n");
        await primary.LogsAsync("eventor has started");
        Assert.Contains("Primary Event Processor is RUNNING.", (await Cli.RunLineAsync("chk_auto_up")).Stdout);

        Live.Configure(settings => settings with { GlobalAutoHold = true });
        await Live.StartWorkersAsync(Command("a"));
        Assert.Equal(31, (await Cli.RunLineAsync("chk_auto_up -Q")).ExitCode);
        Assert.False(Live.Database.Use(InstanceRow.Read).Settings.GlobalAutoHold);

        primary.Send(Signal.Kill);
        await Eventually.TrueAsync(() => Live.Alarms() is [Alarm.SchedulerRollover]);
        Assert.Equal(21, (await Cli.RunLineAsync("chk_auto_up -Q")).ExitCode);
        Assert.Contains("without Global AutoHold", (await Cli.RunLineAsync("eventor -G -q")).FailedInOneLine());
    }

    [Fact]
    public async Task Eventor_brings_back_the_scheduler_of_an_embedded_instance_and_down_stops_it()
    {
        await Cli.UpAsync("--no-agent");
        Assert.Contains("already running", (await Cli.RunLineAsync("eventor -q")).FailedInOneLine());
        Live.Send(EventKind.StopDemon);
        await Eventually.TrueAsync(() => Live.Database.Use(SchedulerLocks.Read).IsEmpty);
        await Live.LoadAsync(Command("a"));
        Live.Send(EventKind.StartJob, "a");

        var eventor = Cli.Start("eventor", "-G", "-M", "jupiter");
        await Eventually.TrueAsync(() => eventor.Stdout.Contains("STATUS: ON_HOLD     JOB: a", StringComparison.Ordinal));
        eventor.Send(Signal.Interrupt);

        Assert.Contains("-M starts nothing on jupiter", (await eventor.WaitAsync()).Stderr);
        Assert.Equal(11, (await Cli.RunLineAsync("chk_auto_up -Q")).ExitCode);
        await Cli.DownAsync();
        Assert.True(Live.Database.Use(SchedulerLocks.Read).IsEmpty);
    }

    [Fact]
    public async Task Autosyslog_shows_the_last_ten_events_follows_and_ends_with_its_reader()
    {
        await Live.Ledger.ChangeAsync(change =>
            Enumerable.Range(1, 15).ToList().ForEach(n => change.Processor.Raise(Alarm.Chase, null, $"old {n}")));

        var following =
            Cli.ShellAsync("""$TJOBS autosyslog -e | { read -r first; echo "$first"; touch begun; head -10 | tail -1; }""");
        await Eventually.TrueAsync(() => File.Exists(Path.Combine(Cli.Folder, "begun")));
        await Live.Ledger.ChangeAsync(change => change.Processor.Raise(Alarm.Chase, null, "new"));

        Assert.Matches(
            @"^\[[0-9/]{10} [0-9:]{8}\] EVENT: ALARM +ALARM: CHASE +TEXT: old 6\n.*TEXT: new\n$", (await following).Succeeded());
    }

    [Fact]
    public async Task Without_a_database_the_commands_say_so_and_autoflags_works()
    {
        Cli.Variables["TJOBS_DATABASE"] = null;

        Assert.Equal(new(0, "", ""), await Cli.RunLineAsync("chk_auto_up -Q"));
        Assert.Contains("no instance is running", (await Cli.RunLineAsync("chase")).FailedInOneLine());
        Assert.Contains("only inside a job", (await Cli.RunLineAsync("autoheartbeat")).FailedInOneLine());
        Assert.Matches($@"^0 Linux PGS \d+\.\d+ \d+ [0-9a-f]{{8}} {Environment.MachineName}\n$",
            (await Cli.RunLineAsync("autoflags -a")).Succeeded());
    }
}
