using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Processing;

public sealed class JobGlobalsTests
{
    [Theory]
    [InlineData("command", "job: a; command: rm -rf $$DIR/ $$DIR.old")]
    [InlineData("profile", "job: a; profile: $${DIR}/profile")]
    [InlineData("std_in_file", "job: a; std_in_file: $$(DIR)/in")]
    [InlineData("std_out_file", "job: a; std_out_file: $$DIR/out")]
    [InlineData("std_err_file", "job: a; std_err_file: $$DIR/err")]
    [InlineData("envvars", "job: a; envvars: TO=$$DIR")]
    [InlineData("chk_files", "job: a; chk_files: $$DIR/ 10")]
    [InlineData("watch_file", "insert_job: a; job_type: FW; machine: m1; watch_file: $$DIR/in")]
    public void An_unset_global_gets_a_remark_or_fails_the_job(string attribute, string jil)
    {
        var (lenient, strict) = (new ProcessorHarness(jil), new ProcessorHarness(jil, new() { FailOnUnsetGlobal = true }));

        lenient.Send("STARTJOB", "a");
        strict.Send("STARTJOB", "a");

        Assert.Equal(1, lenient.StartsOf("a"));
        Assert.Equal($"A global is not set, and is left empty: DIR (in {attribute}).", Assert.Single(Remarks(lenient)));
        Assert.Equal((0, JobStatus.Failure), (strict.StartsOf("a"), strict["a"].Status));
        Assert.Equal([Alarm.StartJobFail, Alarm.JobFailure], strict.AlarmsOf("a"));
        Assert.All(strict.Events.Where(line => line.Alarm is not null), line => Assert.Contains("DIR (in", line.Text));
    }

    [Fact]
    public void A_retry_runs_once_the_global_is_set()
    {
        var harness = new ProcessorHarness("job: a; command: echo $$X $$ $${}; n_retrys: 1", new() { FailOnUnsetGlobal = true });
        harness.Send("STARTJOB", "a");
        harness.Send("SET_GLOBAL", global: "X=1");

        harness.FireTimersAt("09:01");

        Assert.Equal(2, Assert.Single(harness.Orders<StartOrder>()).Ticket.Try);
        Assert.Empty(Remarks(harness));
    }

    [Fact]
    public void A_queued_job_that_fails_so_ends_its_box_and_holds_back_no_other()
    {
        const string Queued = "job_load: 1; priority: 1";
        var harness = new ProcessorHarness(
            $"insert_machine: m1; max_load: 1; box: b; job: a; box_name: b; command: echo $$X; box_terminator: 1; {Queued}; "
                + $"job: fellow; box_name: b; job_terminator: 1; {Queued}; job: first; {Queued}; job: last; {Queued}",
            new() { FailOnUnsetGlobal = true });
        foreach (var job in new[] { "first", "b", "last" }) harness.Send("STARTJOB", job);

        harness.Exit("first");

        Assert.Equal(JobStatus.Terminated, harness["b"].Status);
        Assert.Equal(["first", "last"], harness.Orders<StartOrder>().Select(order => order.Ticket.Job));
    }

    [Theory]
    [InlineData("command: run $$X", "a | b", true)]
    [InlineData("command: run $$X", "-m 'a b'", true)]
    [InlineData("command: run $$X", "/a/* b", false)]
    [InlineData("command: run \"$$X\"", "it's | b", false)]
    [InlineData("command: run \"$$X\"", "$HOME", true)]
    [InlineData("command: run '$$X' now", "$HOME", false)]
    [InlineData("std_out_file: $$X/out", "$HOME", true)]
    [InlineData("envvars: A=$$X", "'$HOME'", false)]
    public void A_value_that_the_shell_would_have_parsed_gets_a_remark(string attribute, string value, bool isRemarked)
    {
        var harness = Started($"job: a; {attribute}", value, new());

        Assert.Equal(isRemarked, Remarks(harness).Any(text => text.Contains("plain text", StringComparison.Ordinal)));
        Assert.Equal(value, harness.Orders<StartOrder>()[0].Globals["X"]);
    }

    [Fact]
    public void The_shell_can_be_left_to_parse_values()
    {
        const string Jil = "job: a; command: run $$X $${}; std_out_file: /$${X}.out; envvars: A=$$X";

        var harness = Started(Jil, "'a b' | c", new() { ShellParsesGlobals = true });

        var order = Assert.Single(harness.Orders<StartOrder>());
        Assert.Equal(("run 'a b' | c $${}", "/'a b' | c.out"), (order.Command, order.StdOut));
        Assert.Equal(("$$X", "'a b' | c"), (order.Environment[0].Value, order.Globals["X"]));
        Assert.Empty(Remarks(harness));
    }

    [Fact]
    public void A_substituted_value_is_not_searched_for_more_globals()
    {
        var harness = Started("job: a; command: run $$X; profile: $$UNSET", "'pa$$word'", new() { ShellParsesGlobals = true });

        var order = Assert.Single(harness.Orders<StartOrder>());
        Assert.Equal(("run 'pa$${@tjobs.dollars}word'", "$$"), (order.Command, order.Globals["@tjobs.dollars"]));
        Assert.Equal("$$UNSET", order.Profile);
    }

    private static ProcessorHarness Started(string jil, string value, EngineSettings settings)
    {
        var harness = new ProcessorHarness(jil, settings);
        harness.Send("SET_GLOBAL", global: $"X={value}");
        harness.Send("STARTJOB", "a");
        return harness;
    }

    private static IEnumerable<string> Remarks(ProcessorHarness harness) =>
        harness.Events.Where(line => line is { Kind: EventKind.Comment, Job: "a", Run: 1 }).Select(line => line.Text!);
}
