namespace Temporal.Jobs.Engine.Tests.Analysis;

public sealed class DeadlockTests
{
    [Theory]
    [InlineData("go; a condition: s(a)", "itself")]
    [InlineData("go; a condition: s(b); b condition: d(a); after condition: s(b)", "b, which waits for a")]
    [InlineData("go; a condition: s(go) & s(b); b condition: e(a) = 0", "b, which waits for a")]
    [InlineData("go; a condition: s(go) | s(b) & s(b); b condition: s(a)", "b, which waits for a")]
    [InlineData("go BOX; a box_name: go condition: s(go)", "its own box go to stop running")]
    [InlineData("go BOX; in BOX box_name: go; a box_name: in condition: n(go)", "its own box go to stop running")]
    [InlineData("go; a BOX condition: s(go) & s(m); m box_name: a", "m in a, which waits for a")]
    [InlineData("go BOX; a box_name: go condition: s(x); x condition: s(go)", "x, which waits for a in go")]
    public void A_circle_with_no_way_in_is_reported_once_and_never_starts(string estate, string wait)
    {
        var sketch = new Sketch(estate);
        Assert.Equal($"a can never start: it waits for {wait}", sketch.Only("never-starts"));
        Assert.Empty(sketch.Simulate(1, "go", "a")["a"]);
    }

    [Theory]
    [InlineData("go; a condition: s(go) | s(b); b condition: f(a)")]
    [InlineData("go; a condition: s(go) & n(b); b condition: s(go) & n(a)")]
    [InlineData("go; a condition: s(go) | (s(b) & s(a,0)); b condition: f(a)")]
    [InlineData("go; a condition: s(b); b condition: f(a) status: SUCCESS")]
    [InlineData("go BOX; a box_name: go condition: s(m) | s(go); m box_name: go")]
    [InlineData("go; a BOX condition: s(go) & n(m); m box_name: a term_run_time: 5 status: ON_HOLD")]
    public void A_loop_with_a_way_in_is_no_fault_and_starts(string estate)
    {
        var sketch = new Sketch(estate);
        sketch.IsClean();
        Assert.NotEmpty(sketch.Simulate(1, "go", "a")["a"]);
    }

    [Theory]
    [InlineData("a condition: s(b) | v(GO) = 1; b condition: s(a)")]
    [InlineData("a condition: s(b) | s(elsewhere); b condition: s(a)")]
    [InlineData("a condition: s(b^PRD); b condition: s(a)")]
    [InlineData("go BOX box_success: s(m); m box_name: go; a box_name: go condition: s(x); x condition: s(go)")]
    public void What_the_files_cannot_rule_out_is_a_way_in(string estate) => new Sketch(estate).IsClean();

    [Fact]
    public void A_circle_of_many_thousand_jobs_takes_no_stack_and_a_short_message()
    {
        const int Jobs = 20_000;
        var sketch = new Sketch(string.Join(';', Enumerable.Range(0, Jobs).Select(n => $"j{n} condition: s(j{(n + 1) % Jobs})")));
        Assert.EndsWith(
            "j6, which waits for 19993 more, which waits for j0", sketch.Only("never-starts"), StringComparison.Ordinal);
        Assert.Single(new Engine.Analysis.MoveGroups(sketch.Processor).Find());
    }
}
