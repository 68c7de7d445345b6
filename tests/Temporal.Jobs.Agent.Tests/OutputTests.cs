using System.Globalization;
using System.Text;
using Temporal.Jobs.Agent.Answers;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Agent.Tests;

public sealed class OutputTests : AgentTest
{
    private const int Megabyte = 1 << 20;
    private const string Flood = "seq 1000000";

    private static readonly string Flooded = string.Concat(Enumerable.Range(1, 1_000_000).Select(number => $"{number}\n"));

    [Theory]
    [InlineData(nameof(LogKind.Output), Flood, "")]
    [InlineData(nameof(LogKind.Errors), $"{Flood} >&2", "")]
    [InlineData(nameof(LogKind.ProfileOutput), ":", Flood)]
    [InlineData(nameof(LogKind.ProfileErrors), ":", $"{Flood} >&2")]
    public async Task A_log_keeps_its_end_and_says_how_much_was_dropped(string kind, string command, string profile)
    {
        var order = Capped($"{command}; exit 3") with { Profile = Write("profile", profile) };

        AssertEnded(OutcomeKind.Exited, 3, await RunAsync(order));
        await UntilAsync(() => !Store.For(order.Ticket).LogPipes.Writers.IsHeld);

        var parts = WholeLog(order, Enum.Parse<LogKind>(kind)).Split('\n', 2);
        var dropped = int.Parse(parts[0].Split(' ')[3], CultureInfo.InvariantCulture);
        Assert.Equal(Flooded[dropped..], parts[1]);
        Assert.InRange(parts[1].Length, Megabyte / 2, Megabyte);
        Assert.Contains($"the first {dropped} bytes", WholeLog(order, LogKind.Agent));
    }

    [Fact]
    public async Task Output_that_fits_is_kept_whole() =>
        Assert.Equal(Flooded[..Megabyte].TrimEnd('\n'), await OutputOfAsync(Capped($"{Flood} | head -c {Megabyte}")));

    [Fact]
    public async Task A_running_jobs_log_is_current_and_its_offsets_outlast_a_cut()
    {
        var order = Capped($"printf early; {Hold}; {Flood}");
        var run = RunAsync(order);
        await HoldingAsync();
        await UntilAsync(() => WholeLog(order, LogKind.Output) == "early");
        Release();
        await run;

        var page = new TryLogs(Store.For(order.Ticket)).Read(new(order.Ticket.Id, LogKind.Output, Flooded.Length - 2));

        Assert.Equal((Flooded.Length + 5, "000000\n"), (page.Length, Encoding.UTF8.GetString(page.Bytes)));
    }

    [Fact]
    public async Task The_cap_holds_with_no_agent_and_for_a_child_that_outlives_the_job()
    {
        var order = Capped($"({Hold}; {Flood} && echo $$ >$WORK/written; sleep 600) &");
        AssertEnded(OutcomeKind.Exited, 0, await RunAsync(order));
        await RestartAsync();

        Release();
        await PidInAsync("written");

        await UntilAsync(() => WholeLog(order, LogKind.Output).EndsWith("\n1000000\n", StringComparison.Ordinal));
        Assert.InRange(new FileInfo(Store.For(order.Ticket).StdOutFile).Length, 1, 2 * Megabyte);
        await UntilAsync(() => BackgroundProcesses.In(Options.Folder).Any(left => left is ("payroll", _, "sleep 600")));
    }

    [Fact]
    public async Task A_job_whose_log_cannot_be_written_goes_on_and_the_loss_is_told()
    {
        var order = Capped($"{Hold}; {Flood} | head -c 2500000 && exit 4");
        var run = RunAsync(order);
        await HoldingAsync();
        var log = Store.For(order.Ticket).StdOutFile;
        File.Delete(log);
        Directory.CreateDirectory(log);

        Release();

        AssertEnded(OutcomeKind.Exited, 4, await run);
        Assert.Contains("Lost:      part of stdout", WholeLog(order, LogKind.Agent));
    }

    [Fact]
    public async Task Nothing_is_left_of_the_supervisor_once_the_pipes_have_closed()
    {
        await RunAsync(Order("echo $PPID >$WORK/supervisor") with { Profile = Write("profile") });

        var supervisor = await PidInAsync("supervisor");

        await UntilAsync(() => ProcessStatus.Of(supervisor) is null && !ProcessStatus.InSession(supervisor).Any());
    }

    [Theory]
    [InlineData("echo said; echo odd >&2", "out\n", "err\n", "")]
    [InlineData("exec 2>&1", "out\nerr\n", "", "")]
    [InlineData("exec >&2", "", "out\nerr\n", "")]
    [InlineData("set -eu; exec >$WORK/file", "", "err\n", "out\n")]
    [InlineData("exec 2>&1 >$WORK/file", "err\n", "", "out\n")]
    [InlineData("exec >$WORK/file 2>&1", "", "", "out\nerr\n")]
    [InlineData("exec 8>$WORK/file; trap 'echo kept >&8' EXIT", "out\n", "err\n", "kept\n")]
    public async Task A_profile_can_redirect_the_command(string profile, string output, string errors, string file)
    {
        var order = Order("echo out; echo err >&2") with { Profile = Write("profile", profile) };

        AssertEnded(OutcomeKind.Exited, 0, await RunAsync(order));

        Assert.Equal((output, errors, file), (WholeLog(order, LogKind.Output), WholeLog(order, LogKind.Errors), Read("file")));
    }

    private StartOrder Capped(string command) => Order(command) with { MaxOutputMegabytes = 1 };

    private string WholeLog(StartOrder order, LogKind kind)
    {
        var text = new StringBuilder();
        for (long offset = 0; ;)
        {
            var page = new TryLogs(Store.For(order.Ticket)).Read(new(order.Ticket.Id, kind, offset));
            text.Append(Encoding.UTF8.GetString(page.Bytes));
            offset = page.Offset + page.Bytes.Length;
            if (offset >= page.Length)
                return text.ToString();
        }
    }
}
