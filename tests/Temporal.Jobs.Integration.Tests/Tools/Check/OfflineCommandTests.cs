using System.Text.Json.Nodes;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Tools.Check;

public sealed class OfflineCommandTests : IAsyncLifetime, IAsyncDisposable
{
    private const string Box = "insert_job: day job_type: b\ndate_conditions: 1\nstart_times: \"10:00\"\n";
    private const string Member = "insert_job: a\nbox_name: day\ncommand: touch ran && echo \"<done>\"\nmachine: localhost\n";

    private static readonly string[] OneDay = ["--from", "2026-03-02", "--to", "2026-03-03"];

    private readonly TestInstance _tjobs = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public ValueTask DisposeAsync() => _tjobs.DisposeAsync();

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    [Fact]
    public async Task Check_reads_files_and_standard_input_together()
    {
        _tjobs.WriteFile("member.jil", Member);

        var output = (await _tjobs.PipeAsync(Box, "check", "member.jil", "-")).Succeeded();

        Assert.Equal("2 jobs, 0 errors, 0 warnings\n", output);
    }

    [Fact]
    public async Task Check_reports_every_problem_in_order_and_fails_on_an_error()
    {
        _tjobs.WriteFile("jobs.jil", $"{Member}insert_job: b job_type: b\nstart_time: 10\n");

        var result = await _tjobs.RunAsync("check", "jobs.jil");

        Assert.Equal(1, result.ExitCode);
        Assert.Matches(
            @"^jobs.jil:2:1: warning: .*\[undefined-box\]\n(?: .*\n){3}"
            + @"jobs.jil:6:1: error: .*start_times.*\n(?: .*\n){3}1 job, 1 error, 1 warning\n$",
            result.Stdout);
    }

    [Fact]
    public async Task Check_in_json_takes_what_the_files_lack_for_a_warning()
    {
        const string Jil = "insert_job: day job_type: b\ndate_conditions: 1\nrun_calendar: paydays\n";
        _tjobs.WriteFile("calendars.txt", "calendar: paydays\n03/02/2026\n");

        var without = JsonNode.Parse((await _tjobs.PipeAsync(Jil, "check", "-", "--format", "json")).Succeeded())!;
        var with = await _tjobs.PipeAsync(Jil, "check", "-", "--calendars", "calendars.txt", "--now", "2025-12-01");

        var problem = Assert.Single(without["problems"]!.AsArray())!.AsObject();
        Assert.Equal(1, (int)without["jobs"]!);
        Assert.Equal(
            ["severity", "file", "line", "column", "code", "message", "job", "excerpt", "fix"],
            problem.Select(field => field.Key));
        Assert.Equal(["warning", "<stdin>", "3", "1", "undefined-calendar"], problem.Take(5).Select(field => $"{field.Value}"));
        Assert.Equal("1 job, 0 errors, 0 warnings\n", with.Succeeded());
    }

    [Fact]
    public async Task Parse_prints_the_statements_that_it_could_read_and_fails_on_the_rest()
    {
        var result = await _tjobs.PipeAsync($"{Member}insert_job: b\nn_retrys: many\n", "parse", "-");

        var statement = Assert.Single(JsonNode.Parse(result.Stdout)!.AsArray())!;
        Assert.Equal("touch ran && echo \"<done>\"", (string?)statement["attributes"]!["command"]);
        Assert.Equal(1, result.ExitCode);
        Assert.StartsWith("<stdin>:6:", result.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Simulate_in_json_gives_each_change_in_utc_and_executes_nothing()
    {
        _tjobs.WriteFile("script.txt", "job a takes 90s exits 3\n");

        var result = await _tjobs.PipeAsync(
            Box + Member, ["simulate", "-", .. OneDay, "--timezone", "Tokyo", "--script", "script.txt", "--format", "json"]);

        Assert.Equal(
            """
            {"time": "2026-03-02T01:00:00Z", "job": "day", "status": "RUNNING"}
            {"time": "2026-03-02T01:00:00Z", "job": "a", "status": "ACTIVATED"}
            {"time": "2026-03-02T01:00:00Z", "job": "a", "status": "STARTING"}
            {"time": "2026-03-02T01:00:00Z", "job": "a", "status": "RUNNING"}
            {"time": "2026-03-02T01:01:30Z", "job": "a", "status": "FAILURE"}
            {"time": "2026-03-02T01:01:30Z", "job": "a", "alarm": "JOBFAILURE"}
            {"time": "2026-03-02T01:01:30Z", "job": "day", "status": "FAILURE"}
            {"time": "2026-03-02T01:01:30Z", "job": "day", "alarm": "JOBFAILURE"}

            """,
            result.Succeeded());
        Assert.False(File.Exists(Path.Combine(_tjobs.Folder, "ran")));
    }

    [Fact]
    public async Task Simulate_in_text_gives_a_timeline_in_the_zone_and_says_what_is_unfinished()
    {
        var result = await _tjobs.PipeAsync(
            Box + Member, "simulate", "-", "--from", "2026-03-02", "--to", "2026-03-02T01:00Z", "--timezone", "Tokyo");

        Assert.Equal(
            """
            Mon 2026-03-02 10:00:00  day  RUNNING  run 1/1
            Mon 2026-03-02 10:00:00   a   RUNNING  run 1/1 on localhost

            Critical path, 0s:
              Mon 2026-03-02 10:00:00  a    0s

            Peak load:
              localhost  1 job at Mon 2026-03-02 10:00:00

            2 starts, 0 failed or terminated, 0 alarms. Times are in Tokyo.
            Unfinished at the end: day (RUNNING), a (RUNNING).

            """,
            result.Succeeded());
    }

    [Theory]
    [InlineData(Member, "", "<stdin>:2:1: error: the box day is not defined")]
    [InlineData(Box + Box + "\ndescription: other", "", "<stdin>:4:1: error: the job day exists already")]
    [InlineData(Box, "\njob ghost takes 1m", "script.txt:2:1: error: the job 'ghost' is not defined")]
    public async Task Simulate_does_not_begin_with_an_error_in_its_input(string jil, string script, string error)
    {
        _tjobs.WriteFile("script.txt", script);

        var result = await _tjobs.PipeAsync(jil, ["simulate", "-", .. OneDay, "--script", "script.txt"]);

        Assert.Equal((1, ""), (result.ExitCode, result.Stdout));
        Assert.StartsWith(error, result.Stderr, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("check missing.jil", "there is no file missing.jil")]
    [InlineData("parse .", "is a folder")]
    [InlineData("simulate - --from soon --to 2026-03-02", "--from: 'soon' is not a time")]
    [InlineData("simulate - --from 2026-03-03 --to 2026-03-02", "--to is before --from")]
    [InlineData("simulate - --from 2026-03-02 --to 2026-03-03 --timezone Atlantis", "'Atlantis'")]
    [InlineData("simulate - --from 2026-03-02 --to 2026-03-03 --script -", "only once")]
    [InlineData("check - --calendars -", "only once")]
    public async Task A_bad_argument_gets_one_line(string arguments, string cause)
    {
        var result = await _tjobs.PipeAsync(Box, arguments.Split(' '));

        Assert.Contains(cause, result.FailedInOneLine(), StringComparison.Ordinal);
    }
}
