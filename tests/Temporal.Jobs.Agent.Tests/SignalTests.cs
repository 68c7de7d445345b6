using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Tests;

public sealed class SignalTests : AgentTest
{
    /// <summary>A kill stops at the first signal after which the job is gone, so a slow machine cannot outlast these.</summary>
    private static readonly int[] UntilDead = [2, .. Enumerable.Repeat(9, 200)];

    [Theory]
    [InlineData("sleep 600 & echo $! >$WORK/child; wait")]
    [InlineData("trap '' INT; sleep 600 & echo $! >$WORK/child; wait")]
    [InlineData("trap 'exit 0' INT; sleep 600 & echo $! >$WORK/child; wait")]
    [InlineData("timeout 600 sh -c 'trap \"\" INT; echo $$ >$WORK/child; exec sleep 600'; true")]
    public async Task A_kill_ends_the_whole_group(string command)
    {
        var order = Order(command);
        var run = RunAsync(order);
        var child = await PidInAsync("child");

        var kill = KillAsync(order, UntilDead);

        var outcome = await run;
        Assert.False(IsAlive(child));
        Assert.Equal(OutcomeKind.Killed, outcome.Kind);
        Assert.NotNull(outcome.StartedAt);
        Assert.Equal(outcome, await kill);
    }

    [Fact]
    public async Task A_job_that_survives_a_kill_is_killed_however_it_ends()
    {
        var order = Order($"trap '' INT; {Hold}");
        var run = RunAsync(order);
        await HoldingAsync();

        Assert.Null(await KillAsync(order, 2));
        Release();

        AssertEnded(OutcomeKind.Killed, 0, await run);
    }

    [Fact]
    public async Task A_kill_before_the_start_keeps_the_job_from_starting()
    {
        var order = Order("touch $WORK/ran");

        var outcome = await KillAsync(order);
        await RestartAsync();

        Assert.Equal((OutcomeKind.Killed, null), (outcome?.Kind, outcome?.StartedAt));
        Assert.Equal(outcome, await RunAsync(order));
        Assert.False(File.Exists(At("ran")));
    }

    [Fact]
    public async Task A_kill_that_races_the_start_always_wins()
    {
        for (var round = 0; round < 40; round++)
        {
            var order = Order($"touch $WORK/{round}; sleep 600");
            var run = Task.Run(() => RunAsync(order));
            if (round % 2 == 0)
                SpinWait.SpinUntil(() => Store.For(order.Ticket).Exists, WaitTimeout);

            var outcome = await KillAsync(order, UntilDead);

            Assert.Equal(OutcomeKind.Killed, outcome?.Kind);
            Assert.Equal(outcome, await run);
            Assert.True(outcome?.StartedAt is not null || !File.Exists(At($"{round}")));
        }
    }

    [Fact]
    public async Task A_kill_after_the_end_leaves_the_true_outcome()
    {
        var order = Order($"{Hold}; exit 3");
        _ = RunAsync(order);
        await HoldingAsync();
        await RestartAsync();
        Release();
        await UntilAsync(() => AgentHost.RunningJobs(Options.Folder).Count == 0);

        AssertEnded(OutcomeKind.Exited, 3, await KillAsync(order));
        AssertEnded(OutcomeKind.Exited, 3, await RunAsync(order));
    }

    [Theory]
    [InlineData("sh $WORK/server.sh 2>&1")]
    [InlineData("/bin/sh \"$WORK/server.sh\" 'a;b'")]
    public async Task A_signal_reaches_the_jobs_program_and_need_not_end_it(string command)
    {
        Write("server.sh", $"trap 'echo reload >$WORK/got' HUP; {Hold}");
        var order = Order(command);
        var run = RunAsync(order);
        await HoldingAsync();

        Assert.Null(await SendAsync(order, 1));
        await UntilAsync(() => Read("got") == "reload\n");
        Release();

        AssertEnded(OutcomeKind.Exited, 0, await run);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(-15)]
    public async Task A_job_that_dies_of_our_signal_is_killed(int signal)
    {
        var order = Order(": >$WORK/holding; exec sleep 600");
        var run = RunAsync(order);
        await HoldingAsync();

        await SendAsync(order, signal);

        AssertEnded(OutcomeKind.Killed, 128 + Math.Abs(signal), await run);
    }

    [Fact]
    public async Task A_job_that_dies_of_anothers_signal_is_killed() =>
        AssertEnded(OutcomeKind.Killed, 137, await RunAsync(Order("kill -9 0")));

    [Fact]
    public async Task A_signal_before_the_start_is_reported_as_lost_and_does_not_prevent_it()
    {
        var order = Order("echo ran");

        Assert.Equal(OutcomeKind.Detached, (await SendAsync(order, 15))?.Kind);
        Assert.Equal("ran", await OutputOfAsync(order));
    }

    [Fact]
    public async Task Killing_all_ends_running_jobs_and_what_finished_ones_left()
    {
        await RunAsync(Order("sleep 600 & echo $! >$WORK/left"));
        var run = RunAsync(Order("echo $$ >$WORK/running; sleep 600"));
        int[] pids = [await PidInAsync("left"), await PidInAsync("running")];
        Assert.All(pids, pid => Assert.True(IsAlive(pid)));

        await AgentHost.KillAllAsync(Options.Folder);

        Assert.DoesNotContain(pids, IsAlive);
        Assert.Equal(OutcomeKind.Killed, (await run).Kind);
    }

    private Task<TryOutcome?> SendAsync(StartOrder order, int signal) =>
        Agent.SignalAsync(new(order.Ticket, [signal], IsKill: false), Random.Shared.NextInt64(), CancellationToken.None);
}
