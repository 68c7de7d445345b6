using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Tests;

public sealed class WatcherTests : AgentTest
{
    [Fact]
    public async Task A_watcher_sees_a_file_arrive_in_a_folder_that_did_not_exist()
    {
        var order = Watch("$INBOX/$$DAY/pay *.c?v", FileChange.Arrive) with
        {
            Profile = Write("profile", "INBOX=$WORK/in"),
            Globals = new Dictionary<string, string> { ["DAY"] = "mon" },
        };
        var run = RunAsync(order);
        await ReportedAsync(ProgressKind.Started);

        var file = Write("in/mon/pay 1.csv");

        AssertEnded(OutcomeKind.Exited, 0, await run);
        Assert.Equal(file, (await run).Message);
        File.Delete(file);
        await RestartAsync();
        Assert.Equal(await run, await RunAsync(order));
    }

    [Fact]
    public async Task A_watcher_goes_on_after_all_commands_are_killed()
    {
        var run = RunAsync(Watch("$WORK/late.txt", FileChange.Arrive));
        await ReportedAsync(ProgressKind.Started);

        await AgentHost.KillAllAsync(Options.Folder);
        Write("late.txt");

        AssertEnded(OutcomeKind.Exited, 0, await run);
    }

    [Theory]
    [InlineData(FileChange.Exist, "deep/er/a.txt", false, 0)]
    [InlineData(FileChange.Exist, "*/e?/[ab].txt", false, 0)]
    [InlineData(FileChange.Exist, "*.txt", false, 1)]
    [InlineData(FileChange.Exist, "*.txt", true, 0)]
    [InlineData(FileChange.Exist, "a.txt", true, 0)]
    [InlineData(FileChange.Exist, "b.txt", true, 1)]
    [InlineData(FileChange.Exist, "de*", false, 1)]
    [InlineData(FileChange.NotExist, "a.txt", false, 0)]
    [InlineData(FileChange.NotExist, "a.txt", true, 1)]
    [InlineData(FileChange.Delete, "a.txt", false, 0)]
    [InlineData(FileChange.Create, "a.txt", true, 0)]
    internal async Task Some_watchers_decide_at_the_first_look(FileChange change, string path, bool recursive, int code)
    {
        Write("deep/er/a.txt");
        Write(".hidden.txt");
        Directory.CreateSymbolicLink(At("deep/loop"), Work);

        var outcome = await RunAsync(Order(null) with { Watch = new(At(path), change, 0, 0, recursive) });

        AssertEnded(OutcomeKind.Exited, code, outcome);
    }

    [Theory]
    [InlineData(FileChange.Update, "new text")]
    [InlineData(FileChange.Expand, "longer text")]
    [InlineData(FileChange.Shrink, "")]
    [InlineData(FileChange.Delete, null)]
    internal async Task A_change_while_the_agent_is_away_counts(FileChange change, string? text)
    {
        var order = Watch(Write("file", "text"), change);
        var first = RunAsync(order);
        await ReportedAsync(ProgressKind.Started);
        await RestartAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);

        if (text is null)
            File.Delete(At("file"));
        else
            Write("file", text);

        AssertEnded(OutcomeKind.Exited, 0, await RunAsync(order with { KnownStarted = true }));
    }

    [Fact]
    public async Task A_watcher_keeps_to_its_first_match_across_a_restart()
    {
        var order = Order(null) with { Watch = new("$WORK/pay*", FileChange.Arrive, 4, 0, false) };
        var first = Write("pay2", "1");
        _ = RunAsync(order);
        await UntilAsync(() => Store.For(order.Ticket).Read().LockedFile == first);
        await RestartAsync();

        Write("pay1", "1234");
        var run = RunAsync(order);
        File.AppendAllText(first, "234");

        Assert.Equal(first, (await run).Message);
    }

    [Fact]
    public async Task A_kill_ends_a_watcher_whichever_agent_takes_it()
    {
        await using var second = new JobAgent(Options, Serilog.Core.Logger.None);
        foreach (var (index, agent) in new[] { Agent, second }.Index())
        {
            var order = Watch("$WORK/never", FileChange.Arrive);
            var run = RunAsync(order);
            await ReportedAsync(ProgressKind.Started, index + 1);

            var outcome = await agent.SignalAsync(new(order.Ticket, [2, 9], IsKill: true), 1, CancellationToken.None);

            Assert.Equal(OutcomeKind.Killed, outcome?.Kind);
            Assert.NotNull(outcome?.StartedAt);
            Assert.Equal(outcome, await run);
        }
    }

    [Fact]
    public async Task A_watcher_that_is_short_of_space_says_so_and_watches()
    {
        var outcome = await RunAsync(Watch(Write("file"), FileChange.Arrive) with { SpaceChecks = [new("$WORK", 1L << 50)] });

        AssertEnded(OutcomeKind.Exited, 0, outcome);
        Assert.Contains(Work, Progress.First(progress => progress.Kind == ProgressKind.SpaceShort).Message);
    }

    [Fact]
    public async Task A_watcher_without_a_path_could_not_run()
    {
        var outcome = await RunAsync(Watch("$$UNSET", FileChange.Arrive));

        Assert.Equal((OutcomeKind.CouldNotRun, "No path comes of watch_file $$UNSET"), (outcome.Kind, outcome.Message));
    }

    private StartOrder Watch(string path, FileChange change) => Order(null) with { Watch = new(path, change, 0, 0, false) };
}
