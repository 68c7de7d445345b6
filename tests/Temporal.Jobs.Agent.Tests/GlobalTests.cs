using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Tests;

public sealed class GlobalTests : AgentTest
{
    [Theory]
    [InlineData("printf '[%s]' $$X", "-a  b", "[-a][b]")]
    [InlineData("printf '[%s]' \"<$${X}>\"", "a  b", "[<a  b>]")]
    [InlineData("printf '[%s]' '<$$(X)>'", "a  b", "[<a  b>]")]
    [InlineData("printf '[%s]' \"it's $$X\" \\'$$X", "a", "[it's a]['a]")]
    [InlineData("printf '[%s]' \"$(echo '$$X')\" `echo '$$X'`", "a", "[a][a]")]
    [InlineData("printf '[%s]' \"dir\\$$X\" $$$X", "5", "[dir\\5][$5]")]
    [InlineData("printf '[%s]' a$$UNSET $$X/s[h]", "/bin", "[a][/bin/sh]")]
    [InlineData("echo $(( ($$X + 1) * 2 )) $$X", "20", "42 20")]
    [InlineData("$$X three", "echo one two", "one two three")]
    [InlineData("$$X three", "/bin/echo one", "one three")]
    [InlineData("[ $$ = $AUTOPID ] && [ '$${}' = $$ ] && echo pid", "", "pid")]
    public async Task A_value_works_as_if_pasted(string command, string value, string output) =>
        Assert.Equal(output, await OutputOfAsync(With(command, value)));

    [Theory]
    [InlineData("a; touch $WORK/added")]
    [InlineData("$(touch $WORK/added) `touch $WORK/added`")]
    [InlineData("'; touch $WORK/added; '")]
    [InlineData("\"; touch $WORK/added; \"")]
    [InlineData("a\ntouch $WORK/added\n} >$WORK/added \\")]
    public async Task A_value_cannot_add_a_command(string value)
    {
        var order = With("echo $$X >/dev/null; printf '%s|' \"$$X\" '$$X' \"$COPY\"", value) with
        {
            Environment = [new("COPY", "$$X")],
        };

        Assert.Equal($"{value}|{value}|{value}|", await OutputOfAsync(order));
        Assert.Empty(Directory.GetFileSystemEntries(Work));
    }

    [Fact]
    public async Task Arithmetic_takes_only_a_number()
    {
        var outcome = await RunAsync(With("echo $(( $$X + 1 ))", "a[$(touch $WORK/added)]"));

        Assert.Equal(OutcomeKind.CouldNotRun, outcome.Kind);
        Assert.Contains("whole number", outcome.Message);
    }

    [Fact]
    public async Task A_global_can_name_the_profile_and_the_space_to_check()
    {
        Write("profile", "FROM=profile");
        var order = With("echo $FROM", Work) with { Profile = "$$X/profile", SpaceChecks = [new("$$X", 1)] };

        Assert.Equal("profile", await OutputOfAsync(order));
    }

    private StartOrder With(string command, string value) =>
        Order(command) with { Globals = new Dictionary<string, string> { ["X"] = value } };
}
