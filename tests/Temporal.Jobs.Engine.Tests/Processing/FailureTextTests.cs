using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class FailureTextTests
{
    [Theory]
    [InlineData(false, 3, null, null, "Exit code 3.")]
    [InlineData(false, 3, "two", "one | two", "Exit code 3. Last error lines: one | two")]
    [InlineData(false, 3, "from an older agent", null, "Exit code 3. from an older agent")]
    [InlineData(true, 137, "Ended by signal 9", "one", "Exit code 137. Ended by signal 9. Last error lines: one")]
    [InlineData(true, null, null, null, "TERMINATED, with no exit code.")]
    public void JOBFAILURE_gives_the_exit_code_and_the_error_lines(
        bool isKilled, int? code, string? message, string? lines, string expected)
    {
        var harness = new ProcessorHarness("job: a");
        harness.Send("STARTJOB", "a");

        var kind = isKilled ? OutcomeKind.Killed : OutcomeKind.Exited;
        harness.Report("a", new(kind) { ExitCode = code, Message = message, ErrorLines = lines });

        Assert.Equal(expected, AlarmOf(harness, "a"));
    }

    [Fact]
    public void After_retries_it_speaks_of_the_last_try()
    {
        var harness = new ProcessorHarness("job: a; n_retrys: 1");
        harness.Send("STARTJOB", "a");
        harness.Report("a", new(OutcomeKind.Exited) { ExitCode = 1, ErrorLines = "first" });
        harness.FireTimersAt("09:01");
        harness.Report("a", new(OutcomeKind.Exited) { ExitCode = 2, ErrorLines = "second" });

        Assert.Equal("Exit code 2. Last error lines: second", AlarmOf(harness, "a"));
    }

    [Fact]
    public void A_box_names_the_innermost_jobs_that_failed()
    {
        var harness = new ProcessorHarness(
            "box: outer; box: inner; box_name: outer; job: a; box_name: inner; job: b; box_name: outer");
        harness.Send("STARTJOB", "outer");
        harness.Exit("a", 3);
        harness.Exit("b");

        Assert.Equal("Exit code 1. Failed members: a (FAILURE, exit code 3).", AlarmOf(harness, "outer"));
    }

    [Fact]
    public void A_profiles_errors_are_a_remark_on_a_run_that_succeeds()
    {
        var harness = new ProcessorHarness("job: a");
        harness.Send("STARTJOB", "a");

        harness.Report("a", new(OutcomeKind.Exited) { ExitCode = 0, ProfileErrors = "source: not found" });

        var remark = Assert.Single(harness.Events, line => line.Kind == EventKind.Comment);
        Assert.Equal((1, 1, JobStatus.Success), (remark.Run, remark.Try, harness["a"].Status));
        Assert.EndsWith("source: not found", remark.Text);
    }

    [Fact]
    public void An_order_carries_the_limits_and_the_cap()
    {
        var harness = new ProcessorHarness(
            "job: a; ulimit: c=\"0,0\", s=”250,unlimited”; ulimit: N=64; success_codes: 1", new() { MaxOutputMegabytes = 3 });

        harness.Send("STARTJOB", "a");

        var order = Assert.Single(harness.Orders<StartOrder>());
        Assert.Equal([new('c', 0, 0), new('s', 250, null), new ProcessLimit('n', 64, 64)], order.Limits);
        Assert.Equal((3, true), (order.MaxOutputMegabytes, order.ZeroIsFailure));
    }

    [Theory]
    [InlineData("-n 1024")]
    [InlineData("z=\"1,2\"")]
    [InlineData("n=\"2,1\"")]
    [InlineData("n=\"unlimited,1\"")]
    [InlineData("n=\"1,2,3\"")]
    [InlineData("n=\"1,99999999999999999999\"")]
    public void A_ulimit_that_cannot_be_read_loads_with_a_warning_and_fails_its_job(string ulimit)
    {
        var harness = new ProcessorHarness("");
        var problem = Assert.Single(harness.Load($"job: a; ulimit: {ulimit}").SelectMany(result => result.Problems),
            problem => problem.Code == "invalid-value");

        harness.Send("STARTJOB", "a");

        Assert.StartsWith("a will fail: ulimit", problem.Message);
        Assert.Equal(0, harness.StartsOf("a"));
        Assert.StartsWith("Exit code -655. Not run: ulimit", AlarmOf(harness, "a"));
    }

    private static string? AlarmOf(ProcessorHarness harness, string job) =>
        Assert.Single(harness.Events, line => line.Job == job && line.Alarm == Alarm.JobFailure).Text;
}
