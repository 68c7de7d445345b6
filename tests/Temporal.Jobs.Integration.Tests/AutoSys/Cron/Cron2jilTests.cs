using System.Text;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Cron;

public sealed class Cron2jilTests
{
    private const string Daily = """
        0,59 0,23 * * 0,6 /bin/cp /etc/passwd /etc/passwd.bak
        0,59 * * * 0,6 /usr/ucb/mail root@support1 < /tmp/errorLog
        """;

    [Fact]
    public async Task Files_are_named_by_program_and_line_and_are_replaced_only_on_request()
    {
        await using var instance = new TestInstance();
        instance.WriteFile("daily", Daily);

        Assert.Equal("cp_1.jil\nmail_2.jil\n", (await instance.RunAsync("cron2jil", "-f", "daily")).Succeeded());
        var written = Read(instance, "mail_2.jil");
        Assert.Contains(
            "\ncommand: /usr/ucb/mail root@support1 < /tmp/errorLog\nmachine: localhost\n", written, StringComparison.Ordinal);
        Assert.Contains("\ndays_of_week: su,sa\nstart_mins: 0,59\n", written, StringComparison.Ordinal);

        File.Delete(Path.Combine(instance.Folder, "cp_1.jil"));
        instance.WriteFile("mail_2.jil", "edited");
        Assert.Contains(
            "mail_2.jil exists", (await instance.RunAsync("cron2jil", "-f", "daily")).FailedInOneLine(),
            StringComparison.Ordinal);
        Assert.Equal(("edited", 1), (Read(instance, "mail_2.jil"), Directory.GetFiles(instance.Folder, "*.jil").Length));

        (await instance.RunAsync("cron2jil", "-f", "daily", "--force")).Succeeded();
        Assert.Equal(written, Read(instance, "mail_2.jil"));
    }

    [Fact]
    public async Task The_flags_shape_files_that_pass_the_check()
    {
        await using var instance = new TestInstance();
        File.WriteAllText(
            Path.Combine(instance.Folder, "daily"), $"{Daily}\n0 6 1,15 * * pay\n".ReplaceLineEndings("\r\n"), Encoding.Unicode);
        instance.WriteFile("defaults", "owner: batch\nmachine: other\nn_retrys: 2\n");

        var files = await instance.RunAsync("cron2jil", "-f", "daily", "-d", "out", "-p", "AUTO", "-m", "etl1", "-i", "defaults");

        Assert.Equal("out/AUTOcp_1.jil\nout/AUTOmail_2.jil\nout/AUTOpay_3.cal\nout/AUTOpay_3.jil\n", files.Succeeded());
        Assert.Superset(
            new HashSet<string> { "machine: etl1", "owner: batch", "n_retrys: 2" },
            Read(instance, "out/AUTOpay_3.jil").Split('\n').ToHashSet());
        var check = await instance.ShellAsync("$TJOBS check out/*.jil --calendars out/*.cal");
        Assert.Contains("3 jobs, 0 errors", check.Succeeded(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_error_is_listed_and_nothing_is_written()
    {
        await using var instance = new TestInstance();
        instance.WriteFile("defaults", "start_times: \"10:00\"\nn_retry: 2");
        instance.WriteFile("times", "start_times: \"10:00\"");

        var misspelt = await instance.PipeAsync("@daily a\n@reboot b\n0 25 * * * c\n", "cron2jil", "-f", "-", "-i", "defaults");
        var excluded = await instance.PipeAsync("@daily a\n@hourly b\n", "cron2jil", "-f", "-", "-i", "times");

        Assert.Matches(
            @"\Adefaults:2:1: error: .*\n<stdin>:2:1: error: @reboot.*\n<stdin>:3:1: error: the hour '25'", misspelt.Stderr);
        Assert.Matches(@"\A<stdin>:2:1: error: .*start_mins", excluded.Stderr);
        Assert.Equal((1, 1), (misspelt.ExitCode, excluded.ExitCode));
        Assert.Empty(Directory.GetFiles(instance.Folder, "*.jil"));
    }

    private static string Read(TestInstance instance, string name) => File.ReadAllText(Path.Combine(instance.Folder, name));
}
