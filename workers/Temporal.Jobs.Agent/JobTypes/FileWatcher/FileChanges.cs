using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>Compares a file with what it was. A new file counts as one that was empty.</summary>
internal static class FileChanges
{
    /// <summary>Whether the file has changed in the way, and by as much, as the watch asks.</summary>
    public static bool IsMet(this FileWatch watch, FileFacts before, FileFacts now) => watch.Change switch
    {
        FileChange.Update => now != before,
        FileChange.Expand => IsEnough(watch.SizeTest, now.Size - before.Size, before.Size, now.Size),
        FileChange.Shrink => IsEnough(watch.SizeTest, before.Size - now.Size, before.Size, now.Size),
        _ => true,
    };

    public static bool IsBigEnough(this FileWatch watch, FileFacts facts) =>
        facts.Size >= watch.MinimumSize || watch.Change == FileChange.Shrink;

    /// <summary>
    /// What to measure from next. Growth counts from the least size and shrinking from the greatest, so that small steps add up.
    /// </summary>
    public static FileFacts NextReference(this FileWatch watch, FileFacts before, FileFacts now) => watch.Change switch
    {
        FileChange.Expand when now.Size < before.Size => now,
        FileChange.Shrink when now.Size > before.Size => now,
        _ => before,
    };

    /// <summary>Only a shrinking file has a test of <see cref="SizeMeasure.Size"/>.</summary>
    private static bool IsEnough(SizeTest? test, long change, long before, long now) => change > 0 && test?.Measure switch
    {
        SizeMeasure.Size => now <= test.Value,
        SizeMeasure.Delta => change >= test.Value,
        SizeMeasure.Percent => (Int128)change * 100 >= (Int128)before * test.Value,
        _ => true,
    };
}
