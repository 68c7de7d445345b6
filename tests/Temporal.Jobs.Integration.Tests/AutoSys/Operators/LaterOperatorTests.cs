using System.Formats.Tar;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;
using static Temporal.Jobs.Integration.Tests.Support.TestInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Operators;

/// <summary>The commands of release 12 that need running workers, or a process of their own.</summary>
public sealed class LaterOperatorTests : InstanceFixture
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        Live.Configure(settings => settings with { Release = AutoSysRelease.R12 });
    }

    [Fact]
    public async Task A_job_s_relayed_commands_have_numbers_and_use_the_job_s_own_files()
    {
        File.WriteAllText(Live.PathOf("events"), "sendevent -E COMMENT -C 'from a file'\n");
        File.WriteAllText(Live.PathOf("script"), $"""
            {Tjobs} autorep -J absent -usr ann -pw hunter2 2>errors
            {Tjobs} sendevent -F events && mkdir saved && {Tjobs} autorep -z ALL -f saved >report
            """);
        var relayed = new List<string>();
        var run = Live.Options.RunJobCommand!;
        Live.Options = Live.Options with
        {
            RunJobCommand = (command, database, output, errors) =>
            {
                relayed.AddRange(command.Arguments);
                return run(command, database, output, errors);
            },
        };
        await Live.StartWorkersAsync(
            Command("first", command: "sh script") + "insert_glob: note\nblob_input: <auto_blobt>kept</auto_blobt>\n");

        await Live.RunJobAsync("first");

        Assert.Equal("CAUAJM_E_50027 Invalid Job Name: absent\n", Live.ReadFile("errors"));
        Assert.DoesNotContain("hunter2", relayed);
        Assert.Equal(1, Live.Count("sent_event where payload->>'comment' = 'from a file'"));
        Assert.Equal(("note saved/note", "kept"), (ReportText.Lines(Live.ReadFile("report"))[1], Live.ReadFile("saved/note")));
    }

    [Fact]
    public async Task Agents_and_Temporal_are_checked_and_a_failover_stops_only_the_primary()
    {
        var (primary, _) = await Live.StartWorkersAsync($"insert_machine: m1\n{Command("a")}");
        await Live.RunJobAsync("a");

        Assert.Equal(
            """
            CAUAJM_I_50023 AutoPinging Machine [m1]
            CAUAJM_I_50031 Checking the Agent's connectivity to the Application Server.
            CAUAJM_I_50025 AutoPing WAS SUCCESSFUL.

            """,
            await Cli.DoAsync("autoping -m all -S"));
        Assert.Matches(
            @"Machine Name: m1\n(?s:.*)Agent Release: \d.*\nActive Plug-ins:\n +CMD\n", await Cli.DoAsync("autorep -M m1 -p"));
        Assert.Equal(111, (await Cli.RunLineAsync("chk_auto_up -Q -r 111")).ExitCode);

        var shadow = await Live.StartSchedulerAsync();
        await Cli.DoAsync("sendevent -E STOP_DEMON -v FAILOVER");
        Live.Send(EventKind.StartJob, "a");
        await primary.Finished.WaitAsync(Eventually.Limit);

        await Eventually.TrueAsync(() => Live.Marks.Length == 2);
        Assert.False(shadow.Finished.IsCompleted);
    }

    [Fact]
    public async Task A_scheduler_that_is_up_but_leaves_work_undone_is_81()
    {
        await Live.Ledger.ChangeAsync(change => change.ChangeSettings(Live.Options.Engine));
        using var connection = Live.Database.Connect();
        Assert.True(SchedulerLocks.TryTakePrimary(new(connection)));
        Live.Send(EventKind.StopDemon);
        Seed("update sent_event set due_at = now() - interval '1 hour'");

        Assert.Equal(81, (await Cli.RunLineAsync("chk_auto_up -Q")).ExitCode);
    }

    [Fact]
    public async Task As_info_collects_facts_and_logs_without_secrets()
    {
        File.WriteAllText(
            Cli.Home.ConfigFile, "SmtpPassword=hunter2\nInstance.PRD=postgresql://ann:hunter2@db/x\nTimeZone=UTC\n");
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(Cli.Home.LogsFolder).FullName, "up.out"), "/#/?code=x\n");
        File.CreateSymbolicLink(Path.Combine(Cli.Home.LogsFolder, "planted.log"), Cli.Home.ConfigFile);

        var printed = await Cli.DoAsync("as_info -vsi -x -t support");

        using var archive = File.OpenRead(Path.Combine(Cli.Folder, "support", "uajm_file_collection.tar"));
        await TarFile.ExtractToDirectoryAsync(archive, Live.Folder, overwriteFiles: false);
        Assert.Matches($"^Version\n  Temporal.Jobs (?s:.*){Cli.Name} \\(home(?s:.*)Database: running\n", printed);
        Assert.Contains("  SmtpPassword=(hidden)\n  TimeZone=UTC\n", Live.ReadFile("as_info.txt"));
        Assert.DoesNotContain("hunter2", Live.ReadFile("as_info.txt"));
        Assert.Equal(("/#/?code=(hidden)\n", ""), (Live.ReadFile("up.out"), Live.ReadFile("planted.log")));
    }
}
