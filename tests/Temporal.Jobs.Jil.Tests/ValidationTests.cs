using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class ValidationTests
{
    private const string Dated = Head + "date_conditions: 1\n";

    private static IReadOnlyList<Problem> Validate(string text, AttributeSet? old = null)
    {
        var statement = Accepted(text);
        return JobReader.Validate(JobReader.Read("a", (old ?? AttributeSet.Empty).With(statement.Pairs)), statement);
    }

    [Theory]
    [InlineData(Head)]
    [InlineData("insert_job: a job_type: b\nstd_out_file: /tmp/a\nmachine: m1\nmax_exit_success: 0")]
    [InlineData("insert_job: a job_type: SQL\nsql_command: select 1")]
    [InlineData(Dated + "start_times: \"10:00\"")]
    [InlineData(Dated + "run_calendar: paydays")]
    [InlineData(Dated + "box_name: b\ndays_of_week: mo")]
    [InlineData(Dated + "box_name: b\nrun_window: \"02:00-04:00\"")]
    [InlineData(Dated + "days_of_week: all\nrun_window: \"02:00-04:00\"\ncondition: s(b)")]
    [InlineData(Head + "date_conditions: 0\ndays_of_week: mo\nrun_calendar: c")]
    [InlineData(Head + "machine: `pick`\npriority: 0")]
    public void A_job_that_can_work_has_no_problem(string text) => Assert.Empty(Validate(text));

    [Theory]
    [InlineData("insert_job: a\nmachine: m1", Severity.Error, 1, "needs command")]
    [InlineData("insert_job: a\ncommand: x\nmachine:", Severity.Error, 3, "needs machine")]
    [InlineData("insert_job: a job_type: f\nmachine: m1", Severity.Error, 1, "needs watch_file")]
    [InlineData(Dated + "start_mins: 5\nstart_times: \"10:00\"", Severity.Error, 6, "both start_times and start_mins")]
    [InlineData(Dated + "days_of_week: mo\nrun_calendar: c", Severity.Error, 6, "both days_of_week and run_calendar")]
    [InlineData(Dated + "days_of_week: mo", Severity.Error, 5, "no start_times")]
    [InlineData(Head + "machine: `pick`\njob_load: 5", Severity.Error, 5, "job_load")]
    [InlineData(Dated, Severity.Warning, 4, "no start_times")]
    [InlineData(Dated + "start_times: \"1:00,2:00\"\nmust_start_times: \"3:00\"", Severity.Warning, 6, "one time for each")]
    [InlineData(Head + "box_success: s(b)", Severity.Warning, 4, "box_success is kept but not acted on")]
    [InlineData(Head + "auto_hold: y", Severity.Warning, 4, "in no box")]
    public void A_problem_stands_at_its_pair_or_else_at_the_statement(string text, Severity severity, int line, string cause)
    {
        var problem = Assert.Single(Validate(text));

        Assert.Equal((severity, line), (problem.Severity, problem.Position.Line));
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("update_job: a\nstart_mins: 5", "conflicting-attributes")]
    [InlineData("update_job: a\nsql_command: select 1", "unknown-attribute")]
    [InlineData("override_job: a\nstart_times:", "no-start-time")]
    public void A_change_is_judged_with_what_the_job_already_has(string text, string code)
    {
        var problem = Assert.Single(Validate(text, Attributes(Dated + "start_times: \"10:00\"")));

        Assert.Equal((Severity.Error, code, 2), (problem.Severity, problem.Code, problem.Position.Line));
    }
}
