using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Tests;

public sealed class FileTests : AgentTest
{
    [Theory]
    [InlineData("$WORK/$AUTO_JOB_NAME.${AUTORUN}.out", "payroll.7-2.out")]
    [InlineData("%WORK%/%AUTO_JOB_NAME%.100%UNSET%", "payroll.100%UNSET%")]
    [InlineData("$WORK/`printf '%s%s' \"a b\" $$DAY`.$(echo c)", "a bMon.c")]
    [InlineData("$WORK/it's a \"log\"; \\n*", "it's a \"log\"; \\n*")]
    [InlineData(">> \"$WORK/$$(DAY) $${DAY}$$UNSET.log\"", "Mon Mon.log")]
    [InlineData("$WORK/$$ODD", "$(false) `false` \" $HOME")]
    public async Task A_log_path_is_expanded(string path, string name)
    {
        var globals = new Dictionary<string, string> { ["DAY"] = "Mon", ["ODD"] = "$(false) `false` \" $HOME" };

        AssertEnded(OutcomeKind.Exited, 0, await RunAsync(Order("echo hello") with { StdOut = path, Globals = globals }));

        Assert.Equal("hello\n", Read(name));
    }

    [Fact]
    public async Task A_log_path_may_hold_the_pid()
    {
        var outcome = await RunAsync(Order("echo hello") with { StdOut = "$WORK/$$.$${}x" });

        Assert.Equal("hello\n", Read($"{outcome.Pid}.{outcome.Pid}x"));
    }

    [Theory]
    [InlineData("$WORK/log", "$WORK/log", "old\nin\nerr\nout\n")]
    [InlineData(">>$WORK/log", "${WORK}/log", "old\nin\nerr\nout\n")]
    [InlineData(">$WORK/log", ">$WORK/log", "in\nerr\nout\n")]
    [InlineData(">$WORK/log", "> ${WORK}/log", "in\nerr\nout\n")]
    public async Task Output_and_errors_can_share_a_file(string output, string errors, string expected)
    {
        Write("log", "old\n");
        var order = Order("cat; echo err >&2; echo out") with { StdIn = Write("in", "in\n") };

        await RunAsync(order with { StdOut = output, StdErr = errors });

        Assert.Equal(expected, Read("log"));
    }

    [Theory]
    [InlineData(ExitCodes.StdIn, "missing/file")]
    [InlineData(ExitCodes.StdIn, ".")]
    [InlineData(ExitCodes.StdOut, "missing/file")]
    [InlineData(ExitCodes.StdOut, "`never closed")]
    [InlineData(ExitCodes.StdErr, "missing/file")]
    public async Task A_file_that_cannot_be_opened_is_named(int code, string name)
    {
        var order = Order("touch $WORK/ran");

        var outcome = await RunAsync(code switch
        {
            ExitCodes.StdIn => order with { StdIn = At(name) },
            ExitCodes.StdOut => order with { StdOut = At(name) },
            _ => order with { StdErr = ">" + At(name) },
        });

        AssertEnded(OutcomeKind.CouldNotRun, code, outcome);
        Assert.Contains(At(name), outcome.Message);
        Assert.False(File.Exists(At("ran")));
    }
}
