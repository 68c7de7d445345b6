using Temporal.Jobs.Engine.Orders;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Agent.Tests;

public sealed class ProgressTests : AgentTest
{
    [Fact]
    public async Task A_lasting_job_is_reported_as_started_even_if_the_first_report_fails()
    {
        var attempts = 0;
        var run = Agent.RunAsync(
            Order(Hold),
            (progress, cancel) => ++attempts == 1
                ? throw new RpcException(RpcException.StatusCode.Unavailable, "away", null)
                : CollectAsync(progress, cancel),
            CancellationToken.None);

        await ReportedAsync(ProgressKind.Started);
        Release();

        var (outcome, started) = (await run, Assert.Single(Progress));
        Assert.Equal((outcome.Pid, outcome.StartedAt), (started.Pid, started.At));
    }

    [Theory]
    [InlineData("touch $TJOBS_HEARTBEAT")]
    [InlineData("kill -USR2 $AUTO_JOB_PID")]
    public async Task A_silent_job_is_reported_once_until_it_beats_again(string beat)
    {
        var order = Order($"until [ -e $WORK/beat ]; do sleep 0.02; done; {beat}; {Hold}") with { HeartbeatSeconds = 1 };
        var claim = Store.For(order.Ticket);
        _ = RunAsync(order);
        await UntilAsync(() => claim.Read().ReportedAlarms.Count == 1);
        await RestartAsync();
        var run = RunAsync(order with { KnownStarted = true });

        Write("beat");
        await UntilAsync(() => claim.Read().ReportedAlarms.Count == 2);
        Release();

        AssertEnded(OutcomeKind.Exited, 0, await run);
        Assert.Equal(
            [ProgressKind.Started, ProgressKind.HeartbeatMissed, ProgressKind.HeartbeatMissed],
            Progress.Select(each => each.Kind));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(60)]
    public async Task A_heartbeat_signal_harms_nothing_and_its_receiver_ends_with_the_job(int? seconds)
    {
        const string Beats = "set -e; echo $AUTO_JOB_PID >$WORK/pid; for i in $(seq 200); do kill -USR2 $AUTO_JOB_PID; done";

        AssertEnded(OutcomeKind.Exited, 6, await RunAsync(Order($"{Beats}; wait; exit 6") with { HeartbeatSeconds = seconds }));

        var receiver = await PidInAsync("pid");
        await UntilAsync(() => !IsAlive(receiver));
    }
}
