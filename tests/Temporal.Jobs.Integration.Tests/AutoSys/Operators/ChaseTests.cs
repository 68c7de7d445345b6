using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Operations;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Operators;

public sealed class ChaseTests : InstanceFixture
{
    private const string FirstTryWaits = "MARK; [ $AUTORUN != 1-1 ] || exec sleep 600";

    [Fact]
    public async Task With_the_scheduler_down_chase_reports_a_lost_job_and_only_E_retries_it()
    {
        var (scheduler, _) = await Live.StartWorkersAsync(
            Command("lost", "n_retrys: 1", FirstTryWaits) + Command("fine", command: "AWAIT end")
            + Command("cleanup", "condition: f(lost)"));
        await Live.RunJobAsync("lost", JobStatus.Running);
        await Live.RunJobAsync("fine", JobStatus.Running);
        await Eventually.TrueAsync(() => Live.Marks is ["lost"]);
        await scheduler.StopAsync();
        await VanishAsync("lost");

        var report = (await Cli.RunLineAsync("chase")).Succeeded();
        Assert.Matches(@"\*\*\* lost is RUNNING on m1 \(pid \d+\): its process is gone.*\nOK  fine is RUNNING", report);
        Assert.Equal(JobStatus.Running, Live.Job("lost").Status);
        Assert.Empty(Live.Alarms());

        Assert.Contains("changed to RESTART", (await Cli.RunLineAsync("chase -A -E")).Succeeded());
        await Live.StartSchedulerAsync();
        await Live.ReachesAsync("lost", JobStatus.Success);
        Assert.Equal(["lost", "lost"], Live.Marks);
        Assert.Equal([Alarm.Chase], Live.Alarms());
        Assert.Equal(JobStatus.Running, Live.Job("fine").Status);
    }

    [Fact]
    public async Task A_try_that_a_scheduler_failed_as_unknown_is_retried_only_once_all_its_processes_are_gone()
    {
        var command = "MARK; [ $AUTORUN != 1-1 ] || { (AWAIT end) & touch waiting; exec sleep 600; }";
        await Live.StartWorkersAsync(Box("box") + Command("lost", "box_name: box\nn_retrys: 1", command));
        await Live.RunJobAsync("box", JobStatus.Running);
        await Live.ReachesAsync("lost", JobStatus.Running);
        await Eventually.TrueAsync(() => File.Exists(Live.PathOf("waiting")));
        await VanishAsync("lost");
        await Live.ReachesAsync("box", JobStatus.Failure);

        Assert.Contains("may still be there", Assert.Single(await ChaseAsync()).Text);
        Live.Open("end");
        await Eventually.TrueAsync(async () => await ChaseAsync() is [{ Action: "changed to RESTART" }]);

        await Live.ReachesAsync("box", JobStatus.Success);
        Assert.Equal((1, 2), (Live.Job("lost").State.Run, Live.Job("lost").State.Try));
        Assert.Empty(await ChaseAsync());
        Assert.Equal(["lost", "lost"], Live.Marks);
    }

    [Fact]
    public async Task Only_a_job_that_surely_has_no_process_is_failed()
    {
        var (_, agent) =
            await Live.StartWorkersAsync(
                Command("faked", "n_retrys: 3") + Command("starting") + Command("away", command: "AWAIT end"));
        await Live.RunJobAsync("away", JobStatus.Running);
        Live.Send(new SentEvent(EventKind.ChangeStatus) { Job = "faked", Status = JobStatus.Running });
        Live.Send(new SentEvent(EventKind.ChangeStatus) { Job = "starting", Status = JobStatus.Starting });
        await Live.EventsAppliedAsync();
        await agent.StopAsync();

        var findings = await ChaseAsync(timeoutSeconds: 1);

        Assert.Equal(["faked", "starting", "away"], findings.Where(finding => finding.IsProblem).Select(finding => finding.Job));
        Assert.Equal(
            [JobStatus.Failure, JobStatus.Starting, JobStatus.Running], findings.Select(finding => Live.Job(finding.Job).Status));
        Assert.Empty(Live.Marks);
    }

    private async Task<List<ChaseFinding>> ChaseAsync(double timeoutSeconds = 60)
    {
        await using var agents = Live.Agents(timeoutSeconds);
        return await new Chase(Live.Database, agents).RunAsync(raisesAlarms: true, failsLostJobs: true, CancellationToken.None);
    }

    /// <summary>The supervisor goes first, so that nobody records how the job ended.</summary>
    private async Task VanishAsync(string job)
    {
        var pid =
            Live.Database.Use(sql => sql.Single("select pid from job_run where job_name = $1", row => row.GetInt32(0), job));
        foreach (var process in new[] { ProcessId.Of(ProcessStatus.Of(pid)!.Parent)!, ProcessId.Of(pid)! })
            Assert.True(await process.StopAsync(Signal.Kill, Eventually.Limit));
    }
}
