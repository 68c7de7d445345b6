using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>
/// Finds a continuous trigger's hits in successive polls, for each file by itself. It reads no file and no clock. A hit is
/// found again and again until it is accepted, so that none is lost while it cannot be recorded.
/// </summary>
internal sealed class ContinuousRule(FileWatch watch, IReadOnlyDictionary<string, FileFacts> baseline)
{
    /// <summary>Each file as it was at the start or at its last hit. For a creation, only the files that had a hit.</summary>
    private readonly Dictionary<string, FileFacts> _known =
        watch.Change is FileChange.Create or FileChange.Generate ? [] : new(baseline);

    private Dictionary<string, (FileFacts Facts, TimeSpan Since)> _changing = [];

    public void Accept(FileRecord record)
    {
        if (record.Facts is { } facts) _known[record.Path] = facts;
        else _known.Remove(record.Path);
    }

    public List<FileRecord> Evaluate(IReadOnlyDictionary<string, FileFacts> files, TimeSpan now)
    {
        List<FileRecord> records =
        [
            .. _known.Keys.Where(path => !files.ContainsKey(path)).Order(StringComparer.Ordinal)
                .Select(path => new FileRecord(path, null, watch.Change == FileChange.Delete ? Text(path, "was deleted") : null)),
        ];
        var wasChanging = _changing;
        _changing = [];
        foreach (var (path, facts) in files)
        {
            if (HitIn(path, facts) is { } hit)
            {
                var since = wasChanging.TryGetValue(path, out var last) && last.Facts == facts ? last.Since : now;
                _changing[path] = (facts, since);
                if (now - since >= TimeSpan.FromSeconds(watch.SteadySeconds))
                    records.Add(new(path, facts, Text(path, hit)));
            }
            else if (_known.TryGetValue(path, out var before))
            {
                _known[path] = watch.NextReference(before, facts);
            }
            else if (watch.Change is FileChange.Delete or FileChange.Shrink)
            {
                records.Add(new(path, facts, null));
            }
        }

        return records;
    }

    private static string Text(string path, string what) => TryOutcomes.OneLine($"{path} {what}");

    private string? HitIn(string path, FileFacts facts)
    {
        var isKnown = _known.TryGetValue(path, out var before);
        return !watch.IsBigEnough(facts) || !watch.IsMet(before, facts) ? null : watch.Change switch
        {
            FileChange.Delete => null,
            FileChange.Update => "was updated",
            FileChange.Expand => $"grew to {facts.Size} bytes",
            FileChange.Shrink => $"shrank to {facts.Size} bytes",
            _ => isKnown && before.Inode == facts.Inode ? null : "was created",
        };
    }
}
