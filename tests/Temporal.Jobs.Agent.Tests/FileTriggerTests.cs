using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.JobTypes.FileWatcher;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Tests;

public sealed class FileTriggerTests : AgentTest
{
    private IEnumerable<WatchAlert> Alerts => Progress.SelectMany(progress => progress.Alerts ?? []);

    [Theory]
    [InlineData("Expand", "Delta", 50, "100 120 149 150", 3)]
    [InlineData("Expand", "Delta", 50, "100 10 59 60", 3)]
    [InlineData("Expand", "Percent", 10, "1000 1050 1099 1100", 3)]
    [InlineData("Shrink", "Delta", 50, "100 70 51 50", 3)]
    [InlineData("Shrink", "Percent", 50, "100 200 101 100", 3)]
    [InlineData("Shrink", "Size", 10, "100 50 11 10", 3)]
    [InlineData("Shrink", "Size", 10, "5 5 5 5", -1)]
    public void Small_steps_add_up_until_the_size_test_is_met(string change, string measure, long value, string sizes, int metAt)
    {
        var watch = Watch(Enum.Parse<FileChange>(change)) with { SizeTest = new(Enum.Parse<SizeMeasure>(measure), value) };
        var polls = sizes.Split(' ').Select(size => Files($"f:{size}")).ToList();
        var (once, continuous) = (new WatchRule(watch, polls[0], null), new ContinuousRule(watch, polls[0]));
        Assert.Equal(metAt, polls.FindIndex(files => once.Evaluate(files, TimeSpan.Zero) is not null));
        Assert.Equal(metAt, polls.FindIndex(files => continuous.Evaluate(files, TimeSpan.Zero).Count > 0));
    }

    [Theory]
    [InlineData("Create", 0, "a:1|a:2 b:1|b:1|a:1 b:1", "0 a was created, 1 b was created, 3 a was created")]
    [InlineData("Create", 2, "a:1|a:2|a:2|a:2|a:2", "3 a was created")]
    [InlineData("Update", 0, "a:1|a:1|a:2|a:2 b:1", "2 a was updated, 3 b was updated")]
    [InlineData("Delete", 0, "a:1|a:1 b:1|b:1||", "2 a was deleted, 3 b was deleted")]
    [InlineData("Expand", 0, "a:5|a:6|a:6|a:1|a:2", "1 a grew to 6 bytes, 4 a grew to 2 bytes")]
    [InlineData("Shrink", 0, "|a:5|a:9|a:7|a:7", "3 a shrank to 7 bytes")]
    public void A_continuous_trigger_has_one_hit_for_each_change(string change, int steady, string polls, string hits)
    {
        var watch = Watch(Enum.Parse<FileChange>(change)) with { SteadySeconds = steady };
        var rule = new ContinuousRule(watch, Files(polls.Split('|')[0]));
        var found = new List<string>();
        foreach (var (second, poll) in polls.Split('|').Index())
        {
            var records = rule.Evaluate(Files(poll), TimeSpan.FromSeconds(second));
            records.ForEach(rule.Accept);
            found.AddRange(records.Where(record => record.Alert is not null).Select(record => $"{second} {record.Alert}"));
        }

        Assert.Equal(hits, string.Join(", ", found));
    }

    [Fact]
    public async Task A_continuous_trigger_reports_each_file_once_across_a_restart_and_runs_until_it_is_killed()
    {
        var order = Order(null) with { Watch = Watch(FileChange.Create) with { Path = "$WORK/*.csv", Continuous = true } };
        Write("a.csv");
        _ = RunAsync(order);
        await UntilAsync(() => Alerts.Any());
        await RestartAsync();
        Write("b.csv");
        var running = RunAsync(order with { KnownStarted = true, AlertsRecorded = 1 });
        await UntilAsync(() => Alerts.Count() > 1);

        (long, string)[] expected = [(1, $"{At("a.csv")} was created"), (2, $"{At("b.csv")} was created")];
        Assert.Equal(expected, Alerts.Select(alert => (alert.Number, alert.Text)));
        Assert.Equal(expected, (await KillAsync(order))!.Alerts!.Select(alert => (alert.Number, alert.Text)));
        Assert.Equal(OutcomeKind.Killed, (await running).Kind);
    }

    [Fact]
    public void A_line_that_a_full_disk_cut_short_costs_no_other_alert()
    {
        var claim = new Claim(Work);
        Write("alerts", "\n{\"Path\":\"/a\",\"Al");
        new AlertLog(claim).Append([new("/b", null, "b")]);
        Assert.Equal([(1, "b")], AlertLog.Last(claim)!.Select(alert => (alert.Number, alert.Text)));
    }

    [Fact]
    public async Task Only_files_of_the_owner_and_the_group_count()
    {
        var (self, exists) = (Account.Self(), Watch(FileChange.Exist) with { Path = Write("f") });
        Assert.Equal(0, await ExitCodeAsync(exists with { FileOwner = self.Name, FileGroup = $"{self.Group}" }));
        Assert.Equal(1, await ExitCodeAsync(exists with { FileOwner = $"{self.User + 1}" }));
        Assert.Equal(1, await ExitCodeAsync(exists with { FileGroup = "daemon" }));
        Assert.Equal(ExitCodes.NotStarted, await ExitCodeAsync(exists with { FileOwner = "no-such-user" }));
        Assert.Equal(ExitCodes.NotStarted, await ExitCodeAsync(exists with { FileGroup = "no-such-group" }));

        async Task<int?> ExitCodeAsync(FileWatch watch) => (await RunAsync(Order(null) with { Watch = watch })).ExitCode;
    }

    [Theory]
    [InlineData(true, "f:1", true)]
    [InlineData(true, "", false)]
    [InlineData(false, "f:1", false)]
    public void A_watcher_that_ends_at_once_does_so_only_for_a_file_that_was_there(bool atOnce, string atStart, bool ends)
    {
        var watch = Watch(FileChange.Arrive) with { SteadySeconds = 60, EndsAtOnce = atOnce };
        Assert.Equal(ends, new WatchRule(watch, Files(atStart), null).Evaluate(Files("f:1"), TimeSpan.Zero) is not null);
    }

    private static FileWatch Watch(FileChange change) => new("*", change, MinimumSize: 0, SteadySeconds: 0, Recursive: false);

    /// <summary>From words such as <c>name:size</c>.</summary>
    private static Dictionary<string, FileFacts> Files(string poll) =>
        poll.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Split(':')).ToDictionary(
            parts => parts[0], parts => new FileFacts(false, long.Parse(parts[1], provider: null), 0, 1));
}
