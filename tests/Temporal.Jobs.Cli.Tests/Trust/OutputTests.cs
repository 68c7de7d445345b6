using System.Text;
using MimeKit;
using Temporal.Jobs.Cli.AutoSys.Maintenance;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Scheduler.Activities;

namespace Temporal.Jobs.Cli.Tests.Trust;

public sealed class OutputTests
{
    [Fact]
    public void A_log_entry_is_one_line_without_escape_codes()
    {
        using var throwaway = new ThrowawayHome("ACE");
        const string Text = "x\u001b[2J\nFORGED";

        using (var log = InstanceLog.Open(throwaway.Home, "test", new(Serilog.Events.LogEventLevel.Fatal)))
            log.Warning(new IOException(Text), "It said {Text}", Text);

        var written = File.ReadAllText(Assert.Single(Directory.GetFiles(throwaway.Home.LogsFolder)));
        Assert.Contains("WRN It said x?[2J FORGED\n", written);
        Assert.DoesNotMatch("\u001b|\nFORGED", written);
    }

    [Fact]
    public void Tables_are_always_harmless_and_exports_are_exact_except_on_a_terminal()
    {
        const string Text = "x\u001b[2J\nFORGED";
        using StringWriter table = new(), terminal = new(), file = new();

        new Table(table, false).Write([Text], '_', new Column<string>("Text", 0, row => row));
        new Caller("", terminal, terminal) { IsTerminal = true }.WriteExact(Text);
        new Caller("", file, file).WriteExact(Text);

        Assert.Contains("x?[2J FORGED", $"{table}");
        Assert.Equal(("x?[2J\nFORGED", Text), ($"{terminal}", $"{file}"));
    }

    [Fact]
    public void No_cell_of_an_archive_is_a_formula_and_numbers_stay_numbers()
    {
        using var throwaway = new ThrowawayHome("ACE");
        using var archive = new ArchiveFile(throwaway.Home.Folder, "archive");

        archive.Write(["text"], [["=1+1"], ["+A1"], ["-1+A1"], ["@SUM(A1,A2)"], ["\t=1"], ["'quoted"], ["-657"], ["a=b"]]);

        Assert.Equal(
            ["text", "'=1+1", "'+A1", "'-1+A1", "\"'@SUM(A1,A2)\"", "'\t=1", "''quoted", "-657", "a=b"],
            File.ReadAllLines(archive.Path!));
    }

    [Fact]
    public void A_subject_cannot_add_a_header()
    {
        using var composed = Mailer.Compose(new("a", ["ops@example.com"], "a\r\nBcc: x@example.com", "text"), "t@example.com");
        using var sent = MimeMessage.Load(new MemoryStream(Encoding.UTF8.GetBytes(composed.ToString())));

        Assert.Empty(sent.Bcc);
        Assert.Contains("Bcc: x@example.com", sent.Subject);
    }
}
