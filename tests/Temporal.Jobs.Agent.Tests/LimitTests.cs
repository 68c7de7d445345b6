using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Tests;

public sealed class LimitTests : AgentTest
{
    [Fact]
    public async Task A_job_and_its_profile_get_the_agents_original_limit_on_open_files()
    {
        await RestartAsync(options => options with { OpenFiles = 345 });

        var order = Order("echo $SEEN $(ulimit -S -n)") with { Profile = Write("profile", "SEEN=$(ulimit -S -n)") };

        Assert.Equal("345 345", await OutputOfAsync(order));
    }

    [Theory]
    [InlineData("n=\"100,200\"", "open files", "100 200")]
    [InlineData("n=\"8,8\"", "open files", "8 8")]
    [InlineData("n=\"10,20\", n=\"400,500\"", "open files", "400 500")]
    [InlineData("t=\"60,unlimited\", f=\"0,0\"", "cpu time", "60 unlimited")]
    [InlineData("f=\"2,4\"", "file size", "1024 2048")]
    [InlineData("m=\"1000000,2000000\"", "address space", "1024000000 2048000000")]
    public async Task The_command_gets_its_ulimit_whatever_the_profile_set(string ulimit, string name, string expected)
    {
        var order = Order($"grep 'Max {name}' /proc/self/limits") with
        {
            Limits = ProcessLimit.ReadList(ulimit),
            Profile = Write("profile", "ulimit -S -n 300"),
        };

        Assert.Matches($"{name} +{expected.Replace(" ", " +", StringComparison.Ordinal)} ", await OutputOfAsync(order));
    }

    [Fact]
    public async Task A_limit_that_cannot_be_set_keeps_the_command_from_running()
    {
        var order = Order("touch $WORK/ran") with { Limits = [new('c', 0, 0), new('n', 10, null)], StdErr = "$WORK/err" };

        var outcome = await RunAsync(order);

        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.NotStarted, outcome);
        Assert.Matches("^Cannot set ulimit n=\"10,unlimited\": .*not permitted", outcome.Message);
        Assert.False(File.Exists(At("ran")));
    }
}
