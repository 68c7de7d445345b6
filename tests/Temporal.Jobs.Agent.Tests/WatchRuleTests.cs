using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.JobTypes.FileWatcher;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Tests;

public sealed class WatchRuleTests
{
    /// <summary>Each poll is a second after the last: a size, with ' if the file was touched, or - if it is absent.</summary>
    [Theory]
    [InlineData(FileChange.Arrive, 0, "- 1 1 1 1", 3)]
    [InlineData(FileChange.Arrive, 0, "1 2 3 3 3", 4)]
    [InlineData(FileChange.Arrive, 5, "1 1 1 1 5 5 5", 6)]
    [InlineData(FileChange.Arrive, 0, "1 1 - 1 1 1", 5)]
    [InlineData(FileChange.Arrive, 0, "1 1' 1'", 2)]
    [InlineData(FileChange.Generate, 0, "1 1' 1' 1'", 3)]
    [InlineData(FileChange.Create, 2, "- 1 1 1 2 2 2", 6)]
    [InlineData(FileChange.Update, 0, "1 1 1 1 1' 1' 1'", 6)]
    [InlineData(FileChange.Update, 0, "- 0 0 0", 3)]
    [InlineData(FileChange.Expand, 0, "5 5' 4 4 4 5 5 5", 7)]
    [InlineData(FileChange.Shrink, 0, "5 9 9 9 7 7 7", 6)]
    [InlineData(FileChange.Shrink, 0, "5 - - - -", -1)]
    [InlineData(FileChange.Delete, 0, "5 0 0 0 -", 4)]
    internal void A_watcher_succeeds_at_the_right_look(FileChange change, long minimum, string history, int expected)
    {
        var looks = history.Split(' ').Select(Files).ToList();
        var rule = new WatchRule(new("/file", change, minimum, SteadySeconds: 2, Recursive: false), looks[0], null);

        var results = looks.Select((files, second) => rule.Evaluate(files, TimeSpan.FromSeconds(second))).ToList();

        Assert.Equal(expected, results.FindIndex(result => result is { ExitCode: 0 }));
    }

    private static Dictionary<string, FileFacts> Files(string look) =>
        look == "-" ? [] : new() { ["/file"] = new(false, look[0] - '0', Modified: look.Length, Inode: 1) };
}
