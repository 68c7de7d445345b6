using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Tests;

public sealed class CommandTests : AgentTest
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(122)]
    [InlineData(137)]
    public async Task A_command_reports_its_exit_code_pid_and_times(int code)
    {
        var outcome = await RunAsync(Order($"echo $AUTOPID >$WORK/pid; exit {code}"));

        AssertEnded(OutcomeKind.Exited, code, outcome);
        Assert.Equal(await PidInAsync("pid"), outcome.Pid);
        Assert.True(outcome.StartedAt < outcome.EndedAt);
    }

    [Fact]
    public async Task A_failure_quotes_the_last_line_of_its_errors() =>
        Assert.Equal("no ledger", (await RunAsync(Order("echo first >&2; printf 'no\\tledger\\n\\n' >&2; false"))).Message);

    [Theory]
    [InlineData("no-such-program --now")]
    [InlineData("/no-such-program")]
    [InlineData("cd / && no-such-program")]
    public async Task A_missing_program_could_not_run(string command)
    {
        var outcome = await RunAsync(Order(command));

        AssertEnded(OutcomeKind.CouldNotRun, 127, outcome);
        Assert.Contains("no-such-program", outcome.Message);
    }

    [Fact]
    public async Task A_syntax_error_is_the_commands_failure() =>
        AssertEnded(OutcomeKind.Exited, 2, await RunAsync(Order("echo 'never closed; }")));

    [Fact]
    public async Task The_environment_holds_the_jobs_variables_and_none_of_the_agents()
    {
        var order = Order("env # $$DAY") with
        {
            Environment = [new("WHEN", "on '$$DAY' $HOME")],
            Globals = new Dictionary<string, string> { ["DAY"] = "Monday" },
            Profile = Write("profile", "set -a"),
        };

        var variables = (await OutputOfAsync(order)).Split('\n').Select(line => line.Split('=', 2))
            .Where(pair => pair[0] is not ("_" or "SHLVL")).ToDictionary(pair => pair[0], pair => pair[1]);

        Assert.Equal(
            "AUTOPID AUTORUN AUTOSERV AUTO_JOB_NAME AUTO_JOB_PID HOME LOGNAME PATH PWD SHELL "
                + "TJOBS_AGENT TJOBS_HEARTBEAT TJOBS_TRY USER WHEN WORK",
            string.Join(' ', variables.Keys.Order(StringComparer.Ordinal)));
        Assert.Equal(("payroll", "7-2"), (variables["AUTO_JOB_NAME"], variables["AUTORUN"]));
        Assert.Equal((Options.Instance, "on 'Monday' $HOME"), (variables["AUTOSERV"], variables["WHEN"]));
        Assert.Equal(Directory.Exists(Account.Self().Home) ? Account.Self().Home : "/", variables["PWD"]);
    }

    [Fact]
    public async Task A_bad_variable_name_could_not_run()
    {
        var outcome = await RunAsync(Order("true") with { Environment = [new("A;B", "1")] });

        Assert.Equal(OutcomeKind.CouldNotRun, outcome.Kind);
        Assert.Contains("A;B", outcome.Message);
    }

    [Fact]
    public async Task A_job_leads_its_own_session_with_default_signals_and_no_other_descriptors()
    {
        var status = await OutputOfAsync(Order("grep -E '^Sig(Blk|Ign)' /proc/self/status"));
        var ids = (await OutputOfAsync(Order("cut -d' ' -f1,5,6 /proc/self/stat"))).Split(' ');

        Assert.Equal("SigBlk:\t0000000000000000\nSigIgn:\t0000000000000000", status);
        Assert.Equal([ids[0], ids[0], ids[0]], ids);
        Assert.Equal("0\n1\n2\n3", await OutputOfAsync(Order("ls /proc/self/fd")));
    }

    [Fact]
    public async Task The_default_profile_is_sourced_and_the_commands_stay_first_on_the_path()
    {
        Write("auto.profile", "set -eu; PATH=/bin; exec 9>/dev/null; REGION=$MODE-west; MODE=lost; cat; hello() { echo $1; }");
        await RestartAsync(options => options with { CommandsFolder = "/opt/it's here" });

        var output = await OutputOfAsync(Order("hello \"$REGION/$MODE/$PATH\"") with { Environment = [new("MODE", "fast")] });

        Assert.Equal("fast-west/fast//opt/it's here:/bin", output);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("exit 0")]
    [InlineData("if then (")]
    public async Task A_missing_or_broken_profile_could_not_run(string? text)
    {
        var profile = text is null ? At("profile") : Write("profile", text);

        var outcome = await RunAsync(Order("touch $WORK/ran") with { Profile = profile });

        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.NotStarted, outcome);
        Assert.Contains(profile, outcome.Message);
        Assert.False(File.Exists(At("ran")));
    }

    [Fact]
    public async Task A_command_runs_only_with_enough_space()
    {
        var outcome = await RunAsync(Order("touch $WORK/ran") with { SpaceChecks = [new("$WORK", 1), new("$WORK", 1L << 50)] });

        Assert.Equal((OutcomeKind.SpaceShort, null), (outcome.Kind, outcome.StartedAt));
        Assert.StartsWith($"{Work} has ", outcome.Message);
        Assert.False(File.Exists(At("ran")));
        Assert.Equal(OutcomeKind.SpaceShort, (await RunAsync(Order("true") with { SpaceChecks = [new(At("no"), 1)] })).Kind);
        Assert.Equal("ran", await OutputOfAsync(Order("echo ran") with { SpaceChecks = [new("$WORK", 1)] }));
    }

    [Fact]
    public async Task A_rehearsal_touches_nothing_that_the_order_names()
    {
        await RestartAsync(options => options with { Rehearse = true });
        var order = Order("touch $WORK/ran") with { Owner = "no-such-user", StdOut = At("out"), Profile = At("missing") };

        AssertEnded(OutcomeKind.Exited, 0, await RunAsync(order));
        AssertEnded(OutcomeKind.Exited, 0, await RunAsync(Order(null) with { Watch = new(At("never"), default, 1, 60, false) }));
        AssertEnded(OutcomeKind.Exited, 0, await RunAsync(Order(null)));
        Assert.Empty(Directory.GetFileSystemEntries(Work));
    }

    [Fact]
    public async Task A_probe_gives_the_store_and_the_idle_share()
    {
        var reading = await Agent.ProbeAsync();

        Assert.Equal(Store.ReadId(), reading.Store);
        Assert.InRange(reading.IdlePercent, 0, 100);
    }
}
