using System.Security.Cryptography;
using Temporal.Jobs.Agent.Relay;
using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Workflows.Requests;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;
using static Temporal.Jobs.Integration.Tests.Support.TestInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Operators;

public sealed class InsideJobTests : InstanceFixture
{
    [Fact]
    public async Task A_job_without_database_access_sends_events_and_reads_reports()
    {
        File.WriteAllText(Live.PathOf("script"), $"""
            {Tjobs} sendevent -E STARTJOB -J next -C "two words"
            setsid -w {Tjobs} autostatus -J next >status
            {Tjobs} autorep -J ALL -D postgresql:///other 2>refused; echo $? >>refused
            """);
        await Live.StartWorkersAsync(Command("first", command: "sh script") + Command("next", "permission: wx,mx"));

        await Live.RunJobAsync("first");

        await Live.ReachesAsync("next", JobStatus.Success);
        Assert.Matches("^[A-Z]+\n$", Live.ReadFile("status"));
        Assert.Equal($"autorep: only the instance {Live.Name} can be reached from here\n1\n", Live.ReadFile("refused"));
        Assert.Equal(
            1, Live.Count($"sent_event where payload->>'comment' = 'two words' and sender like '{Environment.UserName}@%'"));
        Assert.Contains("SUCCESSFUL", (await Cli.RunLineAsync("autoping -m m1 -D")).Succeeded());
    }

    [Fact]
    public async Task A_report_longer_than_a_payload_arrives_whole()
    {
        await Live.StartWorkersAsync(Command("report", "std_out_file: globals", $"{Tjobs} autorep -G ALL --format json"));
        await Live.Ledger.ChangeAsync(change =>
        {
            for (var n = 0; n < 1000; n++)
                change.Processor.Estate.Globals[$"g{n}"] =
                    new(Convert.ToBase64String(RandomNumberGenerator.GetBytes(3000)), change.Row.Now);
        });

        await Live.RunJobAsync("report");

        Assert.Equal((await Cli.RunLineAsync("autorep -G ALL --format json")).Succeeded(), Live.ReadFile("globals"));
        Assert.True(Live.Count("command_output") > 4);
    }

    [Fact]
    public async Task A_sendevent_waits_out_restarts_and_counts_once_though_it_is_run_again()
    {
        var runs = 0;
        Live.Options = Live.Options with
        {
            RunJobCommand = (command, database, output, errors) =>
            {
                var exitCode = RelayedCommands.RunForJob(command, database, output, errors);
                return Interlocked.Increment(ref runs) > 1 ? exitCode : throw new IOException("The answer was lost");
            },
        };
        var sends = $"AWAIT go; {Tjobs} sendevent -E COMMENT -C one && {Tjobs} sendevent -E COMMENT -C two";
        var (scheduler, agent) = await Live.StartWorkersAsync(Command("sender", command: sends));
        await Live.RunJobAsync("sender", JobStatus.Running);
        await scheduler.StopAsync();
        Live.Open("go");
        await Eventually.TrueAsync(async () =>
            await Live.Temporal.ListWorkflowsAsync($"WorkflowType = 'JobCommand' AND TaskQueue = 'tjobs-{Live.Name}'")
                .AnyAsync());
        await agent.StopAsync();

        Live.StartAgent();
        await Live.StartSchedulerAsync();

        await Live.ReachesAsync("sender", JobStatus.Success);
        Assert.True(runs >= 3);
        const string Comments = "select payload->>'comment' from sent_event where payload ? 'comment' order by id";
        Assert.Equal(["one", "two"], Live.Database.Use(sql => sql.Query(Comments, row => row.GetString(0))));
    }

    [Fact]
    public async Task Only_a_running_try_s_own_processes_are_answered_and_only_for_three_commands()
    {
        await Live.StartWorkersAsync(Command("running", command: "AWAIT end"));
        await Live.RunJobAsync("running", JobStatus.Running);
        var id = LoggedTry.Find(Live.Database, "running", 0, null).Id;
        var call =
            new CommandCall(Live.Name, id, Guid.NewGuid(), ["sendevent", "-E", "KILLJOB", "-J", "running"], IsTerminal: false);

        var reply = await RelayClient.CallAsync(RelayProtocol.NameFor(Live.PathOf("agent-m1")), call, CancellationToken.None);

        Assert.Equal(1, reply.ExitCode);
        Assert.Contains("only for a running job", reply.Errors);
        Assert.Equal(1, Live.Count("sent_event"));
        Assert.Equal(1,
            RelayedCommands.RunForJob(new JobCommand("key", "user", ["jil"]), Live.Database, TextWriter.Null, TextWriter.Null));
    }

    [AsRootWithReadableProgram]
    public async Task Another_owner_calls_the_commands_under_a_root_instance_with_a_long_home()
    {
        Cli.Variables["TJOBS_HOME"] = Path.Combine(Cli.Folder, new string('h', 150));
        await Cli.UpAsync();
        try
        {
            await Live.LoadAsync("""
                insert_job: theirs
                machine: localhost
                owner: nobody
                heartbeat_interval: 1
                command: echo hello && autoheartbeat && sendevent -E COMMENT -C theirs
                """);

            await Live.RunJobAsync("theirs");

            Assert.Equal(1, Live.Count("sent_event where sender like 'nobody@%'"));
            Assert.Equal("hello\n", (await Cli.RunLineAsync("autosyslog -J theirs -t O")).Succeeded());
        }
        finally
        {
            await Cli.DownAsync();
        }
    }

    private sealed class AsRootWithReadableProgramAttribute : FactAttribute
    {
        public AsRootWithReadableProgramAttribute() =>
            Skip = Environment.IsPrivilegedProcess && IsOpen(new(AppContext.BaseDirectory))
                && IsOpen(new(ThisProgram.DotnetRoot!))
                ? null
                : "Needs root, and a checkout that other users can read";

        private static bool IsOpen(DirectoryInfo? folder) =>
            folder is null || (folder.UnixFileMode.HasFlag(UnixFileMode.OtherExecute) && IsOpen(folder.Parent));
    }
}
