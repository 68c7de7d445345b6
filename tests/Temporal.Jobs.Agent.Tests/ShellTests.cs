using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Tests;

/// <summary>Each shell is tested where it is installed. Bash must be.</summary>
public sealed class ShellTests : AgentTest
{
    private static readonly string[] Others = ["/bin/ksh", "/bin/tcsh"];

    public static TheoryData<string> Installed => ["/bin/sh", "/bin/bash", .. Others.Where(File.Exists)];

    [Theory]
    [MemberData(nameof(Installed))]
    public async Task The_shell_reads_the_profile_and_the_command_and_the_profile_gives_the_paths(string shell)
    {
        var (profile, command) = Shells.FamilyOf(shell) switch
        {
            ShellFamily.CShell => ("if (-d /) setenv SITE prod\nunsetenv GONE", "if ($?GONE == 0) echo $SITE `cat` $SHELL"),
            ShellFamily.Extended => ("[[ -d / ]] && export SITE=prod", "[[ -n $SITE ]] && echo $SITE $(cat) $SHELL"),
            _ => ("export SITE=prod", "echo $SITE $(cat) $SHELL"),
        };
        Write("prod.in", "input");
        var order = Order(command + "; pwd; umask; exit 3") with
        {
            Shell = shell,
            Profile = Write("profile", $"{profile}\necho from the profile\ncd $WORK\numask 077\n"),
            ChainsProfiles = true,
            Environment = [new("GONE", "1")],
            StdIn = "$SITE.in",
            StdOut = "$SITE.out",
        };
        AssertEnded(OutcomeKind.Exited, 3, await RunAsync(order));
        Assert.Matches($"^prod input {shell}\n{Work}\n0*77\n$", Read("prod.out"));
        Assert.Equal("from the profile\n", File.ReadAllText(Store.For(order.Ticket).ProfileOutputFile));
    }

    [Theory]
    [MemberData(nameof(Installed))]
    public async Task A_value_stays_data(string shell)
    {
        const string Value = "a;touch $WORK/ran `touch $WORK/ran` $(touch $WORK/ran) 'b' \"c\" !! >d \\";
        var order = Order("""printf '<%s>' "$$V" 'x$${V}y' "$$UNSET" $$WORDS; echo; echo $$V >/dev/null""") with
        {
            Shell = shell,
            Globals = new Dictionary<string, string> { ["V"] = Value, ["WORDS"] = "one;" },
        };
        Assert.Equal($"<{Value}><x{Value}y><><one;>", await OutputOfAsync(order));
        Assert.False(File.Exists(At("ran")));
    }

    [Theory]
    [MemberData(nameof(Installed))]
    public async Task A_value_runs_nothing_in_a_test_or_in_back_quotes(string shell)
    {
        var (command, value) = Shells.FamilyOf(shell) == ShellFamily.CShell
            ? ("if ( $$V ) echo yes", $"{{ touch {At("ran")} }}")
            : ("[[ $$V -eq 1 ]]", $"a[$(touch {At("ran")})]");
        (string, string)[] uses =
            [(command, value), ("echo \"`echo $$V`\"", $"a; touch {At("ran")}"), ("let \"a[$$V]=1\"", $"$(touch {At("ran")})")];
        foreach (var (text, given) in uses)
            await RunAsync(Order(text) with { Shell = shell, Globals = new Dictionary<string, string> { ["V"] = given } });
        Assert.False(File.Exists(At("ran")));
    }

    [Theory]
    [MemberData(nameof(Installed))]
    public async Task A_profile_with_a_syntax_error_fails_the_job_before_its_command(string shell)
    {
        var outcome = await RunAsync(Order("touch $WORK/ran") with { Shell = shell, Profile = Write("profile", "echo ) (\n") });
        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.NotStarted, outcome);
        Assert.Contains("profile", outcome.Message, StringComparison.Ordinal);
        Assert.False(File.Exists(At("ran")));
    }

    [Theory]
    [MemberData(nameof(Installed))]
    public async Task In_a_chain_the_default_profile_then_envvars_then_the_jobs_profile_apply(string shell)
    {
        Write("auto.profile", "A=machine B=machine C=machine; export A B C; echo first\n");
        var own = Shells.FamilyOf(shell) == ShellFamily.CShell ? "setenv C job-$B\n" : "C=job-$B\n";
        var order = Order("echo $A $B $C `cat`") with
        {
            Shell = shell,
            Profile = Write("profile", own + "echo second\n"),
            Environment = [new("B", "envvars"), new("C", "envvars")],
            ChainsProfiles = true,
            Input = BlobContent.Of("blob"u8),
        };
        Assert.Equal("machine envvars job-envvars blob", await OutputOfAsync(order));
        Assert.Equal("first\nsecond\n", File.ReadAllText(Store.For(order.Ticket).ProfileOutputFile));
    }

    [Fact]
    public async Task Without_a_chain_the_jobs_profile_replaces_the_default_one_and_envvars_win()
    {
        Write("auto.profile", "export A=machine\n");
        var order = Order("echo \"<$A>\" $C") with { Profile = Write("profile", "C=job\n"), Environment = [new("C", "envvars")] };
        Assert.Equal("<> envvars", await OutputOfAsync(order));
    }

    [Fact]
    public async Task The_agents_default_shell_serves_jobs_that_name_none()
    {
        await RestartAsync(options => options with { DefaultShell = "bash" });
        Assert.Equal("b", await OutputOfAsync(Order("x=(a b); echo ${x[1]}")));
        Assert.Equal("/bin/sh", await OutputOfAsync(Order("echo $SHELL") with { Shell = "/bin/sh" }));
    }

    [Fact]
    public async Task An_interpreter_is_given_the_script_that_the_command_names()
    {
        var order = Order("$WORK/script") with { Shell = "/bin/cat" };
        Write("script", "its text");
        Assert.Equal("its text", await OutputOfAsync(order));
    }

    [Theory]
    [InlineData("/no/such/ksh")]
    [InlineData("/etc")]
    [InlineData("../bin/bash")]
    public async Task A_shell_that_is_missing_fails_the_job_and_is_named(string shell)
    {
        var outcome = await RunAsync(Order("true") with { Shell = shell });
        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.NotStarted, outcome);
        Assert.Contains(shell, outcome.Message, StringComparison.Ordinal);
    }
}
