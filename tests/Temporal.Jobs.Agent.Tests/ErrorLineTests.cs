using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Tests;

public sealed class ErrorLineTests : AgentTest
{
    [Theory]
    [InlineData(null, "seq 7 >&2", "3 | 4 | 5 | 6 | 7")]
    [InlineData(null, "echo early >&2; sleep 600 &", "early")]
    [InlineData("$WORK/err", "echo new >&2", "new")]
    [InlineData("$WORK/err", "echo out", null)]
    [InlineData(">$WORK/err", "echo emptied first >&2", "emptied first")]
    [InlineData("$WORK/err", "echo cut >$WORK/err", "cut")]
    [InlineData("$WORK/err", "echo gone >&2; mv $WORK/err $WORK/old; echo other >$WORK/err", null)]
    [InlineData("/dev/null", "echo gone >&2", null)]
    [InlineData("$WORK/err", @"printf 'a\0b\377\033c\r\n\0\0\n' >&2", "a b\uFFFD c")]
    public async Task A_failure_has_the_last_lines_that_this_try_wrote(string? file, string command, string? lines)
    {
        Write("err", "from an earlier run\n");

        var outcome = await RunAsync(Order($"{command}\nexit 3") with { StdErr = file });

        AssertEnded(OutcomeKind.Exited, 3, outcome);
        Assert.Equal(lines, outcome.ErrorLines);
    }

    [Fact]
    public async Task A_long_line_is_cut_between_characters()
    {
        Write("long", "x" + string.Concat(Enumerable.Repeat("😀", 600)));

        var outcome = await RunAsync(Order("cat $WORK/long >&2; false"));

        Assert.Equal("x" + string.Concat(Enumerable.Repeat("😀", 499)), outcome.ErrorLines);
    }

    [Fact]
    public async Task A_killed_job_has_them_too()
    {
        var order = Order($"echo stuck >&2; {Hold}") with { StdOut = "$WORK/log", StdErr = "$WORK/log" };
        var run = RunAsync(order);
        await HoldingAsync();

        Assert.Equal("stuck", (await KillAsync(order, 9))?.ErrorLines);
        Assert.Equal("stuck", (await run).ErrorLines);
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, "warned")]
    public async Task Exit_code_0_has_them_only_if_it_is_a_failure(bool isFailure, string? lines) =>
        Assert.Equal(lines, (await RunAsync(Order("echo warned >&2") with { ZeroIsFailure = isFailure })).ErrorLines);

    [Fact]
    public async Task A_profiles_errors_are_reported_apart_from_the_commands()
    {
        Write("auto.profile", "echo welcome; no-such-setup; true");

        var failed = await RunAsync(Order("false"));
        var succeeded = await RunAsync(Order("true") with { StdErr = "$WORK/err" });
        var watched = await RunAsync(Order(null) with { Watch = new(At("err"), FileChange.Exist, 0, 0, false) });

        Assert.All([failed, succeeded, watched], outcome => Assert.Contains("no-such-setup", outcome.ProfileErrors));
        Assert.Null(failed.ErrorLines);
        Assert.Null((await RunAsync(Order("true") with { Profile = Write("quiet", "echo welcome") })).ProfileErrors);
    }

    [Fact]
    public async Task A_profile_that_fails_gives_its_words_to_the_failure()
    {
        var outcome = await RunAsync(Order("true") with { Profile = Write("profile", "echo no licence >&2; exit 1") });

        Assert.EndsWith("failed or exited: no licence", outcome.Message);
        Assert.Null(outcome.ProfileErrors);
    }
}
