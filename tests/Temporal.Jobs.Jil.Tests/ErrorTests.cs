using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class ErrorTests
{
    [Theory]
    [InlineData("start_time: \"10:00\"", 1, "did you mean 'start_times'")]
    [InlineData("  data_conditions: 1", 3, "did you mean 'date_conditions'")]
    [InlineData("stdout: /tmp/a", 1, "did you mean 'std_out_file'")]
    [InlineData("n_retries: 1", 1, "did you mean 'n_retrys'")]
    [InlineData("priority: 1 job_lod: 5", 11, "did you mean 'job_load'")]
    [InlineData("owner: bob grop: x", 8, "did you mean 'group'")]
    [InlineData("owner bob", 1, "'owner' needs a comma before it, or a colon after it")]
    [InlineData("sql_command: select 1", 1, "unknown attribute 'sql_command'")]
    [InlineData("// delete_job: b", 1, "'//'")]
    [InlineData("description: \"oops\nstd_out_file: \"/tmp/a\"", 14, "description: a quote never closes in '\"oops'")]
    [InlineData("description: \"oops\nand more\"", 14, "quote never closes")]
    [InlineData("description: \u201Coops", 14, "quote never closes")]
    [InlineData("command: echo \"oops", 15, "quote never closes")]
    [InlineData("start_times: \"10:00\nstd_out_file: \"/tmp/a\"", 14, "quote never closes")]
    [InlineData("/* gone\nowner: bob", 1, "comment never closes")]
    [InlineData("priority: 1 /* gone", 13, "comment never closes")]
    [InlineData("start_times: \"10:00, 24:00\"", 22, "'24:00' is not a time")]
    [InlineData(@"start_times: 10\:00, 10\:60", 22, "'10:60' is not a time")]
    [InlineData("start_mins: 5,60", 15, "'60' is not a minute")]
    [InlineData("start_mins: ,", 13, "is not a minute")]
    [InlineData("days_of_week: mo,xx", 18, "'xx' is not a day")]
    [InlineData("run_window: \"10:00\"", 14, "is not a window")]
    [InlineData("n_retrys: 21", 11, "from 0 to 20")]
    [InlineData("priority: -1", 11, "'-1' is not a whole number")]
    [InlineData("term_run_time: 99999999999999999999", 16, "whole number")]
    [InlineData("avg_runtime: NaN", 14, "is not a number")]
    [InlineData("alarm_if_fail: maybe", 16, "is not one of 1, 0")]
    [InlineData("permission: gx,zz", 16, "'zz'")]
    [InlineData("fail_codes: 9-3", 13, "exit code")]
    [InlineData("status: ON_HOLT", 9, "did you mean 'ON_HOLD'")]
    [InlineData("job_type: BOXX", 1, "did you mean 'BOX'")]
    [InlineData("job_type: banana", 1, "is not a job type")]
    [InlineData("box_name: two words", 11, "is not a name")]
    [InlineData("envvars: JUST_A_NAME", 10, "NAME=value")]
    [InlineData("resources: (db, QUANTITY=0)", 12, "QUANTITY=1")]
    [InlineData("chk_files: /tmp", 12, "kilobytes")]
    [InlineData("must_start_times: +x", 19, "+minutes")]
    [InlineData("condition: s(a) & sucess(b)", 19, "did you mean 'success'")]
    [InlineData("condition: s(a) s(b)", 17, "expected AND or OR but found 's'")]
    [InlineData("condition: s(a) &", 18, "but found the end")]
    [InlineData("condition: (s(a) | s(b)", 24, "expected AND, OR or ')'")]
    [InlineData("condition: s(a))", 16, "found ')'")]
    [InlineData("condition: s()", 14, "expected a name")]
    [InlineData("condition: e(a)", 16, "one of = !=")]
    [InlineData("condition: e(a) = x", 19, "'x' is not an exit code")]
    [InlineData("condition: v(X,12) = 1", 15, "expected ')'")]
    [InlineData("condition: s(a,1.75)", 16, "look-back")]
    [InlineData("condition: \"s(a,1\\:30) & ?\"", 26, "found '?'")]
    [InlineData("condition: NULL", 12, "found 'NULL'")]
    public void An_error_names_its_place_and_cause_and_refuses_only_its_statement(string lines, int column, string cause)
    {
        var document = Read($"delete_job: before\n{Head}{lines}\n");

        var error = Assert.Single(document.Errors());
        Assert.Equal(new SourcePosition("test.jil", 5, column), error.Position);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal([false, true], document.Statements.Select(statement => statement.IsRefused));
    }

    [Theory]
    [InlineData("owner bob", "did you mean 'owner:'")]
    [InlineData("&& echo more", "the value of command cannot go on over lines")]
    [InlineData("// delete_job: b", "is not a 'name: value' pair")]
    public void A_line_that_is_no_pair_refuses_its_statement(string line, string cause)
    {
        var document = Read($"update_job: a\ncommand: x\n{line}");

        var error = Assert.Single(document.Problems);
        Assert.Equal(3, error.Position.Line);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.True(Assert.Single(document.Statements).IsRefused);
    }

    [Fact]
    public void An_error_in_a_continued_condition_is_on_its_own_line() => Assert.Equal(
        new SourcePosition("test.jil", 5, 12),
        Assert.Single(Read(Head + "condition: s(a) & /* x */\n    s(b) | x(c)").Problems).Position);

    [Fact]
    public void Every_error_in_a_file_is_reported_in_order()
    {
        var document = Read(Head + "colour: red\nn_retrys: x\n" + Head + Head + "description: \"a\npriority: y");

        Assert.Equal([4, 5, 12, 13], document.Errors().Select(error => error.Position.Line));
        Assert.Equal([true, false, true], document.Statements.Select(statement => statement.IsRefused));
    }

    [Theory]
    [InlineData("insert_jb: b\ncommand: y", "unknown-subcommand")]
    [InlineData("insret_job: b\ncommand: y", "unknown-subcommand")]
    [InlineData("insert_widget: b\nblob_input: y", "unknown-subcommand")]
    [InlineData("insert_job:\ncommand: y", "missing-name")]
    [InlineData("insert_job: b c", "invalid-value")]
    [InlineData("insert_job: b%", "invalid-value")]
    [InlineData("delete_job: b\ncommand: y", "misplaced-attribute")]
    [InlineData("override_job: b\nbox_name: c", "misplaced-attribute")]
    [InlineData("override_job: b delete\ncommand: y", "misplaced-attribute")]
    [InlineData("override_job: b", "missing-attribute")]
    [InlineData("rename_job: b", "missing-attribute")]
    [InlineData("insert_monbro: m\nalarm: y", "missing-attribute")]
    [InlineData("insert_monbro: m\nmode: m\njob_filter: b", "missing-attribute")]
    [InlineData("insert_monbro: m\nmode: b\nafter_time: \"13/01/2026 10:00\"", "invalid-value")]
    [InlineData("insert_machine: m\nmax_load: -1", "invalid-value")]
    [InlineData("insert_machine: m\ncommand: y", "unknown-attribute")]
    public void A_bad_statement_leaves_the_one_above_it_alone(string statement, string code)
    {
        var document = Read(Head + statement);

        Assert.Equal(code, Assert.Single(document.Problems).Code);
        Assert.Equal("job_type=CMD|command=x|machine=m1", document.Statements[0].Show());
        Assert.Equal([false, true], document.Statements.Select(read => read.IsRefused));
    }

    [Fact]
    public void A_message_stays_on_one_line_and_carries_no_terminal_code() => Assert.DoesNotContain(
        Assert.Single(Read(Head + "priority: \u001B[2J" + new string('x', 5000)).Problems).Message, char.IsControl);
}
