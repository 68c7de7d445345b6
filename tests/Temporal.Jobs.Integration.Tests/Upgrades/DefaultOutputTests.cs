using System.Text.RegularExpressions;

namespace Temporal.Jobs.Integration.Tests.Upgrades;

/// <summary>
/// With the default release, the commands print what 0.1.0 printed. <c>Output/record</c> made the transcript with that release's
/// own program: a line that starts with $ is a command, | its stdout, ! its stderr and = its exit code.
/// </summary>
public sealed partial class DefaultOutputTests : RecordedEstate
{
    private const string StatusColumn = @"(?m)(  +(Status|Online|Missing)|(?<=_______ _____) _______)$";

    /// <summary>The deliberate differences.</summary>
    private static readonly Difference[] Differences =
    [
        new("autorep -J All -L0", "ALL is any case; 0.1.0 listed members as if they were top-level jobs")
        {
            SameAs = "autorep -J ALL -L0",
        },
        new("autorep -J h?ld", "? is a new wildcard for one character") { SameAs = "autorep -J he_d" },
        new("sendevent -E CHANGE_STATUS -J held -s ON_HOLD", "it is now accepted, as JOB_ON_HOLD")
        {
            SameAs = "sendevent -E STARTJOB -J held",
        },
        new("autorep -M ALL", "machines have a status, in a new last column") { Adds = StatusColumn },
        new("autorep -M ALL -d", "machines have a status, in a new last column") { Adds = StatusColumn },
        new("autorep -M Pool --format json", "machines have a status, in a new field") { Adds = @",""status"":""\w+""" },
        new("jil -V none FILES/export.jil", "a later release's export gets one line on stderr that says what to set")
        {
            Adds = @"!note: .*AutoSysRelease.*\n",
        },
        new("autocal_asc -I FILES/calendars.txt", "loading an extended calendar shows its next dates, on stderr")
        {
            Adds = @"!The next dates of month_end: .*\n",
        },
    ];

    [Fact]
    public void The_default_release_prints_what_0_1_0_printed()
    {
        var entries = Entry().Matches(File.ReadAllText(Path.Combine(Folder, "transcript.txt")))
            .Select(entry => (Line: entry.Groups[1].Value, Result: entry.Groups[2].Value)).ToList();
        var wrong = new List<string>();
        foreach (var (line, result) in entries)
        {
            var difference = Array.Find(Differences, each => each.Line == line);
            var expected = difference?.SameAs is { } other ? entries.Find(entry => entry.Line == other).Result : result;
            var actual = Transcribed(Run(line));
            if (difference is not null && actual == result) wrong.Add($"$ {line}\nno longer differs: {difference.Reason}");
            if (difference?.Adds is { } added) actual = Regex.Replace(actual, added, "");
            if (actual != expected) wrong.Add($"$ {line}\n{expected}but now\n{actual}");
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.InRange(entries.Count, 100, int.MaxValue);
        Assert.All(Differences, difference => Assert.Contains(entries, entry => entry.Line == difference.Line));
    }

    private string Transcribed(CommandResult result)
    {
        return $"{Marked('|', result.Stdout)}{Marked('!', result.Stderr)}= {result.ExitCode}\n";

        string Marked(char mark, string text) => Regex.Replace(new Placeholders(Live).Hide(text), @"(?m)^(?!\z)", $"{mark}");
    }

    [GeneratedRegex(@"^\$ (.*)\n((?:[|!].*\n)*= \d+\n)", RegexOptions.Multiline)]
    private static partial Regex Entry();

    private sealed record Difference(string Line, string Reason)
    {
        /// <summary>Another command line, whose recorded result this one now has.</summary>
        public string? SameAs { get; init; }

        /// <summary>A pattern for the text that is new. All the rest is as it was.</summary>
        public string? Adds { get; init; }
    }
}
