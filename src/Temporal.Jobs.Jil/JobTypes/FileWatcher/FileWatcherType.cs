using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.JobTypes.FileWatcher;

/// <summary>The classic file watcher, which waits until a file exists and its size is steady.</summary>
internal sealed class FileWatcherType : WatcherType
{
    public const string TypeName = "FW";

    public override string Name => TypeName;
    public override IReadOnlyList<string> Aliases { get; } = ["F"];
    public override JobType Kind => JobType.FileWatcher;

    public override IReadOnlyList<AttributeInfo> Attributes =>
        [.. base.Attributes, new("watch_interval", ValueKinds.Number(0, Values.MaxPeriod), AttributeTraits.Overridable)];

    protected override FileWatch ReadWatch(string path, long minimumSize, AttributeSet attributes)
    {
        var interval = JobReader.Number(attributes["watch_interval"]);
        return new(path, FileChange.Arrive, minimumSize, interval > 0 ? interval : DefaultSteadySeconds, Recursive: false);
    }
}
