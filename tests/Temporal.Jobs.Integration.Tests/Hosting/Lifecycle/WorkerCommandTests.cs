using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Lifecycle;

public sealed class WorkerCommandTests
{
    [Fact]
    public async Task Workers_find_the_running_instance_and_end_cleanly_on_a_signal()
    {
        await using var tjobs = await TestInstance.StartAsync("--no-agent");
        tjobs.Variables["TJOBS_DATABASE"] = tjobs.Variables["TEMPORAL_ADDRESS"] = tjobs.Variables["AUTOSERV"] = null;

        var scheduler = tjobs.Start("scheduler");
        var agent = tjobs.Start("agent", "--machine", "one", "--machine", "Two");
        await scheduler.LogsAsync($"scheduler of {tjobs.Name} is ready");
        await agent.LogsAsync("two");

        foreach (var worker in (TjobsProcess[])[scheduler, agent])
        {
            worker.Send(Signal.Terminate);
            Assert.Empty((await worker.WaitAsync()).Succeeded());
        }
    }

    [Fact]
    public async Task An_unreachable_service_is_told_in_one_line_without_the_password()
    {
        await using var tjobs = new TestInstance();
        using var closed = new ClosedPort();
        tjobs.Variables["TEMPORAL_ADDRESS"] = closed.Address;
        tjobs.Variables["TJOBS_DATABASE"] = $"postgresql://tjobs:secret@{closed.Address}/tjobs";

        var scheduler = (await tjobs.RunAsync("scheduler")).FailedInOneLine();
        var agent = (await tjobs.RunAsync("agent")).FailedInOneLine();

        Assert.Contains(closed.Address, scheduler);
        Assert.DoesNotContain("secret", scheduler);
        Assert.Equal($"tjobs agent: cannot reach Temporal at {closed.Address}: Connection refused", agent);
    }
}
