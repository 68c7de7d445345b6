using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Definitions;

public sealed class JilCommandTests(InstanceFixture fixture) : IClassFixture<InstanceFixture>
{
    private readonly TestInstance _cli = fixture.Cli;

    [Fact]
    public async Task Each_statement_is_reported_and_an_undefined_job_is_named_unless_verification_is_off()
    {
        _cli.WriteFile("job1", "insert_job: JobA\ncommand: true\nmachine: localhost\ncondition: s(JobC)\n");
        const string Rule = "________________________________________________________";

        Assert.Equal(
            $"""
            {Rule}
            Insert/Updating Job: JobA
            *** WARNING: The Following Jobs are referenced in the ***
            Conditions for this Job, YET are not defined!
            1) JobC
            Database Change WAS Successful!
            {Rule}

            """,
            await _cli.DoAsync("jil < job1"));
        Assert.DoesNotContain("WARNING", await _cli.DoAsync(
            "echo 'delete_job: JobA' | jil; jil < job1 -V none 2>&1"), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task A_refused_statement_changes_nothing_and_the_others_are_applied()
    {
        _cli.WriteFile("one.jil", "insert_job: good\ncommand: true\nmachine: localhost\nbox_name: later\n");
        _cli.WriteFile("two.jil", "insert_job: later job_type: b\nupdate_job: good\ncommand: false\n  stdout: /tmp/x\n");

        var result = await _cli.TryAsync("jil -q one.jil two.jil");

        Assert.StartsWith("two.jil:4:3: error: unknown attribute 'stdout'", result.FailedInOneLine(), StringComparison.Ordinal);
        Assert.Equal((1, ""), (result.ExitCode, result.Stdout));
        var saved = await _cli.DoAsync("autorep -J good -q");
        Assert.Contains("command: true\n", saved, StringComparison.Ordinal);
        Assert.Contains($"owner: {Environment.UserName}@{Environment.MachineName}\n", saved, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_missing_file_stops_the_load_before_any_file_is_applied()
    {
        _cli.WriteFile("first.jil", "insert_job: unloaded job_type: b\n");

        await _cli.FailsAsync("jil first.jil absent.jil", "absent.jil");
        await _cli.FailsAsync("autostatus -J unloaded", "not defined");
    }

    [Fact]
    public async Task Another_instance_is_loaded_only_if_it_exists()
    {
        _cli.WriteFile("far.jil", "insert_job: far job_type: b\n");
        await _cli.FailsAsync("jil -S PRD far.jil", "no instance PRD");
        using (var other = Database.Open(fixture.Live.Server.Url, "PRD")) other.Migrate();

        Assert.Equal("INACTIVE\n", await _cli.DoAsync(
            "jil -q -S PRD far.jil; sendevent -E STARTJOB -J far -S PRD; autostatus -J far -S PRD"));
        (await _cli.TryAsync("autostatus -J far")).FailedInOneLine();
    }

    [Fact]
    public async Task On_a_terminal_it_prompts_and_applies_each_statement_when_the_next_begins()
    {
        _cli.WriteFile(
            "typed", "insert_job: typed job_type: b\ndescription: one\ninsert_job: mistyped\ncolour: red\nexit\n");

        var result = await _cli.TryAsync("SHELL=/bin/sh script -qec '\"$TJOBS\" jil' /dev/null < typed");

        Assert.Equal(1, result.ExitCode);
        Assert.Matches(
            @"(?s)jil>>1> .*jil>>3> .*Job: typed\s+Database Change WAS Successful.*jil>>4> .*<stdin>:4:1: error", result.Stdout);
        Assert.Contains("description: \"one\"", await _cli.DoAsync("autorep -J typed -q"), StringComparison.Ordinal);
    }
}
