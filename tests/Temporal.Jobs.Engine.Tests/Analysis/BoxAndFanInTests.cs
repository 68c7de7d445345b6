using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Tests.Analysis;

public sealed class BoxAndFanInTests
{
    private const string Members = "a box_name: b; ok box_name: b condition: s(a); other box_name: b condition: ";
    private const string AtOne = "date_conditions: 1 start_times: \"01:00\"";
    private const string AtTwo = "date_conditions: 1 start_times: \"02:00\"";

    [Theory]
    [InlineData("b BOX; " + Members + "f(a)", "other goes on waiting for f(a)")]
    [InlineData("b BOX; " + Members + "s(ok) & t(a)", "other goes on waiting for t(a)")]
    [InlineData("b BOX; " + Members + "e(a) > 0", "other goes on waiting for e(a) > 0")]
    [InlineData("b BOX box_failure: s(other); " + Members + "f(a)", "other goes on waiting for f(a)")]
    [InlineData("b BOX box_success: s(ok) & s(other); " + Members + "f(a)", "other goes on waiting for f(a)")]
    [InlineData("b BOX box_success: f(a); a box_name: b", "box_success is false then")]
    [InlineData("b BOX box_success: s(b); a box_name: b", "box_success is false then")]
    public void A_box_with_a_branch_not_taken_is_reported_and_stays_running(string estate, string cause)
    {
        var sketch = new Sketch(estate);
        Assert.Equal($"b stays RUNNING when its members succeed: {cause}", sketch.Only("box-never-finishes"));
        sketch.Simulate(1, "b");
        Assert.Equal(JobStatus.Running, sketch.StatusOf("b"));
    }

    [Theory]
    [InlineData("b BOX box_success: s(ok) | s(other); " + Members + "f(a)")]
    [InlineData("b BOX term_run_time: 30; " + Members + "f(a)")]
    [InlineData("b BOX; " + Members + "f(a) | s(ok)")]
    [InlineData("b BOX; " + Members + "d(a)")]
    [InlineData("b BOX; " + Members + "e(a) < 4")]
    [InlineData("b BOX; " + Members + "f(a) status: ON_ICE")]
    public void A_box_with_a_way_to_end_is_no_fault_and_ends(string estate)
    {
        var sketch = new Sketch(estate);
        sketch.IsClean();
        sketch.Simulate(1, "b");
        Assert.True(sketch.StatusOf("b").HasEnded());
    }

    [Theory]
    [InlineData($"a {AtOne}; b {AtTwo}; join condition: s(a) & s(b)")]
    [InlineData(
        $"go {AtOne}; a condition: s(go); x condition: s(go); y condition: s(x); b condition: s(y); join condition: d(a) & s(b)")]
    [InlineData($"a {AtOne}; join condition: s(a) & s(b); b condition: s(a)")]
    public void A_fan_in_on_old_successes_is_reported_and_runs_twice_on_the_second_day(string estate)
    {
        var sketch = new Sketch(estate);
        Assert.StartsWith("join can start again when either of a and b", sketch.Only("stale-fan-in"), StringComparison.Ordinal);
        Assert.Equal(3, sketch.Simulate(2)["join"].Count());
    }

    [Theory]
    [InlineData($"a {AtOne}; b {AtTwo}; join condition: s(a,0) & s(b,0)")]
    [InlineData($"a {AtOne}; b {AtTwo}; join condition: s(a) & s(b) {AtOne}")]
    [InlineData($"a {AtOne}; b {AtOne}; join condition: s(a) & s(b)")]
    [InlineData($"go {AtOne}; a condition: s(go); b condition: SUCCESS(go); join condition: s(a) & s(b)")]
    [InlineData($"a {AtOne}; b condition: s(a); join condition: s(a) & s(b)")]
    [InlineData($"box BOX {AtOne}; a box_name: box; b box_name: box condition: s(a); join condition: s(a) & s(b)")]
    [InlineData($"a {AtOne}; b {AtTwo}; box BOX {AtOne}; join box_name: box condition: s(a) & s(b)")]
    public void A_guarded_fan_in_is_no_fault_and_runs_once_a_day(string estate)
    {
        var sketch = new Sketch(estate);
        sketch.IsClean();
        Assert.Equal(2, sketch.Simulate(2)["join"].Count());
    }
}
