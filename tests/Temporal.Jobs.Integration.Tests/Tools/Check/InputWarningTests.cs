using System.Text.Json.Nodes;
using Temporal.Jobs.Cli.AutoSys.Definitions;
using Temporal.Jobs.Cli.Hosting;
using Temporal.Jobs.Cli.Hosting.ConsoleCommands;
using Temporal.Jobs.Cli.Tools.Assess;
using Temporal.Jobs.Cli.Tools.Check;
using Temporal.Jobs.Cli.Tools.Gitops;
using Temporal.Jobs.Cli.Tools.Graph;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Integration.Tests.Tools.Check;

public sealed class InputWarningTests : IDisposable
{
    private const string Calendar = "calendar: c\n01/01/2099\n";

    private static readonly string Export = "insert_machine: m\ninsert_resource: r res_type: R amount: 1\n"
        + Job("a", "box_name: b") + "insert_job: b job_type: BOX\n";

    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Theory]
    [InlineData("calendar: c")]
    [InlineData("calendar: c\n01/01/2020")]
    [InlineData("cycle: c\nstart_date: 01/01/2020\nend_date: 01/02/2020")]
    [InlineData("extended_calendar: c\ncondition: FEB#30")]
    public void A_calendar_without_a_date_is_reported_even_if_no_job_uses_it(string calendar) => Assert.Equal(
        ["warning calendar-without-dates"], Problems(_harness.File(Job("a")), "--calendars", _harness.NewFile(calendar)));

    [Fact]
    public void A_job_whose_calendars_cancel_each_other_is_reported() => Assert.Equal(
        ["warning no-next-start"],
        Problems(_harness.File(Job("a", "date_conditions: 1 run_calendar: c exclude_calendar: c")),
            "--calendars", _harness.NewFile(Calendar)));

    [Theory]
    [InlineData("")]
    [InlineData(" \r\n\t\n")]
    [InlineData("# nothing\n")]
    public void An_empty_file_of_any_kind_is_reported(string text) => Assert.Equal(
        Enumerable.Repeat("warning empty-file", 3),
        Problems(_harness.NewFile(text), "--calendars", _harness.NewFile(text), "--map", _harness.NewFile(text)));

    [Fact]
    public async Task The_commands_that_load_give_these_warnings_too()
    {
        await _harness.ConnectAsync();
        var map = _harness.NewFile("machine LOCALHOST here\nmachine typo new\nowner ann bob\n");
        var jil = _harness.File(Job("a", "machine: other, localhost\nowner: ann@x"));

        var loaded = _harness.Run(caller => new JilCommand(caller), jil, _harness.NewFile("/* none */"), "--map", map);
        var applied = _harness.Run(caller => new ApplyCommand(caller), jil, "--map", map);
        var imported = _harness.Run(caller => new AutocalCommand(caller), "-I", _harness.NewFile("calendar: c\n"));

        Assert.Equal((0, 0, 0), (loaded.ExitCode, applied.ExitCode, imported.ExitCode));
        Assert.Equal(
            $"{map}:2:1: warning: this line matches no machine 'typo' in the JIL [unused-mapping]\n",
            applied.Stderr);
        Assert.Matches(@"\A.*\[empty-file\]\n.*\[unused-mapping\]\n\z", loaded.Stderr);
        Assert.Contains("the calendar c has no dates", imported.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public void A_map_whose_new_name_a_stray_byte_garbles_is_reported()
    {
        var map = _harness.NewFile("owner ann ren\u00E9\n# ");
        File.AppendAllBytes(map, [0xE9]);

        Assert.Equal(["warning mixed-encoding"], Problems(_harness.File(Job("a", "owner: ann")), "--map", map));
    }

    [Fact]
    public async Task Pruning_a_machine_that_only_an_override_names_is_warned_of()
    {
        await _harness.ConnectAsync();
        var jil = $"insert_machine: spare\n{Job("a")}override_job: a machine: spare\n";
        _harness.Run(caller => new JilCommand(caller), _harness.NewFile(jil)).Succeeded();

        var result = _harness.Run(caller => new ApplyCommand(caller), _harness.NewFile(Job("a")), "--prune");

        Assert.Contains("a, as overridden, needs the machine spare", result.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public void A_repeated_definition_is_a_warning_within_a_file_and_across_files()
    {
        string[] files = [_harness.NewFile(Export + Export), _harness.NewFile(Export)];
        string[] calendars = ["--calendars", _harness.NewFile(Calendar + Calendar), "--calendars", _harness.NewFile(Calendar)];

        Assert.Equal(
            ["2 calendar", "2 machine", "2 resource", "4 job"],
            Problems([.. files, .. calendars])
                .CountBy(problem => problem.Replace("warning duplicate-", "", StringComparison.Ordinal))
                .Select(each => $"{each.Value} {each.Key}"));
        _harness.Run(caller => new GraphCommand(caller), files).Succeeded();
        _harness.Run(caller => new FmtCommand(caller), files).Succeeded();
        _harness.Run(caller => new DiffCommand(caller), [.. files, "--from", files[1]]).Succeeded();
        var report = JsonNode.Parse(
            _harness.Run(
                caller => new AssessCommand(caller, CommandTable.All, new ConsoleCommandRunner()),
                [.. files, "--format", "json"]).Succeeded())!;
        Assert.Equal(2, (int)report["inventory"]!["run_unchanged"]!);
    }

    [Fact]
    public async Task A_run_starts_a_repeated_job_once()
    {
        await using var tjobs = new TestInstance();
        await tjobs.UseSharedPostgresAsync();

        var result = await tjobs.PipeAsync(Job("a") + Job("a"), "run", "-", "--rehearse");

        Assert.Contains("Loaded 1 job.", result.Succeeded(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_second_definition_is_an_error_if_it_differs_from_what_the_first_has_become()
    {
        var job = Job("a");
        Assert.Equal(["error duplicate-job"], Problems(_harness.File(job + Job("a", "n_retrys: 1"))));
        Assert.Equal(["error duplicate-job"], Problems(_harness.File($"{job}update_job: a n_retrys: 1\n{job}")));
        Assert.Empty(Problems(_harness.File($"{job}delete_job: a\n{job}")));
        Assert.Equal(
            ["error duplicate-calendar"],
            Problems(_harness.File(job),
                "--calendars", _harness.NewFile(Calendar), "--calendars", _harness.NewFile(Calendar + "1/2/2099")));
    }

    [Fact]
    public void Check_reads_the_globals_that_it_is_given_and_the_profiles_that_this_host_has()
    {
        var jil = _harness.File(Job("a", $"command: load $$ARGS\nprofile: {_harness.NewFile("source x\n")}")
            + Job("b", $"profile: {_harness.Folder}"));
        var globals = _harness.NewFile("Global Name Value Last Changed\nARGS a | b 03/04/2025 01:00:00\n");

        Assert.Equal(["warning unset-global", "warning bash-syntax"], Problems(jil));
        Assert.Equal(["warning global-not-parsed", "warning bash-syntax"], Problems(jil, "--globals", globals));
    }

    [Fact]
    public void Sarif_doubles_braces()
    {
        var result =
            _harness.Run(caller => new CheckCommand(caller), _harness.File(Job("a", "n_retrys: {0}")), "--format", "sarif");

        var text = $"{JsonNode.Parse(result.Stdout)!["runs"]![0]!["results"]![0]!["message"]!["text"]}";
        Assert.Contains("'{{0}}'", text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_calendar_that_was_stored_beyond_the_limit_is_still_exported_checked_and_used()
    {
        await _harness.ConnectAsync();
        _harness.Database.Migrate();
        var text = $"extended_calendar: big\ncondition: {string.Concat(Enumerable.Repeat("MON|", 30_000))}MON\n";
        _harness.Database.Use(sql => sql.Execute("insert into calendar (name, definition) values ('big', $1)", text));

        var jil = _harness.File(Job("a", "date_conditions: 1 run_calendar: big"));
        Assert.Equal("", _harness.Run(caller => new JilCommand(caller), jil).Stderr);
        Assert.Equal(["warning limit"], Problems("--live"));
        var export = _harness.Run(caller => new AutocalCommand(caller), "-E", "-").Succeeded();
        var import = _harness.Run(caller => new AutocalCommand(caller), "-I", _harness.NewFile(export));
        Assert.Equal((1, "Imported 0 calendars.\n"), (import.ExitCode, import.Stdout));
    }

    private List<string> Problems(params string[] arguments) =>
    [
        .. JsonNode.Parse(
            _harness.Run(caller => new CheckCommand(caller), [.. arguments, "--format", "json"]).Stdout)!["problems"]!
            .AsArray().Select(problem => $"{problem!["severity"]} {problem["code"]}"),
    ];
}
