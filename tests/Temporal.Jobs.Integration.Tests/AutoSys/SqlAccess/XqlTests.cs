using Temporal.Jobs.Cli.AutoSys.SqlAccess;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.SqlAccess;

public sealed class XqlTests(XqlTests.TwoJobs fixture) : IClassFixture<XqlTests.TwoJobs>
{
    private const string Select = "select joid, job_name from job order by joid";

    [Theory]
    [InlineData("select 1 go", "select 1")]
    [InlineData("select 1\r\nGO\r\nselect 2;select 3", "select 1", "select 2", "select 3")]
    [InlineData("select ';\ngo\n' as go", "select ';\ngo\n' as go")]
    [InlineData("use autosys\ngo\ndo $x$ begin null; end $x$; -- it's; done", "do $x$ begin null; end $x$")]
    [InlineData("exec chk_cond nightly", "select * from chk_cond('nightly')")]
    [InlineData("sendevent \"COMMENT\", '', null,'','','it''s'", "select * from sendevent('COMMENT', '', null, '', '', 'it''s')")]
    public void Statements_end_at_a_semicolon_or_go(string script, params string[] statements) =>
        Assert.Equal(statements, XqlScript.Statements(script));

    [Fact]
    public async Task The_guides_batch_examples_print_delimited_rows()
    {
        var output = await fixture.Cli.ShellAsync($"""
            set -e
            echo '{Select}' > test.sql
            "$TJOBS" xql -Uautosys -Pautosys -c "{Select} go"
            "$TJOBS" xql -Uautosys -Pautosys -f test.sql -d %
            "$TJOBS" xql -Uautosys -Pautosys -SAUTOSYSDB -DAutoSysDb -c"select count (*) from job"
            "$TJOBS" xql -l < test.sql
            "$TJOBS" xql -c "select 1 as a, null as a" --format json
            """);

        Assert.Equal(
            "1|tester\n2|test1\n1%tester\n2%test1\n2\n"
            + "joid: 1\njob_name: tester\n\njoid: 2\njob_name: test1\n\n[\n{\"a\":\"1\",\"a_2\":null}\n]\n",
            output.Succeeded());
    }

    [Fact]
    public async Task A_terminal_gets_a_prompt_a_table_help_and_history_and_outlives_a_mistake()
    {
        fixture.Cli.WriteFile("typed", $"help\nselect nonsense;\n{Select}\ngo\nhistory\nredo 2\nlimit 1;\nexit\n");

        var screen =
            (await fixture.Cli.ShellAsync("""TERM=dumb script -qec '"$TJOBS" xql -Uautosys -Pautosys' /dev/null < typed"""))
            .Succeeded();

        string[] expected =
        [
            $"xql>>[{fixture.Live.Name}][", "] 2> ", "empty the buffer", "xql: column \"nonsense\"", "joid     job_name",
            $"2: {Select}",
        ];
        Assert.All(expected, text => Assert.Contains(text, screen, StringComparison.Ordinal));
        Assert.Equal((2, 1), (screen.AsSpan().Count("1        tester"), screen.AsSpan().Count("2        test1")));
    }

    [Fact]
    public async Task A_database_user_logs_in_with_its_own_password_and_rights()
    {
        var user = fixture.NewUser("reader");

        var result = await fixture.Cli.RunAsync(
            "xql", "-U", user, "-P", user, "-c", "select user; sendevent 'STARTJOB','tester','','','',''");

        Assert.Equal($"{user}\n", result.Stdout);
        Assert.Equal("xql: permission denied for function sendevent", result.FailedInOneLine());
    }

    [Theory]
    [InlineData("-Umistyped", "password")]
    [InlineData("-SNOWHERE", "holds no instance NOWHERE")]
    public async Task A_wrong_login_or_instance_is_one_line(string flag, string cause) =>
        Assert.Contains(
            cause, (await fixture.Cli.RunAsync("xql", flag, "-Px", "-c", Select)).FailedInOneLine(), StringComparison.Ordinal);

    public sealed class TwoJobs : InstanceFixture
    {
        public override async Task InitializeAsync()
        {
            await base.InitializeAsync();
            await LoadAsync(Command("tester") + Command("test1"));
        }
    }
}
