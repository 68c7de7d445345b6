using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Engine.Verification;
using static Temporal.Jobs.Engine.Tests.Verification.Replays;

namespace Temporal.Jobs.Engine.Tests.Verification;

public sealed class StateImportTests
{
    [Theory]
    [InlineData("s(a)", true)]
    [InlineData("e(a) = 3", true)]
    [InlineData("v(DAY) = \"open\"", true)]
    [InlineData("s(a,02.00)", true)]
    [InlineData("s(a,00.30)", false)]
    [InlineData("s(a,0)", true)]
    [InlineData("s(older,0)", false)]
    public void The_first_start_time_finds_the_imported_state(string condition, bool starts)
    {
        var estate = new Simulated(
            Command("a") + Command("older") + Command("b", $"condition: {condition}\n{Timed("06:00")}"), At("05:30"));

        Plan(estate, Row("a", "05:00", 900), Row("b", "04:00", 899), Row("older", "03:00", 898)).Apply();

        var started = estate.Run("", At("07:00")).Where(line => line.Status == JobStatus.Running);
        Assert.Equal(starts ? [("b", At("06:00"), 901L)] : [], started.Select(line => (line.Job!, line.At, line.Run)));
    }

    [Fact]
    public void An_import_starts_nothing_not_even_a_job_whose_start_time_passed_on_hold()
    {
        var jil = Command("a", $"status: ON_HOLD\n{Timed("02:00")}") + Command("b", "condition: s(a) & v(DAY) = \"open\"");
        var estate = new Simulated(jil, At("01:00"));
        Assert.DoesNotContain(estate.Run("", At("03:00")), line => line.Status == JobStatus.Running);

        Plan(estate, Row("a", "02:00", 7)).Apply();

        Assert.DoesNotContain(estate.Run("", At("23:00")), line => line.IsStatusChange);
        Assert.False(estate.Processor.Estate.Jobs["a"]!.State.StartPending);
    }

    [Fact]
    public void Jobs_in_a_run_there_are_reported_and_those_that_ran_here_since_object()
    {
        var estate = new Simulated(Command("busy") + Command("ours", Timed("05:00")), At("01:00"));
        Assert.NotEmpty(estate.Run("", At("06:00")).ToList());

        var import = Plan(
            estate, Row("busy", "02:00", 7) with { Status = JobStatus.Running }, Row("ours", "02:00", 8), Row("x", "02:00", 9));

        Assert.Empty(import.Jobs);
        Assert.Equal("busy", Assert.Single(import.Unfinished).Job);
        Assert.StartsWith("ours ran here at 2026-03-02 05:00:00", Assert.Single(import.Objections), StringComparison.Ordinal);
        Assert.Equal(["x"], import.Undefined);
    }

    private static JobRow Row(string job, string end, long run) =>
        new(job, JobStatus.Success, run, 1) { LastStart = At(end), LastEnd = At(end), ExitCode = 3 };

    private static StateImport Plan(Simulated estate, params JobRow[] rows)
    {
        var recording = new Recording();
        recording.Captures.Add(rows);
        recording.Globals.Add(new("DAY", "open", At("00:00")));
        return new(estate.Processor, recording);
    }
}
