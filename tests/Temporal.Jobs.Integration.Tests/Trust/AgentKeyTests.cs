using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Trust;

public sealed class AgentKeyTests : InstanceFixture
{
    [Fact]
    public async Task An_agent_without_a_key_says_how_to_get_one_and_pins_the_one_that_the_database_gives()
    {
        await Live.StartSchedulerAsync();
        await Live.LoadAsync(Command("a", command: "true"));
        Cli.Variables["TJOBS_DATABASE"] = null;
        Assert.Contains("run 'tjobs keys'", (await Cli.RunLineAsync("agent")).FailedInOneLine());

        Cli.Variables["TJOBS_DATABASE"] = Live.Server.Url;
        var first = Cli.Start("agent", "--machine", "m1");
        await first.LogsAsync("claim store");
        first.Send(Signal.Terminate);
        await first.WaitAsync();

        using var closed = new ClosedPort();
        Cli.Variables["TJOBS_DATABASE"] = $"postgresql://{closed.Address}/none";
        Cli.Start("agent", "--machine", "m1");
        await Live.RunJobAsync("a");
    }

    [Fact]
    public async Task A_key_is_rotated_under_a_running_scheduler_and_agent()
    {
        await Live.StartSchedulerAsync();
        await Live.LoadAsync(Command("before", command: "true") + Command("after", command: "true"));
        var both = (await Cli.RunLineAsync("keys add")).Succeeded().Trim();
        Cli.Variables["TJOBS_INSTANCE_KEY"] = both;
        Cli.Start("agent", "--machine", "m1");
        await Live.RunJobAsync("before");

        Assert.Equal(both.Split(',')[1], (await Cli.RunLineAsync("keys switch")).Succeeded().Trim());

        await Live.RunJobAsync("after");
        Assert.DoesNotContain(Alarm.EventHandlerError, Live.Alarms());
    }
}
