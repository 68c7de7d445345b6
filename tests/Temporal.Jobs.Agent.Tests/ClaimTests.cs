using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Tests;

public sealed class ClaimTests : AgentTest
{
    private const string Count = "echo run >>$WORK/runs";

    [Fact]
    public async Task A_supervisor_that_could_not_fork_started_nothing()
    {
        var order = Order("touch $WORK/ran");
        Store.TryCreate(order.Ticket, false, draft => File.WriteAllText(draft.RemarksFile, "supervisor.sh: 11: Cannot fork\n"));

        var outcome = await RunAsync(order);

        AssertEnded(OutcomeKind.CouldNotStart, ExitCodes.NotStarted, outcome);
        Assert.True(outcome.SpawnFailed);
    }

    [Fact]
    public async Task An_order_that_comes_many_times_to_two_agents_runs_once()
    {
        await using var second = new JobAgent(Options, Serilog.Core.Logger.None);
        for (var round = 1; round <= 20; round++)
        {
            var order = Order($"{Count}; exit 4");

            var outcomes = await Task.WhenAll(new[] { Agent, second, Agent, second }
                .Select(agent => Task.Run(() => agent.RunAsync(order, CollectAsync, CancellationToken.None))));

            AssertEnded(OutcomeKind.Exited, 4, Assert.Single(outcomes.Append(await RunAsync(order)).Distinct()));
            Assert.Equal(round, File.ReadAllLines(At("runs")).Length);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_job_outlives_its_agent_and_reports_its_true_end(bool endsMeanwhile)
    {
        var order = Order($"{Count}; {Hold}; exit 5");
        var first = RunAsync(order);
        await HoldingAsync();
        await RestartAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        Assert.Equal(["payroll"], AgentHost.RunningJobs(Options.Folder));
        if (endsMeanwhile)
        {
            Release();
            await UntilAsync(() => AgentHost.RunningJobs(Options.Folder).Count == 0);
        }

        var askedAt = DateTimeOffset.UtcNow;
        var second = RunAsync(order with { KnownStarted = true });
        Release();

        var outcome = await second;
        AssertEnded(OutcomeKind.Exited, 5, outcome);
        Assert.Equal((true, endsMeanwhile), (outcome.StartedAt < askedAt, outcome.EndedAt < askedAt));
        Assert.Equal("run\n", Read("runs"));
    }

    [Fact]
    public async Task A_ticket_for_another_store_does_nothing()
    {
        var order = Order(Count);
        order = order with { Ticket = order.Ticket with { Store = "elsewhere" } };

        Assert.Equal(OutcomeKind.WrongStore, (await RunAsync(order)).Kind);
        Assert.Equal(OutcomeKind.WrongStore, (await KillAsync(order))?.Kind);
        Assert.Empty(Store.All());
    }

    [Fact]
    public async Task A_wiped_store_is_another_store()
    {
        var order = Order(Count);
        await RunAsync(order);
        Directory.Delete(Path.Join(Options.Folder, "tries"), recursive: true);

        Assert.Equal(OutcomeKind.WrongStore, (await RunAsync(order)).Kind);
        Assert.Equal("run\n", Read("runs"));
    }

    [Fact]
    public async Task A_started_try_without_a_claim_has_vanished_for_good()
    {
        var order = Order(Count);

        AssertEnded(OutcomeKind.Vanished, ExitCodes.Vanished, await RunAsync(order with { KnownStarted = true }));
        AssertEnded(OutcomeKind.Vanished, ExitCodes.Vanished, await RunAsync(order));
        Assert.Empty(Read("runs"));
    }

    [Fact]
    public async Task A_pruned_try_is_not_run_again_and_a_running_one_is_not_pruned()
    {
        var (running, finished) = (Order(Hold), Order(Count));
        var run = RunAsync(running);
        await Task.WhenAll(RunAsync(finished), HoldingAsync());

        Store.Prune(DateTimeOffset.UtcNow.AddDays(1));

        Assert.False(Store.For(finished.Ticket).Exists);
        AssertEnded(OutcomeKind.Vanished, ExitCodes.Vanished, await RunAsync(finished));
        Assert.Equal("run\n", Read("runs"));
        Release();
        AssertEnded(OutcomeKind.Exited, 0, await run);
        Assert.Equal("new", await OutputOfAsync(Order("echo new")));
    }

    [Fact]
    public async Task A_claim_is_pruned_whole_while_a_background_child_still_writes_to_its_log()
    {
        var command = "echo $PPID >$WORK/supervisor; (while [ -e $WORK/writing ]; do seq 100000; done) &";
        var order = Order(command) with { MaxOutputMegabytes = 1 };
        Write("writing");
        await RunAsync(order);
        var supervisor = await PidInAsync("supervisor");
        var log = Store.For(order.Ticket).StdOutFile;
        await UntilAsync(() => Files.ReadOrEmpty(log).StartsWith("[tjobs:", StringComparison.Ordinal));

        Store.Prune(DateTimeOffset.UtcNow.AddDays(1));

        Assert.Empty(Store.All());
        File.Delete(At("writing"));
        await UntilAsync(() => !ProcessStatus.InSession(supervisor).Any());
    }

    [Fact]
    public async Task A_job_without_its_supervisor_runs_on_and_then_has_vanished()
    {
        var order = Order($"{Count}; echo $PPID >$WORK/supervisor; {Hold}");
        var run = RunAsync(order);
        Assert.Equal(0, Libc.kill(await PidInAsync("supervisor"), 9));
        await UntilAsync(() => !Store.For(order.Ticket).Lifeline.IsHeld);

        Assert.Equal(["payroll"], AgentHost.RunningJobs(Options.Folder));
        Release();

        AssertEnded(OutcomeKind.Vanished, ExitCodes.Vanished, await run);
        Assert.Equal(await run, await RunAsync(order));
        Assert.Equal("run\n", Read("runs"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_process_that_reuses_the_pid_is_neither_awaited_nor_killed(bool afterReboot)
    {
        var stranger = RunAsync(Order($"echo $$ >$WORK/pid; {Hold}"));
        var status = File.ReadAllText($"/proc/{await PidInAsync("pid")}/stat").Split(' ');
        status[21] = afterReboot ? status[21] : "1";
        var order = Order(Count);
        Store.TryCreate(order.Ticket, false, draft =>
        {
            var header = File.ReadAllText(draft.StateFile);
            header = afterReboot ? header.Replace(ProcessStatus.BootId, "earlier", StringComparison.Ordinal) : header;
            File.WriteAllText(draft.StateFile, $"{header}started {string.Join(' ', status)}");
        });

        await KillAsync(order);

        Release();
        AssertEnded(OutcomeKind.Exited, 0, await stranger);
        AssertEnded(OutcomeKind.Vanished, ExitCodes.Vanished, await RunAsync(order));
        Assert.Empty(Read("runs"));
    }

    [Fact]
    public async Task A_claim_whose_content_was_lost_has_vanished()
    {
        var order = Order(Count);
        Directory.CreateDirectory(Store.For(order.Ticket).Folder);

        AssertEnded(OutcomeKind.Vanished, ExitCodes.Vanished, await RunAsync(order));
        Assert.Empty(Read("runs"));
    }

    [Fact]
    public async Task A_store_that_takes_no_claim_refuses_the_try_for_good()
    {
        var (order, drafts) = (Order(Count), Path.Join(Options.Folder, "drafts"));
        Directory.Delete(drafts);
        File.WriteAllText(drafts, "");

        var outcome = await RunAsync(order);
        File.Delete(drafts);

        AssertEnded(OutcomeKind.CouldNotStart, ExitCodes.NotStarted, outcome);
        Assert.Contains(drafts, outcome.Message);
        Assert.Equal(outcome, await RunAsync(order));
        Assert.Empty(Read("runs"));
    }

    [Fact]
    public async Task An_id_that_is_no_file_name_is_refused()
    {
        var order = Order(Count);

        var outcome = await RunAsync(order with { Ticket = order.Ticket with { Id = "../outside" } });

        Assert.Equal(OutcomeKind.CouldNotStart, outcome.Kind);
        Assert.Empty(Read("runs"));
    }
}
