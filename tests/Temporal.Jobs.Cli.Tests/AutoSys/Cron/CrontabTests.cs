using Temporal.Jobs.Cli.AutoSys.Cron;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Cli.Tests.AutoSys.Cron;

public sealed class CrontabTests
{
    [Theory]
    [InlineData(@"@daily echo 100\% owner: me # a remark", "100% owner: me\n")]
    [InlineData(@"@daily cat%one%it's \%two $HOME", "one\nit's %two $HOME\n")]
    [InlineData("@daily cat; echo end%one%", "one\nend\n")]
    [InlineData("@daily echo '$$X $${Y} $$$(Z)'; [ $$_a = ${$}_a ] && echo pid", "$$X $${Y} $$$(Z)\npid\n")]
    [InlineData("A = ' x '\nB=1,C=2\nD=$$E\nF=\"\"\nG=$A:y\n@daily echo \"$A|$B|$C|$D|${F-unset}|$G\"", " x |1,C=2||$$E||$A:y\n")]
    [InlineData("SHELL=/bin/bash\n@daily echo {1..3} $SHELL", "1 2 3 /bin/bash\n")]
    [InlineData("HOME=/usr\n@daily pwd", "/usr\n")]
    [InlineData("A=1\nA=2\n@daily \"echo\" /* \"$A\" >/dev/null; echo \"$A\"\nA=3", "2\n")]
    public async Task A_command_does_what_it_did_under_cron(string crontab, string output)
    {
        var job = new Translated(crontab).Job.Definition;
        string[] variables = [.. job.Environment.Select(variable => $"{variable.Name}={variable.Value}")];

        Assert.Empty(variables.Append(job.Command!).SelectMany(GlobalReferences.In));
        Assert.Equal(
            (0, output),
            await Programs.RunAsync(["env", "-i", "PATH=/usr/bin:/bin", .. variables, "/bin/sh", "-c", job.Command!]));
    }

    [Fact]
    public void The_user_the_comment_above_and_the_mail_address_carry_over()
    {
        var job = new Translated(
            "MAILTO=a@example.com,b@example.com\n# old\n\n# Rotate\n# logs\n0 1 * * *\twww\trotate -q", true).Job.Definition;

        Assert.Equal(("rotate_6", "www", "Rotate logs", "rotate -q"), (job.Name, job.Owner, job.Description, job.Command));
        Assert.Equal(["a@example.com", "b@example.com"], job.Notification!.OnFailure);
        Assert.Empty(job.Notification.OnSuccess);
    }

    [Theory]
    [InlineData("LANG=C X='a b' /opt/bin/load.sh>/dev/null", "load.sh_1")]
    [InlineData("(\"/opt/my tools/a b\" -x)", "ab_1")]
    [InlineData("[ -x /bin/a ] && a", "job_1")]
    [InlineData("../..", "job_1")]
    public void A_job_is_named_after_its_program(string command, string name) =>
        Assert.Equal(name, new Translated($"@daily {command}").Job.Name);

    [Theory]
    [InlineData("@reboot a", Severity.Error, "@reboot has no counterpart")]
    [InlineData("@dialy a", Severity.Error, "'@dialy' is not one of")]
    [InlineData("60 * * * * a", Severity.Error, "the minute '60' is not from 0 to 59")]
    [InlineData("0 22-2 * * * a", Severity.Error, "write 22-23,0-2")]
    [InlineData("*/0 * * * * a", Severity.Error, "step of 0")]
    [InlineData("5/10 * * * * a", Severity.Error, "the minute '5/10'")]
    [InlineData("0 0 L * * a", Severity.Error, "the day of the month 'L'")]
    [InlineData("0 0 * * 5#2 a", Severity.Error, "the day of the week '5#2'")]
    [InlineData("0 0 1,,2 * * a", Severity.Error, "the day of the month ''")]
    [InlineData("0 0 * * *", Severity.Error, "and a command")]
    [InlineData("0 0 0 * * * a", Severity.Error, "'0' is not from 1 to 31")]
    [InlineData("0 0 1 * * * a", Severity.Error, "sixth time field")]
    [InlineData("CRON_TZ=Mars/Olympus", Severity.Error, "is not a time zone")]
    [InlineData("A=\"b", Severity.Error, "starts with a quote")]
    [InlineData("0 0 31 2 * a", Severity.Warning, "never starts")]
    [InlineData("@daily date +%F", Severity.Warning, "the text after %")]
    [InlineData("@daily root a", Severity.Warning, "--system")]
    [InlineData("TZ=Asia/Tokyo", Severity.Warning, "CRON_TZ does")]
    public void A_problem_has_its_line_and_its_cause(string line, Severity severity, string cause)
    {
        var problem = Assert.Single(new Crontab($"# first\n{line}\n@daily fine\n", "tab", hasUsers: false).Problems);

        Assert.Equal((severity, 2), (problem.Severity, problem.Position.Line));
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }
}
