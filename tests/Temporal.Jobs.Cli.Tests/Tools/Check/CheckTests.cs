using System.Text.Json.Nodes;
using Temporal.Jobs.Cli.Tests.Support;
using Temporal.Jobs.Cli.Tools.Check;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Cli.Tests.Tools.Check;

public sealed class CheckTests : IDisposable
{
    private static readonly string Circle = Job("a", "n_retrys: 1\tcondition: s(a)");

    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Fact]
    public void A_finding_shows_its_line_a_caret_and_a_fix()
    {
        var file = _harness.File(Job("a", "n_retrys: 1\n  start_time: \"10:00\""));
        var result = Check(file);
        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            $"""
            {file}:5:3: error: unknown attribute 'start_time'; did you mean 'start_times'? [unknown-attribute]
                5 |   start_time: "10:00"
                  |   ^
                  = fix: write 'start_times'
            0 jobs, 1 error, 0 warnings

            """,
            result.Stdout);
    }

    [Fact]
    public void A_long_line_is_cut_around_the_caret_and_cannot_steer_a_terminal()
    {
        var lines = Check(
            _harness.File(Job("a", $"description: \"{new string('x', 5000)}\u001B[2J\" n_retrys: many"))).Stdout.Split('\n');
        Assert.Equal("many", lines[1][lines[2].IndexOf('^', StringComparison.Ordinal)..]);
        Assert.InRange(lines[1].Length, 80, 180);
        Assert.DoesNotContain('\u001B', lines[1]);
    }

    [Fact]
    public void Json_keeps_its_fields_and_adds_the_job_the_excerpt_and_the_fix()
    {
        var problem = JsonNode.Parse(Check(_harness.File(Circle), "--format", "json").Succeeded())!["problems"]![0]!.AsObject();
        Assert.Equal(["severity", "file", "line", "column", "code", "message", "job", "excerpt", "fix"],
            problem.Select(field => field.Key));
        Assert.Equal("warning 4 13 a", $"{problem["severity"]} {problem["line"]} {problem["column"]} {problem["job"]}");
    }

    [Fact]
    public void Sarif_gives_each_result_its_rule_and_an_escaped_address()
    {
        var log = JsonNode.Parse(Check(_harness.File(Circle, "a b#.jil"), "--format", "sarif").Succeeded())!;
        var (run, result) = (log["runs"]![0]!, log["runs"]![0]!["results"]![0]!);
        var place = result["locations"]![0]!["physicalLocation"]!;
        Assert.Equal("2.1.0 warning never-starts", $"{log["version"]} {result["level"]} {result["ruleId"]}");
        Assert.Equal("never-starts", $"{run["tool"]!["driver"]!["rules"]![(int)result["ruleIndex"]!]!["id"]}");
        Assert.Equal(
            $"file://{_harness.Folder}/a%20b%23.jil 4", $"{place["artifactLocation"]!["uri"]} {place["region"]!["startLine"]}");
    }

    [Fact]
    public void Strict_fails_on_a_warning_unless_it_is_ignored_and_an_error_cannot_be_ignored()
    {
        var file = _harness.File(Circle);
        Assert.Equal(1, Check(file, "--strict").ExitCode);
        Assert.Equal("1 job, 0 errors, 0 warnings\n", Check(file, "--strict", "--ignore", "never-starts").Succeeded());
        Assert.Contains(
            "did you mean 'never-starts'", Check(file, "--ignore", "never-start").FailedInOneLine(), StringComparison.Ordinal);
        Assert.Equal(1, Check(_harness.File(Circle + Job("a")), "--ignore", "duplicate-job").ExitCode);
    }

    [Fact]
    public void Dates_are_judged_as_of_now_and_in_the_zone_given()
    {
        var jobs = _harness.File(Job("a", "date_conditions: 1 run_calendar: c start_times: \"01:30\""));
        string[] common =
            [jobs, "--calendars", _harness.File("calendar: c\n03/29/2026\n12/31/2026\n", "c.txt"), "--strict", "--now"];
        Check([.. common, "2026-03-02"]).Succeeded();
        Assert.Contains("[calendar-runs-out]", Check([.. common, "2026-12-01"]).Stdout, StringComparison.Ordinal);
        Assert.Contains(
            "[daylight-saving-gap]", Check([.. common, "2026-03-02", "--timezone", "London"]).Stdout, StringComparison.Ordinal);
        Assert.StartsWith("--now:", Check([.. common, "soon"]).FailedInOneLine(), StringComparison.Ordinal);
    }

    private CommandResult Check(params string[] arguments) => _harness.Run(caller => new CheckCommand(caller), arguments);
}
