using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Lifecycle;

public sealed class JobsAtStopTests
{
    [Fact]
    public async Task Down_ends_and_names_its_own_jobs_unless_told_to_keep_them()
    {
        await using var tjobs = await TestInstance.StartAsync();
        var own = await PlantedJob.StartAsync(tjobs.Home, "localhost", "payroll");
        var separate = await PlantedJob.StartAsync(tjobs.Home, "another-agent", "archive");

        Assert.StartsWith("Left running: payroll\nStopped", (await tjobs.RunAsync("down", "--keep-jobs")).Succeeded());
        await tjobs.UpAsync();
        Assert.True(own.IsAlive);

        Assert.StartsWith("Ended: payroll\nStopped", (await tjobs.RunAsync("down")).Succeeded());
        Assert.False(own.IsAlive);
        Assert.True(separate.IsAlive);
    }

    [Fact]
    public async Task A_job_gets_the_limit_that_up_was_started_with_and_down_names_what_it_left_behind()
    {
        await using var tjobs = new TestInstance();
        await tjobs.UseSharedPostgresAsync();
        (await tjobs.ShellAsync("ulimit -S -n 777; $TJOBS up --detach; exit")).Succeeded();
        var report = Path.Combine(tjobs.Folder, "report");
        var jil = $"insert_job: starter\nmachine: localhost\ncommand: sleep 654 & echo $(ulimit -S -n) $! >{report}\n";
        (await tjobs.PipeAsync(jil, "jil")).Succeeded();
        (await tjobs.RunAsync("sendevent", "-E", "STARTJOB", "-J", "starter")).Succeeded();
        await Eventually.TrueAsync(async () => (await tjobs.RunAsync("autostatus", "-J", "starter")).Stdout == "SUCCESS\n");
        var words = File.ReadAllText(report).Split();

        Assert.Equal("777", words[0]);
        Assert.StartsWith(
            $"Ended a background process of starter: pid {words[1]}, sleep 654\nStopped",
            (await tjobs.RunAsync("down")).Succeeded());
    }

    [Fact]
    public async Task A_signal_to_up_ends_and_names_its_jobs()
    {
        await using var tjobs = new TestInstance();
        await tjobs.UseSharedPostgresAsync();
        var up = tjobs.Start("up");
        await Eventually.TrueAsync(() => InstanceOwner.IsReady(tjobs.Home, ProcessId.Of(up.Id)));
        var job = await PlantedJob.StartAsync(tjobs.Home, "localhost", "payroll");

        up.Send(Signal.Terminate);

        Assert.Contains("Ended job payroll", (await up.WaitAsync()).Stderr);
        Assert.False(job.IsAlive);
    }
}
