using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

internal sealed record WatchResult(int ExitCode, string? Message);

/// <summary>Decides, from successive polls, when a watcher is done. It reads no file and no clock.</summary>
internal sealed class WatchRule(FileWatch watch, IReadOnlyDictionary<string, FileFacts> baseline, string? lockedFile)
{
    private IReadOnlyDictionary<string, FileFacts> _before = baseline;
    private (FileFacts Facts, TimeSpan Since)? _steady;

    /// <summary>The first file that matched. No other counts for as long as it exists.</summary>
    public string? LockedFile { get; private set; } = lockedFile;

    /// <summary>Null to go on watching. <paramref name="files"/> need hold only the locked file, if that exists.</summary>
    public WatchResult? Evaluate(IReadOnlyDictionary<string, FileFacts> files, TimeSpan now) => watch.Change switch
    {
        FileChange.Exist => files.FirstOrDefault(file => IsBigEnough(file.Value)).Key is { } path
            ? new(0, path)
            : new(1, files.Count == 0 ? $"{watch.Path} does not exist" : $"{watch.Path} has under {watch.MinimumSize} bytes"),
        FileChange.NotExist => files.Count == 0 ? new(0, null) : new(1, $"{files.Keys.First()} exists"),
        FileChange.Delete => files.Count == 0 ? new(0, null) : null,
        _ => AwaitChange(files, now),
    };

    private WatchResult? AwaitChange(IReadOnlyDictionary<string, FileFacts> files, TimeSpan now)
    {
        if (LockedFile is null || !files.ContainsKey(LockedFile))
        {
            (LockedFile, _steady) = (files.FirstOrDefault(file => HasChanged(file.Key, file.Value)).Key, null);
            _before = files;
        }

        if (LockedFile is null)
            return null;

        // The classic watcher goes by size alone.
        var facts = watch.Change == FileChange.Arrive ? files[LockedFile] with { Modified = 0 } : files[LockedFile];
        if (_steady?.Facts != facts)
            _steady = (facts, now);
        var isSteady = now - _steady.Value.Since >= TimeSpan.FromSeconds(watch.SteadySeconds);
        return isSteady && (IsBigEnough(facts) || watch.Change == FileChange.Shrink) ? new(0, LockedFile) : null;
    }

    /// <summary>A new file counts as one that was empty.</summary>
    private bool HasChanged(string path, FileFacts facts) => watch.Change switch
    {
        FileChange.Update => facts != _before.GetValueOrDefault(path),
        FileChange.Expand => facts.Size > _before.GetValueOrDefault(path).Size,
        FileChange.Shrink => facts.Size < _before.GetValueOrDefault(path).Size,
        _ => true,
    };

    private bool IsBigEnough(FileFacts facts) => facts.Size >= watch.MinimumSize;
}
