using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

internal sealed record WatchResult(int ExitCode, string? Message);

/// <summary>Decides, from successive polls, when a watcher is done. It reads no file and no clock.</summary>
internal sealed class WatchRule(FileWatch watch, IReadOnlyDictionary<string, FileFacts> baseline, string? lockedFile)
{
    private readonly string? _firstAtStart = baseline.Keys.Min(StringComparer.Ordinal);
    private IReadOnlyDictionary<string, FileFacts> _before = baseline;
    private (FileFacts Facts, TimeSpan Since)? _steady;

    /// <summary>The first file that matched. No other counts for as long as it exists.</summary>
    public string? LockedFile { get; private set; } = lockedFile;

    /// <summary>Null to go on watching. <paramref name="files"/> need hold only the locked file, if that exists.</summary>
    public WatchResult? Evaluate(IReadOnlyDictionary<string, FileFacts> files, TimeSpan now) => watch.Change switch
    {
        FileChange.Exist => files.FirstOrDefault(file => watch.IsBigEnough(file.Value)).Key is { } path
            ? new(0, path)
            : new(1, files.Count == 0 ? $"{watch.Path} does not exist" : $"{watch.Path} has under {watch.MinimumSize} bytes"),
        FileChange.NotExist => files.Count == 0 ? new(0, null) : new(1, $"{files.Keys.First()} exists"),
        FileChange.Delete => files.Count == 0 ? new(0, null) : null,
        FileChange.Arrive when watch.EndsAtOnce && _firstAtStart is not null => new(0, _firstAtStart),
        _ => AwaitChange(files, now),
    };

    private WatchResult? AwaitChange(IReadOnlyDictionary<string, FileFacts> files, TimeSpan now)
    {
        if (LockedFile is null || !files.ContainsKey(LockedFile))
        {
            (LockedFile, _steady) = (files.FirstOrDefault(file => watch.IsMet(Before(file.Key), file.Value)).Key, null);
            _before = files.ToDictionary(file => file.Key, file => watch.NextReference(Before(file.Key), file.Value));
        }

        if (LockedFile is null)
            return null;

        // The classic watcher goes by size alone.
        var facts = watch.Change == FileChange.Arrive ? files[LockedFile] with { Modified = 0 } : files[LockedFile];
        if (_steady?.Facts != facts)
            _steady = (facts, now);
        var isSteady = now - _steady.Value.Since >= TimeSpan.FromSeconds(watch.SteadySeconds);
        return isSteady && watch.IsBigEnough(facts) ? new(0, LockedFile) : null;
    }

    private FileFacts Before(string path) => _before.GetValueOrDefault(path);
}
