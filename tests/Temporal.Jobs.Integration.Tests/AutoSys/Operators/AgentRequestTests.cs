using System.Text;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporalio.Activities;
using Temporalio.Worker;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Operators;

public sealed class AgentRequestTests : InstanceFixture
{
    [Fact]
    public async Task Autoping_needs_no_scheduler_and_alarms_for_a_machine_that_is_away()
    {
        Live.StartAgent("venice");
        await Live.Ledger.ChangeAsync(change => change.ChangeSettings(Live.Options.Engine));
        Assert.Contains("no machine is defined", (await Cli.RunLineAsync("autoping -m ALL")).FailedInOneLine());
        Assert.Equal(
            "AutoPinging Machine [venice]\nAutoPing WAS SUCCESSFUL!\n",
            (await Cli.RunLineAsync("autoping -m venice")).Succeeded());

        await Live.LoadAsync("insert_machine: away\n");
        await Live.Ledger.ChangeAsync(change => change.ChangeSettings(new() { AgentPatienceSeconds = 1 }));
        var result = await Cli.RunLineAsync("autoping -m ALL -A --format json");

        Assert.Contains("no agent for away answered", result.FailedInOneLine());
        Assert.Contains("\"machine\":\"away\",\"answered\":false", result.Stdout);
        Assert.Equal([Alarm.AutoPing], Live.Alarms());
    }

    [Fact]
    public async Task Autosyslog_fetches_a_try_s_logs_until_clean_files_removes_them()
    {
        File.WriteAllText(Live.PathOf("loud"), "echo from the profile\n");
        var files = $"profile: {Live.PathOf("loud")}\nstd_err_file: {Live.PathOf("errors")}";
        await Live.StartWorkersAsync(Command("test_install", files, "echo run $AUTORUN; echo oops >&2") + Box("box"));
        await Live.RunJobAsync("test_install");
        await Live.RunJobAsync("test_install");

        var log = (await Cli.RunLineAsync("autosyslog -j test_install -p")).Succeeded();
        Assert.StartsWith("Job test_install, run 2/1, on m1\n", log);
        Assert.Contains("Exit code: 0\n", log);
        Assert.Contains($"---- Output\nrun 2-1\n\n---- Errors: {Live.PathOf("errors")}\noops\noops\n", log);
        Assert.Contains("---- Profile's output\nfrom the profile\n", log);
        Assert.Equal("run 1-1\n", (await Cli.RunLineAsync("autosyslog -J test_install -t O -r -1")).Succeeded());
        Assert.Contains("is a box", (await Cli.RunLineAsync("autosyslog -J box")).FailedInOneLine());

        Assert.Equal("m1: removed the logs of 0 tries, 0 bytes\n", (await Cli.RunLineAsync("clean_files -d 1")).Succeeded());
        Assert.StartsWith("m1: removed the logs of 2 tries", (await Cli.RunLineAsync("clean_files -d 0")).Succeeded());
        Assert.Contains("clean_files has removed", (await Cli.RunLineAsync("autosyslog -J test_install -t O")).FailedInOneLine());
        Assert.Equal("oops\noops\n", Live.ReadFile("errors"));
    }

    [Fact]
    public async Task An_agent_gives_a_long_log_in_pages_and_no_file_but_the_one_that_was_written()
    {
        await Live.StartWorkersAsync(Command("long", "std_out_file: out\nstd_err_file: /dev/null", "seq 500000"));
        await Live.RunJobAsync("long");
        await using var agents = Live.Agents();
        var id = LoggedTry.Find(Live.Database, "long", 0, null).Id;

        var pages = await agents.ReadLogAsync("m1", new(id, LogKind.Output), CancellationToken.None).ToListAsync();
        Assert.True(pages.Count > 4);
        Assert.Equal(Live.ReadFile("out"), Encoding.UTF8.GetString([.. pages.SelectMany(page => page.Bytes)]));

        File.Delete(Live.PathOf("out"));
        File.CreateSymbolicLink(Live.PathOf("out"), Live.PathOf("profile"));
        Assert.Contains("removed or replaced", await RefusalAsync(new(id, LogKind.Output)));
        Assert.Contains("not a plain file", await RefusalAsync(new(id, LogKind.Errors)));
        Assert.Contains("no record", await RefusalAsync(new($"../tries/{id}", LogKind.Output)));

        async Task<string> RefusalAsync(ReadLog read) =>
            (await Assert.ThrowsAsync<AgentException>(() => agents.AskAsync("m1", read, CancellationToken.None))).Message;
    }

    [Fact]
    public async Task An_agent_of_another_protocol_raises_version_mismatch()
    {
        var other = new Release("9.0.0", Release.Current.Protocol + 1);
        using var agent = new TemporalWorker(
            Live.Temporal,
            new TemporalWorkerOptions(Names.UrgentQueue(Live.Name, "new")) { Identity = other.Identity() }
                .AddActivity([Activity(Names.AnswerActivity)] (AgentRequest _) => new AgentAnswer(other, "store")));
        await Live.Ledger.ChangeAsync(change => change.Processor.Estate.MachineStates["new"] = new() { Store = "store" });

        await agent.ExecuteAsync(async () =>
        {
            await using var agents = Live.Agents();
            var fault =
                await Assert.ThrowsAsync<AgentException>(() => agents.AskAsync("new", new Ping(), CancellationToken.None));
            Assert.True(fault.IsVersionMismatch);
            await Live.StartSchedulerAsync();
            await Eventually.TrueAsync(() => Live.Alarms() is [Alarm.VersionMismatch]);
        });
    }
}
