using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Run;

public sealed class RunCommandTests : IAsyncLifetime, IAsyncDisposable
{
    private readonly TestInstance _instance = new();

    private string Temporary => Path.Combine(_instance.Folder, "tmp");

    public async Task InitializeAsync()
    {
        await _instance.UseSharedPostgresAsync();
        _instance.Variables["TMPDIR"] = Directory.CreateDirectory(Temporary).FullName;
    }

    public ValueTask DisposeAsync() => _instance.DisposeAsync();

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    [Fact]
    public async Task Globals_from_a_file_and_from_flags_start_jobs_and_reach_their_commands()
    {
        _instance.WriteFile("globals", """
            Global Name    Value     Last Changed
            ______________ _________ ___________________
            DAY            monday    07/21/2025 08:15:13
            READY          no        07/21/2025 08:15:13
            """);
        _instance.WriteFile("pay.jil", """
            insert_job: pay machine: localhost condition: v(READY) = "a=b" command: test $$DAY = monday
            insert_job: other machine: localhost condition: v(READY) = "no" command: false
            """);

        var result = await _instance.RunAsync("run", "pay.jil", "--globals", "globals", "--global", "READY=a=b");

        Assert.Matches(@"
pay .* SU .*
other .* IN ", result.Succeeded());
        Assert.Contains("NAME=VALUE", (await _instance.RunAsync("run", "pay.jil", "--global", "READY")).FailedInOneLine());
    }

    [Fact]
    public async Task The_example_does_its_work_and_removes_its_folder()
    {
        var output = (await _instance.RunAsync("run", Path.Combine(AppContext.BaseDirectory, "nightly.jil"))).Succeeded();

        Assert.Contains("<Net sales were 24220.>", output, StringComparison.Ordinal);
        Assert.Matches(@"(?s)\nnightly .* SU .*\n nightly_post [^\n]* SU +1/2 .*\n nightly_escalate [^\n]* IN ", output);
        Assert.False(Directory.Exists(output.Split("<NIGHTLY=")[1].Split('>')[0]));
    }

    [Fact]
    public async Task What_failed_and_what_is_stuck_is_named_with_its_reason()
    {
        await File.WriteAllTextAsync(_instance.Home.ConfigFile, "AgentPatience=1\n");
        _instance.WriteFile("stuck.jil", """
            insert_job: batch job_type: b
            insert_job: broken box_name: batch machine: localhost command: exit 4
            insert_job: after box_name: batch machine: localhost condition: s(broken) command: true
            insert_job: remote machine: elsewhere command: true
            insert_resource: tapes res_type: R amount: 1
            insert_job: greedy machine: localhost resources: (tapes, QUANTITY=2) command: true
            """);

        var result = await _instance.RunAsync("run", "stuck.jil");

        Assert.Equal(1, result.ExitCode);
        Assert.EndsWith(
            """
            batch is stuck in RUNNING: it waits for after (ACTIVATED)
            broken ended in FAILURE with exit code 4
            after is stuck in ACTIVATED: its condition is not met: s(broken)
            remote is stuck in PEND_MACH: there is no agent for elsewhere; use --local to run it here
            greedy is stuck in RESWAIT: nothing will free enough of tapes

            """,
            result.Stderr,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_rehearsal_executes_nothing_and_starts_only_what_is_named_whatever_its_condition_or_the_clock()
    {
        _instance.WriteFile("days.txt", "calendar: never\n01/01/1990\n");
        _instance.WriteFile("far.jil", $"""
            insert_job: other job_type: b
            insert_job: batch job_type: b condition: s(other)
            insert_job: member box_name: batch machine: elsewhere owner: nobody-at-all
            date_conditions: 1 run_calendar: never start_times: "03:00"
            command: touch {_instance.Folder}/ran
            """);

        var result = await _instance.RunAsync("run", "far.jil", "--rehearse", "--start", "batch", "--calendars", "days.txt");

        Assert.Matches(@"\nother .* IN .*\nbatch .* SU .*\n member .* SU ", result.Succeeded());
        Assert.DoesNotContain("undefined-calendar", result.Stderr, StringComparison.Ordinal);
        Assert.False(File.Exists($"{_instance.Folder}/ran"));
    }

    [Fact]
    public async Task An_interrupt_ends_the_jobs_and_leaves_nothing_behind()
    {
        var pidFile = Path.Combine(_instance.Folder, "pid");
        _instance.WriteFile("long.jil", $"""
            insert_job: long machine: elsewhere owner: nobody-at-all
            command: sh -c 'echo $$ > {pidFile}.new; mv {pidFile}.new {pidFile}; exec sleep 600'
            """);
        var run = _instance.Start("run", "long.jil", "--local");
        await Eventually.TrueAsync(() => File.Exists(pidFile));
        var job = Assert.IsType<ProcessId>(ProcessId.Of(int.Parse(await File.ReadAllTextAsync(pidFile), provider: null)));

        run.Send(Signal.Interrupt);

        Assert.Equal(130, (await run.WaitAsync()).ExitCode);
        Assert.False(job.IsAlive);
        Assert.Empty(Directory.EnumerateFileSystemEntries(Temporary, "tjobs-*"));
    }

    [Theory]
    [InlineData("insert_job: wrong colour: red\nstdout: x", "fine", "stopped by")]
    [InlineData("", "fin", "did you mean 'fine'?")]
    public async Task A_mistake_stops_it_before_anything_runs(string more, string start, string cause)
    {
        _instance.WriteFile("bad.jil", $"insert_job: fine machine: localhost\ncommand: touch {_instance.Folder}/ran\n{more}");

        var result = await _instance.RunAsync("run", "bad.jil", "--start", start);

        Assert.Equal((1, ""), (result.ExitCode, result.Stdout));
        Assert.Contains(cause, result.Stderr, StringComparison.Ordinal);
        Assert.False(File.Exists($"{_instance.Folder}/ran"));
    }
}
