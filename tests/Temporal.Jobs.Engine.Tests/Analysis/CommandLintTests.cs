using NodaTime;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Analysis;

public sealed class CommandLintTests
{
    [Theory]
    [InlineData("[[ -f x ]] && load")]
    [InlineData("if [[ $a == b ]]; then load; fi")]
    [InlineData("cd /app && source env.sh && load")]
    [InlineData("[ \"$a\" == b ] && load")]
    [InlineData("load &> out")]
    [InlineData("load |& tee out")]
    [InlineData("diff <(sort a) b")]
    [InlineData("load <<< text")]
    [InlineData("cp a.{csv,bak}")]
    [InlineData("for i in {1..5}; do load; done")]
    [InlineData("for ((i=0; i<3; i++)); do load; done")]
    [InlineData("a=(x y); load")]
    [InlineData("load \"${day//-/}\"")]
    [InlineData("load \"${day:0:4}\"")]
    [InlineData("load \"$(source x)\"")]
    [InlineData("load $'\\t'")]
    [InlineData("load $RANDOM")]
    [InlineData("echo -e a")]
    public void Bash_syntax_in_a_command_is_reported(string command) => Assert.Equal(["bash-syntax"], Codes(command));

    [Theory]
    [InlineData("bash -c '[[ -f x ]] && source y'")]
    [InlineData("bash -c \"source y; a &> b\"")]
    [InlineData("load source target # [[ x ]]")]
    [InlineData("grep '[[:digit:]]' x; grep [[:digit:]] y")]
    [InlineData("awk '{print $1,$2}' x; find . -exec ls {} \\;")]
    [InlineData("load ${a:-1} \"${b:-x}\" ${c%/*} ${#d} ${e:=a,b} $((1 + 2)) >x 2>&1")]
    [InlineData("(cd x && (load)); { a; b; }")]
    [InlineData("grep \"x$\" a; grep 'x$' b; load --source x --opt+=1")]
    [InlineData("load 'never closed")]
    public void Posix_syntax_and_quoted_text_are_not(string command) => Assert.Empty(Codes(command));

    [Theory]
    [InlineData("rm -rf $$DIR/", true)]
    [InlineData("/bin/rm -r -f \"$${DIR}\"/work", true)]
    [InlineData("load && sudo rm $$(DIR)/*", true)]
    [InlineData("rm -rf /data/$$DIR", true)]
    [InlineData("rm -f /data/$${DIR}*", true)]
    [InlineData("cd $$DIR; rm -rf *", true)]
    [InlineData("find $$DIR -mtime +7 -delete", true)]
    [InlineData("chown -R etl $$DIR/", true)]
    [InlineData("rm -rf $$DIR", false)]
    [InlineData("rm -f /data/$$DIR", false)]
    [InlineData("rm -rf /data/run_$$DIR", false)]
    [InlineData("ls $$DIR/*; echo 'rm -rf $$DIR/'", false)]
    [InlineData("[ -n \"$$DIR\" ] && rm -rf $$DIR/", false)]
    public void A_hole_that_would_do_damage_is_reported_even_if_a_job_sets_the_global(string command, bool isDangerous) =>
        Assert.Equal(isDangerous ? ["dangerous-global"] : [], Codes(command, "sendevent -E SET_GLOBAL -G DIR=/x"));

    [Fact]
    public void A_global_that_nothing_sets_is_reported_once_and_the_process_id_is_no_global()
    {
        Assert.Equal(["unset-global"], Codes("load $$DAY", "report $${DAY}"));
        Assert.Empty(Codes("load $$DAY /tmp/x.$$ $${}", "sendevent -E SET_GLOBAL -G \"DAY=$(date)\""));
        Assert.Empty(Lints(new(), "/x", null, "rm -rf $$G/"));
    }

    [Theory]
    [InlineData("load $$G", "-m 'a b'", true)]
    [InlineData("load $$G", "a | tee b", true)]
    [InlineData("load \"$$G\"", "a | it's", false)]
    [InlineData("eval load $$G", "a | b", false)]
    [InlineData("load $$G", "-a -b *.csv", false)]
    public void A_value_that_the_shell_would_have_parsed_is_reported(string command, string value, bool isReported)
    {
        string[] expected = isReported ? ["global-not-parsed"] : [];
        Assert.Equal(expected, Lints(new(), value, null, command).Select(lint => lint.Code));
        Assert.Equal(expected, Codes(command, $"sendevent -E SET_GLOBAL -G \"G={value}\""));
    }

    [Fact]
    public void The_settings_that_the_messages_name_end_the_warnings()
    {
        Assert.Empty(Lints(new() { ShellParsesGlobals = true }, "a | b", null, "load $$G"));
        Assert.Equal("unset-global", Assert.Single(Lints(new() { FailOnUnsetGlobal = true }, null, null, "rm -rf $$G/")).Code);
    }

    [Theory]
    [InlineData("# it's [[ old ]]\ncat <<EOF\nsource x\nEOF\nsource y\n", "(source) on line 5")]
    [InlineData("if [ -n \"$BASH_VERSION\" ]; then source x; fi\n", null)]
    [InlineData(". /etc/x\nexport A=1\n", null)]
    public void A_profile_is_reported_once_with_its_line(string profile, string? place)
    {
        var lints = Lints(new(), null, profile, "a", "b");

        if (place is null) Assert.Empty(lints);
        else Assert.Contains(place, Assert.Single(lints).Message, StringComparison.Ordinal);
    }

    private static IEnumerable<string> Codes(params string[] commands) =>
        Lints(new(), null, null, commands).Select(lint => lint.Code);

    private static List<Lint> Lints(EngineSettings settings, string? valueOfG, string? profile, params string[] commands)
    {
        var processor = new Processor(new(new EstateSource()), settings, "ACE", Instant.FromUtc(2026, 3, 2, 0, 0));
        if (valueOfG is not null) processor.Estate.Globals["G"] = new(valueOfG, processor.Now);
        var jobs = commands.Select((command, index) => new JilStatement("insert_job", $"j{index}", default,
            [new("machine", "localhost", default), new("profile", "/p", default), new("command", command, default)]));
        Assert.DoesNotContain(processor.Load([.. jobs], new()), result => result.IsRefused);
        return Linter.Check(processor, _ => profile);
    }
}
