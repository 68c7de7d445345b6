using System.Text;
using System.Text.Json;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class StatementTests
{
    [Theory]
    [InlineData("INSERT_JOB: 9.Pay-roll#1", "insert_job", "9.Pay-roll#1", "")]
    [InlineData("delete_job: a   job_type: CMD", "delete_job", "a", "job_type=CMD")]
    [InlineData("delete_box: a", "delete_box", "a", "")]
    [InlineData("override_job: a DELETE", "override_job", "a", "delete=")]
    [InlineData("override_job: a condition: NULL n_retrys: null", "override_job", "a", "condition=NULL|n_retrys=null")]
    [InlineData("rename_job: a new_name: b", "rename_job", "a", "new_name=b")]
    [InlineData("update_machine: m\nmachine: x factor: .2", "update_machine", "m", "machine=x|factor=.2")]
    [InlineData("delete_machine: m\nmachine: x", "delete_machine", "m", "machine=x")]
    [InlineData("insert_machine: m\nport: 7520\nopsys: linux", "insert_machine", "m", "port=7520|opsys=linux")]
    [InlineData("insert_resource: db res_type: R amount: 2", "insert_resource", "db", "res_type=R|amount=2")]
    [InlineData("insert_xinst: PRD xtype: a", "insert_xinst", "PRD", "xtype=a")]
    [InlineData("insert_monbro: r mode: b /* report */ success: y", "insert_monbro", "r", "mode=b|success=y")]
    [InlineData("update_monbro: r after_time: \"10/01/97 14:00\"", "update_monbro", "r", "after_time=10/01/97 14:00")]
    [InlineData("update_job: a\ncontinuous: 0", "update_job", "a", "continuous=0")]
    public void Each_subcommand_is_read_without_a_problem(string text, string subcommand, string name, string pairs)
    {
        var document = Read(text);

        Assert.Empty(document.Problems);
        var statement = Assert.Single(document.Statements);
        Assert.Equal((subcommand, name, pairs), (statement.Subcommand, statement.Name, statement.Show()));
    }

    [Fact]
    public void Statements_may_share_a_line() => Assert.Equal(
        [("a", 1), ("b", 16)],
        Read("delete_job: a  delete_job: b").Statements.Select(statement => (statement.Name, statement.Position.Column)));

    [Fact]
    public void A_name_may_have_64_characters_and_no_more()
    {
        Assert.Empty(Read($"delete_job: {new string('a', 64)}").Problems);
        Assert.Single(Read($"delete_job: {new string('a', 65)}").Errors());
    }

    [Theory]
    [InlineData("insert_job: a\nelevated: 1", "elevated")]
    [InlineData("insert_job: a\njob_class: x", "job_class")]
    [InlineData("update_job: a\nsql_command: select 1", "sql_command")]
    [InlineData("insert_job: a job_type: sql\nsql_command: select 1\nshell: ksh", "'sql'")]
    [InlineData("insert_job: a job_type: NEWCLOUD\nbucket: b", "'NEWCLOUD'")]
    [InlineData("insert_machine: m\nport: 7600", "port")]
    [InlineData("insert_xinst: PRD\nxmachine: far", "xmachine")]
    [InlineData("insert_xinst: PRD\nxother: a:b", "xother")]
    public void What_is_only_kept_gives_one_warning_that_says_so(string text, string named)
    {
        var warning = Assert.Single(Read(text).Problems);

        Assert.Equal((Severity.Warning, "not-acted-on"), (warning.Severity, warning.Code));
        Assert.Contains(named, warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_json_has_the_last_value_and_a_list_where_values_add_up()
    {
        using var output = new MemoryStream();
        using var writer = new Utf8JsonWriter(output);
        var text = "\ninsert_job: a\nowner: x\nowner: y\npermission:\nenvvars: A=1\ninsert_machine: v\nmachine: m factor: 2";

        StatementJson.Write(writer, Read(text).Statements);

        Assert.Equal(
            """[{"subcommand":"insert_job","name":"a","line":2,"attributes":{"owner":"y","permission":"","envvars":["A=1"]}},"""
            + """{"subcommand":"insert_machine","name":"v","line":7,"attributes":{"machine":["m"],"factor":["2"]}}]""",
            Encoding.UTF8.GetString(output.ToArray()));
    }
}
