using Temporal.Jobs.Engine.Analysis;

namespace Temporal.Jobs.Engine.Tests.Analysis;

public sealed class FindingTests
{
    private const string Defined =
        "extract; nightly BOX; insert_machine: etl-east; insert_resource: licences res_type: R amount: 1; a ";

    private const string Calendars = "calendar: payday\n01/01/2030";

    [Theory]
    [InlineData("condition: s(exrtact)", "undefined-job", "extract")]
    [InlineData("condition: s(EXTRACT)", "undefined-job", "extract")]
    [InlineData("box_name: nightl", "undefined-box", "nightly")]
    [InlineData("machine: etl_east", "undefined-machine", "etl-east")]
    [InlineData("resources: (licenses)", "undefined-resource", "licences")]
    [InlineData("date_conditions: 1 run_calendar: paydays", "undefined-calendar", "payday")]
    public void An_undefined_name_is_offered_the_one_near_it(string attributes, string code, string near)
    {
        var finding = Assert.Single(new Sketch(Defined + attributes, Calendars).Findings());
        Assert.Equal((code, "a"), (finding.Problem.Code, finding.Job));
        Assert.StartsWith($"if you meant '{near}'", finding.Fix, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_with_nothing_near_it_gets_the_usual_advice() =>
        Assert.Equal(Advice.For("undefined-job").Fix, Assert.Single(new Sketch(Defined + "condition: s(load)").Findings()).Fix);

    [Fact]
    public void Names_that_are_defined_give_no_finding() => Assert.Empty(new Sketch(
        Defined + "condition: s(extract) box_name: nightly machine: ETL-east "
            + "resources: (licences) date_conditions: 1 run_calendar: payday",
        Calendars).Findings());

    [Fact]
    public void What_is_only_kept_is_reported_unless_it_asks_for_nothing()
    {
        Assert.Equal("not-acted-on", Assert.Single(new Sketch("a elevated: 1").Findings()).Problem.Code);
        Assert.Empty(new Sketch("a elevated: 0").Findings());
    }

    [Fact]
    public void A_job_that_triggers_itself_has_advice_of_its_own() =>
        Assert.Contains(Assert.Single(new Sketch("a condition: n(a)").Findings()).Problem.Code, Advice.Codes);

    [Fact]
    public void A_lint_points_at_the_statement_that_last_set_the_attribute_even_after_a_rename()
    {
        var finding = Assert.Single(new Sketch("a; update_job: a condition: s(a); rename_job: a new_name: b").Findings());
        Assert.Equal(("b", 4, 15), (finding.Job, finding.Problem.Position.Line, finding.Problem.Position.Column));
    }

    [Theory]
    [InlineData("a; b; c condition: s(a)", "b|a c")]
    [InlineData("a BOX; b box_name: a; c", "c|a b")]
    [InlineData("a condition: v(X) = 1; b command: echo $${X}; c command: echo $$Y", "c|a b")]
    [InlineData("a command: sendevent -E SET_GLOBAL -G \"X=1\"; b condition: v(X) = 1; c command: grep -G X", "c|a b")]
    [InlineData("a command: sendevent -E STARTJOB -J b; b; c condition: s(a^PRD)", "c|a b")]
    [InlineData("a std_out_file: $$globt.X; b std_in_file: $$globt.X; c std_out_file: $$globt.Y", "c|a b")]
    [InlineData("a std_out_file: $$blobt; b std_out_file: $$blobt", "a|b")]
    [InlineData("a resources: (r); b resources: (r); c resources: (other)", "c|a b")]
    [InlineData("insert_machine: m max_load: 5; insert_machine: v machine: m; "
        + "a machine: m job_load: 1; b machine: v job_load: 1; c machine: m", "c|a b")]
    [InlineData("insert_machine: m; a machine: m job_load: 1; b machine: m job_load: 1", "a|b")]
    public void Jobs_move_together_only_if_they_share_a_dependency(string estate, string groups) => Assert.Equal(
        groups,
        string.Join('|', new MoveGroups(new Sketch(estate).Processor).Find()
            .Select(group => string.Join(' ', group.Jobs.Select(job => job.Name)))));
}
