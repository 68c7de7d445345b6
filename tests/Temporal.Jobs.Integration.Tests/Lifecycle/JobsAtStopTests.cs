using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Lifecycle;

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
